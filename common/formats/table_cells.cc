// Cells that pass for separators: a spreadsheet's empty cells at the ends of a row, and the commas
// between the shifts of one block.

#include <absl/strings/ascii.h>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "common/formats/dialects.h"
#include "common/support/text.h"

namespace qclift {
namespace {

struct TextLine {
  int number = 0;
  std::string_view text;  // Without its comment.
  bool is_row = false;    // It has digits, and no words.
};

std::vector<TextLine> LinesOfTable(std::string_view text) {
  std::vector<TextLine> lines;
  for (int number = 1; !text.empty(); ++number) {
    std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    line = line.substr(0, line.find_first_of("#%"));
    if (Trim(line).empty()) continue;
    lines.push_back({number, line,
                     std::ranges::any_of(line, absl::ascii_isdigit) &&
                         std::ranges::none_of(line, absl::ascii_isalpha)});
  }
  return lines;
}

std::optional<char> SeparatorOfGrid(const std::vector<TextLine>& lines) {
  for (const char separator : {';', ',', '\t'}) {
    if (std::ranges::any_of(lines, [&](const TextLine& line) {
          return line.is_row && line.text.find(separator) != std::string_view::npos;
        })) {
      return separator;
    }
  }
  return std::nullopt;
}

absl::Status CheckForEmptyEdges(const std::vector<TextLine>& lines, bool labelled) {
  struct Shape {
    int line;
    size_t before;  // The empty cells before the first number.
    size_t filled;
    size_t all;
  };
  const std::optional<char> separator = SeparatorOfGrid(lines);
  std::optional<Shape> first;
  for (const TextLine& line : lines) {
    if (!separator || !line.is_row) continue;
    std::vector<std::string_view> cells = Split(line.text, {&*separator, 1});
    const auto filled = [](std::string_view cell) { return !cell.empty() && cell != "\"\""; };
    if (labelled && !filled(cells[0])) continue;
    if (labelled) cells.erase(cells.begin());
    const Shape shape{line.number,
                      static_cast<size_t>(std::ranges::find_if(cells, filled) - cells.begin()),
                      static_cast<size_t>(std::ranges::count_if(cells, filled)), cells.size()};
    if (!first) first = shape;
    // Tabs also indent, and a separator may trail.
    const bool aligned = shape.all == first->all;
    if (shape.before != first->before ? aligned || separator != '\t'
                                      : aligned && shape.filled != first->filled) {
      return BadLine(shape.line,
                     "this row's empty cells are not those of line {}. If they are zero blocks, "
                     "write -1 in them or give --input-format grid",
                     first->line);
    }
  }
  return absl::OkStatus();
}

// What parts each number of a row from the next: its strongest separator.
std::string GapsOf(std::string_view line) {
  constexpr std::string_view kSeparators = ";,|\t ";
  std::string gaps;
  size_t at = line.find_first_not_of(kSeparators);
  while ((at = line.find_first_of(kSeparators, at)) != std::string_view::npos) {
    const size_t end = line.find_first_not_of(kSeparators, at);
    if (end == std::string_view::npos) break;
    gaps += kSeparators[kSeparators.find_first_of(line.substr(at, end - at))];
    at = end;
  }
  return gaps;
}

// As in "0,1  0,5", or in "0 1<tab>0 5<tab>3". Tabs and bars also align a table or part it in two,
// and so count only if they cut every row into as many short cells.
absl::Status CheckForJoinedShifts(const std::vector<TextLine>& lines) {
  const auto parted_twice = [](int line) {
    return BadLine(line,
                   "the numbers are parted in two ways. If some are the shifts of one block, join "
                   "those with &, as --input-format pairs does where commas part them. If each is "
                   "a block, give --input-format shifts");
  };
  std::optional<int> with_blanks;
  std::set<int64_t> cuts;
  for (const TextLine& line : lines) {
    const std::string gaps = line.is_row ? GapsOf(line.text) : "";
    if (gaps.empty()) continue;
    if (gaps.find_first_of(",;") != std::string::npos &&
        gaps.find_first_not_of(gaps[0]) != std::string::npos) {
      return parted_twice(line.number);
    }
    const auto blanks = std::ranges::count(gaps, ' ');
    cuts.insert(gaps.find("   ") == std::string::npos ? std::ssize(gaps) - blanks : 0);
    if (!with_blanks && blanks > 0) with_blanks = line.number;
  }
  const bool cut_alike = cuts.size() == 1 && *cuts.begin() > 1;
  return with_blanks && cut_alike ? parted_twice(*with_blanks) : absl::OkStatus();
}

// A line of words with one for each column, or for each but the first.
bool HasHeading(const std::vector<TextLine>& lines, const NumberRow& first) {
  return std::ranges::any_of(lines, [&](const TextLine& line) {
    return line.number < first.line && std::ssize(GapsOf(line.text)) + 2 >= first.size();
  });
}

}  // namespace

absl::Status CheckForHiddenCells(std::string_view text, const NumberRows& rows, bool labelled) {
  const std::vector<TextLine> lines = LinesOfTable(text);
  QCLIFT_RETURN_IF_ERROR(CheckForJoinedShifts(lines));
  if (!labelled && NumbersItsRows(rows) && !std::ranges::all_of(rows, IsBinary) &&
      HasHeading(lines, rows[0])) {
    return BadLine(rows[0].line,
                   "the first column counts up under a heading, and may be labels. If so, give "
                   "--input-format labelled; if it holds shifts, give --input-format shifts");
  }
  return CheckForEmptyEdges(lines, labelled);
}

std::string WithEmptyCellsFilled(std::string_view text) {
  const std::vector<TextLine> lines = LinesOfTable(text);
  const char separator = SeparatorOfGrid(lines).value_or(',');
  std::string filled;
  int number = 1;
  for (const TextLine& line : lines) {
    filled.append(line.number - std::exchange(number, line.number), '\n');
    for (const std::string_view cell : Split(line.text, {&separator, 1})) {
      (filled += cell.empty() && line.is_row ? "-1" : cell) += separator;
    }
  }
  return filled;
}

std::string WithPairsJoined(std::string_view pairs) {
  // Beside brackets, a comma and a blank part two cells.
  const std::string text =
      pairs.find('(') == std::string_view::npos ? ReplaceAll(pairs, ", ", ",") : std::string(pairs);
  std::string joined;
  bool enclosed = false;
  for (size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    enclosed = letter == '(' || (enclosed && letter != ')' && letter != '\n');
    const bool between_digits = at > 0 && at + 1 < text.size() &&
                                absl::ascii_isdigit(text[at - 1]) &&
                                absl::ascii_isdigit(text[at + 1]);
    if ((letter == ',' || letter == '+') && (enclosed || between_digits)) {
      joined += '&';
    } else if (letter == '(' || letter == ')') {
      joined += ' ';
    } else if (letter != ' ' || !enclosed) {
      joined += letter;
    }
  }
  return joined;
}

}  // namespace qclift
