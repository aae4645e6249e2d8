#include "common/support/escape.h"

#include <absl/strings/str_replace.h>

#include "common/support/text.h"

namespace qclift {

std::string XmlText(std::string_view text) {
  return absl::StrReplaceAll(
      Printable(text),
      {{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}, {"'", "&#39;"}});
}

std::string CsvCell(std::string_view text) {
  const std::string cell = (Trim(text).find_first_of("=+-@") == 0 ? "'" : "") + Printable(text);
  return cell.find_first_of(",;\"") == std::string::npos
             ? cell
             : '"' + ReplaceAll(cell, "\"", "\"\"") + '"';
}

std::string MarkdownText(std::string_view text) {
  std::string escaped;
  for (const char letter : Printable(text)) {
    if (std::string_view("\\`*_[]<>|&~$").find(letter) != std::string_view::npos) escaped += '\\';
    escaped += letter;
  }
  return escaped;
}

std::string LatexText(std::string_view text) {
  return absl::StrReplaceAll(Printable(text), {{"\\", "\\textbackslash{}"},
                                               {"~", "\\textasciitilde{}"},
                                               {"^", "\\textasciicircum{}"},
                                               {"<", "\\textless{}"},
                                               {">", "\\textgreater{}"},
                                               {"|", "\\textbar{}"},
                                               {"&", "\\&"},
                                               {"%", "\\%"},
                                               {"$", "\\$"},
                                               {"#", "\\#"},
                                               {"_", "\\_"},
                                               {"{", "\\{"},
                                               {"}", "\\}"},
                                               {"[", "{[}"}});
}

}  // namespace qclift
