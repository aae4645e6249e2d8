#include "common/formats/source_text.h"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <array>
#include <utility>

#include "common/support/text.h"

namespace qclift {

void Blank(std::string& text, size_t from, size_t to) {
  for (size_t at = from; at < std::min(to, text.size()); ++at) {
    text[at] = text[at] == '\n' ? '\n' : ' ';
  }
}

std::string_view NameBefore(std::string_view text, size_t place) {
  while (place > 0 && (text[place - 1] == ' ' || text[place - 1] == '\t')) --place;
  size_t start = place;
  while (start > 0 && (absl::ascii_isalnum(text[start - 1]) || text[start - 1] == '_')) --start;
  return text.substr(start, place - start);
}

std::vector<ScalarVariable> LiftsNamedIn(std::string_view text, std::string_view live) {
  constexpr size_t kLongestValue = 200;
  constexpr std::string_view kDefine = "#define";
  std::vector<ScalarVariable> scalars;
  // The scripts and the LaTeX that we write leave no doubt what their N is.
  const bool is_ours = std::ranges::any_of(
      std::array{"size(P, 2) * N);", "H = lifted(P, N)", R"(\left[\begin{array}{*{)"},
      [&](const char* mark) { return live.find(mark) != std::string_view::npos; });
  const auto add = [&](std::string_view name, size_t value_at, bool in_comment) {
    if (scalars.size() >= kMaxVariables || !MayNameLift(std::string(name))) return;
    std::string_view value = (in_comment ? text : live).substr(value_at, kLongestValue);
    value = value.substr(0, value.find_first_of(";,$\n%#)"));
    if (in_comment) value = value.substr(0, std::min(value.find("*/"), value.find("//")));
    scalars.push_back({std::string(name), ParseReal(value), in_comment, is_ours});
  };
  for (size_t at = 0; (at = text.find('=', at + 1)) != std::string_view::npos;) {
    if (!text.substr(at).starts_with("==")) add(NameBefore(text, at), at + 1, live[at] != '=');
  }
  for (size_t at = 0; (at = text.find(kDefine, at)) != std::string_view::npos;) {
    at += kDefine.size();
    const size_t end = text.find_first_of(" \t\n", text.find_first_not_of(" \t", at));
    if (end == std::string_view::npos) break;
    add(NameBefore(text, end), end, true);
    at = end;
  }
  // MATLAB's own function for these codes.
  constexpr std::string_view kCall = "ldpcQuasiCyclicMatrix(";
  if (const size_t call = live.find(kCall); call != std::string_view::npos) {
    const std::string_view rest = live.substr(call + kCall.size(), kLongestValue);
    if (const auto value = ParseReal(rest.substr(0, rest.find(',')))) {
      scalars.push_back({"blockSize", value});
    }
  }
  return scalars;
}

absl::StatusOr<NumberRows> RowsOfBody(std::string_view body, int line, const char* ends) {
  NumberRows rows;
  while (!body.empty()) {
    const size_t end = std::min(body.size(), body.find_first_of(ends));
    std::string piece(body.substr(0, end));
    const int first = line + LineAt(piece, piece.find_first_not_of(" \t\n,")) - 1;
    line += LineAt(body, end + 1) - 1;
    std::ranges::replace(piece, '\n', ' ');
    if (piece.find("...") != std::string::npos) {
      return BadLine(first, "entries are left out with ...; print the whole matrix");
    }
    // Tabs indent and align here, and mark no empty cell.
    std::ranges::replace(piece, '\t', ' ');
    QCLIFT_ASSIGN_OR_RETURN(NumberRow row, ParseNumberRow(piece, first));
    if (!row.cells.empty()) rows.push_back(std::move(row));
    body.remove_prefix(std::min(body.size(), end + 1));
  }
  if (rows.empty()) return BadLine(line, "the matrix is empty");
  return rows;
}

}  // namespace qclift
