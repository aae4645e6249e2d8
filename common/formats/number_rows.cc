#include "common/formats/number_rows.h"

#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <cstdlib>
#include <optional>

#include "common/support/text.h"

namespace qclift {
namespace {

constexpr std::string_view kBlanks = " \t\f\v";
constexpr std::string_view kEnds = " \t\f\v,;|";

std::optional<int> WholeNumber(std::string_view word) {
  if (word == "-") return -1;
  const std::optional<double> value = ParseReal(word);
  if (!value || *value != std::floor(*value) || std::abs(*value) > INT_MAX) return std::nullopt;
  return static_cast<int>(*value);
}

std::string_view Unquoted(std::string_view word) {
  const bool quoted = word.size() > 2 && (word.front() == '"' || word.front() == '\'') &&
                      word.back() == word.front();
  return quoted ? word.substr(1, word.size() - 2) : word;
}

std::string_view TakeLine(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(text.size(), line.size() + 1));
  return line;
}

absl::Status AddCell(std::string_view word, bool allow_stars, NumberRow& row) {
  const std::string_view whole = word;
  word = Unquoted(word);
  for (bool first = true;; first = false) {
    const size_t end = word.find('&');
    const std::optional<int> value =
        allow_stars && word.substr(0, end) == "*" ? kStar : WholeNumber(word.substr(0, end));
    if (!value) {
      const bool is_word = std::ranges::none_of(word, absl::ascii_isdigit);
      return BadLine(
          row.line, "{} is {}{}", Quoted(whole),
          std::abs(ParseReal(word).value_or(0)) > INT_MAX ? "too large" : "not a whole number",
          is_word ? "; a zero block is written -1, and the identity 0" : "");
    }
    if (first) {
      row.cells.push_back(*value);
    } else {
      row.more.emplace_back(row.size() - 1, *value);
    }
    if (end == std::string_view::npos) return absl::OkStatus();
    word.remove_prefix(end + 1);
  }
}

// A spreadsheet's error cell is no comment: its row would be dropped or cut short.
std::string_view WithoutComment(std::string_view line) {
  const size_t start = std::min({line.find_first_of("#%"), line.find("```"), line.size()});
  for (const char* error : {"#N/A", "#REF!", "#DIV/0!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!"}) {
    if (line.substr(start).starts_with(error)) return line;
  }
  return line.substr(0, start);
}

// As papers write a block: I, O, P^3 or I_3.
bool IsSymbol(std::string_view word) {
  return word == "I" || word == "O" || word == "P" || word.starts_with("I_") ||
         word.starts_with("I(") || word.find('^') == 1;
}

// A row with one bad cell is no title, and must not be dropped as one. Nor is a row that has a word
// of its own, such as NaN, for each zero block, or a row of symbols.
bool IsTitle(std::string_view line) {
  std::vector<std::string_view> words;
  size_t numbers = 0;
  for (size_t at = 0; (at = line.find_first_not_of(kEnds, at)) != std::string_view::npos;) {
    const std::string_view word = line.substr(at, line.find_first_of(kEnds, at) - at);
    if (WholeNumber(word) || word == "*" || word.ends_with("&*")) {
      ++numbers;
    } else if (word != "&") {
      words.push_back(word);
    }
    at += word.size();
  }
  const bool are_blocks =
      words.size() > 1 && (std::ranges::count(words, words[0]) == std::ssize(words) ||
                           std::ranges::all_of(words, IsSymbol));
  const bool has_letters = std::ranges::any_of(
      line, [](unsigned char letter) { return std::isalpha(letter) != 0 || letter > 127; });
  return has_letters ? words.size() >= numbers && !are_blocks : numbers == 0;
}

// Without the empty ones at its end.
std::vector<std::string_view> CellsOf(std::string_view line, char separator) {
  std::vector<std::string_view> cells = Split(line, {&separator, 1});
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  std::ranges::transform(cells, cells.begin(), Unquoted);
  return cells;
}

// pandas, R and spreadsheets put a label over each column and before each row, and leave the corner
// empty. If `line` is such a heading for the lines in `rest`, this is their separator.
std::optional<char> SeparatorOfHeading(std::string_view line, std::string_view rest) {
  if (line.starts_with("\"\"")) line.remove_prefix(2);
  if (line.find_first_of(",;\t") != 0) return std::nullopt;
  const std::vector<std::string_view> labels = CellsOf(line.substr(1), line[0]);
  if (labels.empty() || std::ranges::count(labels, "") > 0) return std::nullopt;
  std::vector<std::string_view> below;
  while (below.empty() && !rest.empty()) below = CellsOf(WithoutComment(TakeLine(rest)), line[0]);
  if (below.size() != labels.size() + 1 || below[0].empty()) return std::nullopt;
  const auto is_cell = [](std::string_view word) { return ParseNumberRow(word, 0, true).ok(); };
  if (std::ranges::none_of(labels, is_cell)) return line[0];

  // Labels that are numbers count up from 0 or 1. Anything else is a row that lacks its first cell.
  const int first = WholeNumber(labels[0]) == 0 ? 0 : 1;
  for (int j = 0; j < std::ssize(labels); ++j) {
    if (WholeNumber(labels[j]) != first + j) return std::nullopt;
  }
  if (is_cell(below[0]) && WholeNumber(below[0]) != first) return std::nullopt;
  return line[0];
}

}  // namespace

absl::StatusOr<NumberRow> ParseNumberRow(std::string_view text, int line, bool allow_stars) {
  NumberRow row{line};
  int separators = 0;  // Since the last cell.
  // A spreadsheet puts one tab between cells, so two have an empty cell between them.
  const std::string_view blanks =
      text.find_first_of(",;|") == std::string_view::npos ? " \f\v" : kBlanks;
  for (size_t at = 0; (at = text.find_first_not_of(blanks, at)) != std::string_view::npos;) {
    const std::string_view word = text.substr(at, text.find_first_of(kEnds, at) - at);
    at += std::max<size_t>(1, word.size());
    if (word.empty()) {
      separators += row.cells.empty() && text[at - 1] == '|' ? 0 : 1;
    } else if (word != "\"\"") {
      if (std::exchange(separators, 0) > 1 && !row.cells.empty()) {
        return BadLine(line, "the cell before {} is empty; write -1 for a zero block",
                       Quoted(word));
      }
      QCLIFT_RETURN_IF_ERROR(AddCell(word, allow_stars, row));
    }
  }
  return row;
}

absl::StatusOr<NumberRows> ParseNumberRows(std::string_view text, Notes& notes, bool allow_stars) {
  constexpr int kMostTitleLines = 20;
  constexpr size_t kMostRows = size_t{1} << 25;
  NumberRows rows;
  int titles = 0;
  std::optional<char> after_label;
  for (int line = 1; !text.empty(); ++line) {
    std::string_view content = WithoutComment(TakeLine(text));
    if (after_label) {
      content.remove_prefix(content.find(*after_label) + 1);  // Nothing, if there is none.
    } else if (rows.empty()) {
      after_label = SeparatorOfHeading(content, text);
      if (after_label) {
        notes.push_back(fmt::format(
            "line {}: this line, and the first cell of each row, are taken as labels", line));
        continue;
      }
    }
    absl::StatusOr<NumberRow> row = ParseNumberRow(content, line, allow_stars);
    if (!row.ok() && rows.empty() && IsTitle(content) && ++titles <= kMostTitleLines) {
      notes.push_back(fmt::format("line {}: {} is taken as a title", line, Quoted(Trim(content))));
      continue;
    }
    QCLIFT_RETURN_IF_ERROR(row.status());
    if (rows.size() == kMostRows) return PastLimit("it is past the limit of {} lines", kMostRows);
    if (!row->cells.empty()) rows.push_back(*std::move(row));
  }
  if (rows.empty()) return BadInput("it holds no row of numbers");
  return rows;
}

size_t FooterOf(std::string_view text) {
  size_t footer = text.size();
  for (size_t end = text.size(); end > 0;) {
    const size_t start = text.rfind('\n', end - 1) + 1;
    const std::string_view line = WithoutComment(text.substr(start, end - start));
    const absl::StatusOr<NumberRow> row = ParseNumberRow(line, 0);
    if (row.ok() ? !row->cells.empty() : !IsTitle(line)) break;
    if (!row.ok()) footer = start;
    end = start == 0 ? 0 : start - 1;
  }
  return footer;
}

std::string WordsOf(std::string_view text) {
  std::string words;
  while (!text.empty()) {
    const std::string_view line = WithoutComment(TakeLine(text));
    if (std::ranges::any_of(line, absl::ascii_isalpha)) (words += line) += '\n';
  }
  return words;
}

absl::Status CheckWidth(std::span<const NumberRow> rows, int width) {
  for (const NumberRow& row : rows) {
    if (row.size() != width) {
      return BadLine(row.line, "this row has {} entries, not {}{}", row.size(), width,
                     &row == &rows.back() && row.size() < width ? "; is the file cut short?" : "");
    }
  }
  return absl::OkStatus();
}

}  // namespace qclift
