// A matrix, array or tabular of LaTeX. Its cells are shifts, or symbols such as I_{4}, P^4 and x^4.

#include <absl/strings/ascii.h>
#include <absl/strings/str_replace.h>
#include <fmt/format.h>

#include <algorithm>
#include <climits>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "common/formats/dialects.h"
#include "common/formats/source_text.h"
#include "common/support/text.h"

namespace qclift {
namespace {

constexpr size_t kAbsent = std::string_view::npos;

std::string WithoutLatexComments(std::string_view source) {
  std::string text(source);
  for (size_t at = 0; (at = text.find_first_of("#%", at)) != kAbsent;) {
    Blank(text, at, text.find('\n', at));
  }
  return text;
}

// Where the cells of the innermost environment begin and end.
absl::StatusOr<std::pair<size_t, size_t>> LatexBody(std::string_view text) {
  const size_t close = text.find("\\end{");
  const size_t begin = text.rfind("\\begin{", close);
  if (begin != kAbsent && close == kAbsent) {
    return BadLine(LineAt(text, begin), "this \\begin has no \\end; is the file cut short?");
  }
  if (const size_t other = text.find("\\begin{", close); other != kAbsent) {
    return BadLine(LineAt(text, other), "a second matrix follows; keep only one");
  }
  const size_t to = std::min(close, text.size());
  size_t from = begin == kAbsent ? 0 : std::min(to - 1, text.find('}', begin)) + 1;
  // The layout of the columns, as in {r|rr} or [r].
  if (const size_t next = text.find_first_not_of(" \n", from);
      begin != kAbsent && next < to && (text[next] == '{' || text[next] == '[')) {
    from = next + 1;
    for (int depth = 1; depth > 0 && from < to; ++from) {
      depth += (text[from] == '{' ? 1 : 0) - (text[from] == '}' || text[from] == ']' ? 1 : 0);
    }
  }
  return std::pair(from, to);
}

// With commas between cells, semicolons after rows, and no type-setting.
std::string PlainCells(std::string_view body) {
  return absl::StrReplaceAll(
      std::string(body),
      {{"\\\\", " ;"},   {"\\&", "&"},      {"&", ","},           {"\\infty", "-1"},
       {"\\hline", ""},  {"\\toprule", ""}, {"\\midrule", ""},    {"\\bottomrule", ""},
       {"\\mathbf", ""}, {"\\textbf", ""},  {"\\boldsymbol", ""}, {"\\mathrm", ""},
       {"\\bm", ""},     {"\\bf", ""},      {"\\oplus", "+"},     {"\\,", " "},
       {"$", " "},       {"{", " "},        {"}", " "},           {"~", " "}});
}

struct Symbol {
  std::string name;  // Empty for a number.
  char mark = 0;     // What stands before its index: _, ^ or (.
  int index = 0;
};

std::optional<Symbol> ParseSymbol(std::string_view term) {
  const size_t end = std::min(term.size(), term.find_first_of("_^("));
  const std::string_view name = term.substr(0, end);
  const auto number = ParseInteger(name == "O" ? "0" : name);
  if (name == "-" || name.empty()) return term == name ? std::optional(Symbol{}) : std::nullopt;
  // A zero may carry its size.
  if (number) {
    if (number == 0 || (end == term.size() && (number == 1 || number == -1))) {
      return Symbol{.index = number == 1 ? 1 : 0};
    }
    return std::nullopt;
  }
  const bool is_greek = name.starts_with('\\') && !name.ends_with("dots") &&
                        std::ranges::all_of(name.substr(1), absl::ascii_isalpha);
  if (!is_greek && (name.size() != 1 || !absl::ascii_isalpha(name[0]))) return std::nullopt;
  if (end == term.size()) return Symbol{std::string(name)};
  std::string digits(term.substr(end + 1));
  std::erase_if(digits, [](char letter) { return letter == '(' || letter == ')'; });
  const std::optional<int64_t> index = ParseInteger(digits);
  if (!index || *index < 0 || *index > INT_MAX) return std::nullopt;
  return Symbol{std::string(name), term[end], static_cast<int>(*index)};
}

// Calls `visit` with each term of each cell, and puts what it returns in the term's place.
template <class Visit>
std::string MapTerms(std::string_view cells, Visit visit) {
  std::string mapped;
  for (size_t at = 0; at < cells.size();) {
    const size_t end = std::min(cells.size(), cells.find_first_of(",;+", at));
    std::string term(cells.substr(at, end - at));
    mapped.append(std::ranges::count(term, '\n'), '\n');
    std::erase_if(term, absl::ascii_isspace);
    const char after = end < cells.size() ? cells[end] : ';';
    const bool is_empty_row = term.empty() && after == ';' && (at == 0 || cells[at - 1] == ';');
    if (!is_empty_row) mapped += visit(term);
    mapped += after == '+' ? '&' : after;
    at = end + 1;
  }
  return mapped;
}

// The same cells with shifts in place of symbols, or nothing if no one symbol carries the shifts.
std::optional<std::string> WithSymbolsAsShifts(std::string_view cells, Notes& notes) {
  std::set<std::string> indexed;
  MapTerms(cells, [&](const std::string& term) {
    const std::optional<Symbol> symbol = ParseSymbol(term);
    if (symbol && symbol->mark != 0) indexed.insert(symbol->name);
    return "";
  });
  // Beside powers of P, the index of I is its size.
  if (indexed.size() > 1) indexed.erase("I");
  if (indexed.size() != 1) return std::nullopt;
  const std::string& carrier = *indexed.begin();
  notes.push_back(fmt::format(
      "the index s of {} is taken as the shift s, I as the identity, and 0 as a zero block",
      carrier));
  return MapTerms(cells, [&](const std::string& term) -> std::string {
    const std::optional<Symbol> symbol = ParseSymbol(term);
    if (symbol && symbol->name.empty()) return symbol->index == 1 ? "0" : "-1";
    if (symbol && symbol->name == carrier && symbol->mark != 0) {
      return std::to_string(symbol->index);
    }
    const bool is_sized_identity =
        carrier != "I" && term.starts_with("I_") && term.find_first_of("^(0123456789") == kAbsent;
    if (is_sized_identity || (symbol && symbol->name == "I")) return "0";
    // A bare number among symbols could be anything.
    return symbol && symbol->name == carrier ? "1" : "<" + term + ">";
  });
}

}  // namespace

bool LooksLikeLatex(std::string_view text) {
  if (text.find('\\') == kAbsent) return false;
  const std::string live = WithoutLatexComments(text);
  return live.find("\\begin{") != kAbsent ||
         (live.find("\\\\") != kAbsent && !LooksLikeScript(text));
}

absl::StatusOr<Variables> VariablesOfLatex(std::string_view text) {
  const std::string live = WithoutLatexComments(text);
  QCLIFT_ASSIGN_OR_RETURN(const auto body, LatexBody(live));
  const auto [from, to] = body;
  Variables variables{.scalars = LiftsNamedIn(text, live), .words = live};
  // Prose computes nothing.
  std::erase_if(variables.scalars, [](const ScalarVariable& scalar) { return !scalar.value; });
  const std::string cells = PlainCells(std::string_view(live).substr(from, to - from));
  QCLIFT_ASSIGN_OR_RETURN(NumberRows rows,
                          RowsOfBody(WithSymbolsAsShifts(cells, variables.notes).value_or(cells),
                                     LineAt(live, from), ";"));
  const auto height = std::ssize(rows);
  const int width = rows[0].size();
  variables.matrices.push_back(
      {"", height, width, [rows = std::move(rows)] { return MatrixValues(rows); }});
  return variables;
}

}  // namespace qclift
