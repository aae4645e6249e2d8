// H as the columns of each row, a row to a line. Cole's graphs have `length checks` above them, and
// Hu's PEG program adds the largest degree, and pads with zeros. Others have no header.

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "common/formats/dialects.h"

namespace qclift {
namespace {

struct Lists {
  std::span<const NumberRow> lines;
  std::optional<int> bound;  // How many positions there are, if a header says so.
};

bool AreDistinctWithin(std::span<const NumberRow> lines, int bound) {
  return std::ranges::all_of(lines, [&](const NumberRow& line) {
    std::vector<int> cells = line.cells;
    std::erase_if(cells, [](int cell) { return cell == 0 || cell == -1; });
    std::ranges::sort(cells);
    return line.more.empty() && std::ranges::adjacent_find(cells) == cells.end() &&
           (cells.empty() || (cells.front() > 0 && cells.back() <= bound));
  });
}

// A header counts only if the lines below bear it out.
Lists WithoutHeader(const NumberRows& rows) {
  const std::span<const NumberRow> all = rows;
  std::vector<int> header = rows[0].cells;
  size_t taken = 1;
  while (rows[0].size() == 1 && taken < std::min<size_t>(3, rows.size()) &&
         rows[taken].size() == 1) {
    header.push_back(rows[taken++].cells[0]);
  }
  const std::span<const NumberRow> lines = all.subspan(taken);
  if (header.size() < 2 || lines.size() < 2) return {all};
  int widest = 0;
  for (const NumberRow& line : lines) widest = std::max(widest, line.size());
  const bool is_hus = header.size() > 2 && header[2] == widest &&
                      std::ranges::count(header, 0) + 3 == std::ssize(header);
  if (header.size() > 2 && !is_hus) return {all};
  if (!is_hus && header[1] != std::ssize(lines)) std::swap(header[0], header[1]);
  int largest = 0;
  for (const NumberRow& line : lines) largest = std::max(largest, std::ranges::max(line.cells));
  const bool confirmed = header[1] == std::ssize(lines) && widest < header[0] &&
                         largest + int64_t{1} >= header[0] && AreDistinctWithin(lines, header[0]);
  return confirmed ? Lists{lines, header[0]} : Lists{all};
}

// Whether the lists count from 1, so that any zeros are padding.
bool CountsFromOne(const Lists& lists) {
  bool has_zero = false;
  bool zeros_trail = true;
  bool descends = true;
  for (const NumberRow& line : lists.lines) {
    const auto zero = std::ranges::find(line.cells, 0);
    if (std::ranges::max(line.cells) == lists.bound) return true;
    if (std::ranges::count(line.cells, 0) > 1) return true;
    has_zero |= zero != line.cells.end();
    zeros_trail &= zero >= line.cells.end() - 1 && line.size() == lists.lines[0].size();
    descends &= std::ranges::is_sorted(line.cells, std::greater());
  }
  return !has_zero || (zeros_trail && !descends && !lists.bound);
}

// Whether this cell of each line says how many follow it, padding aside.
bool CountsWhatFollows(std::span<const NumberRow> lines, int cell) {
  return lines.size() > 1 && std::ranges::all_of(lines, [&](const NumberRow& line) {
           if (cell >= line.size()) return false;
           const int count = line.cells[cell];
           return count > 0 && count < line.size() - cell &&
                  std::all_of(
                      line.cells.begin() + cell + 1 + count, line.cells.end(),
                      [](int padding) { return padding <= 0; });
         });
}

// The lists of H = [I P] count up too, but each is in order.
bool BeginsWithOwnNumber(std::span<const NumberRow> lines) {
  bool breaks_order = false;
  bool rest_ascends = true;
  for (const NumberRow& line : lines) {
    std::vector<int> rest(line.cells.begin() + 1, line.cells.end());
    while (!rest.empty() && rest.back() <= 0) rest.pop_back();
    breaks_order |= !rest.empty() && rest[0] <= line.cells[0];
    rest_ascends &= std::ranges::is_sorted(rest);
  }
  return NumbersItsRows(lines) && ((breaks_order && rest_ascends) || CountsWhatFollows(lines, 1));
}

absl::StatusOr<Code> ReadLists(const NumberRows& rows, ReadOptions& options,
                               std::optional<int> bound, const char* meaning, Notes& notes) {
  Lists lists = WithoutHeader(rows);
  const bool has_header = lists.bound.has_value();
  if (bound && lists.bound && bound != lists.bound) {
    return BadLine(rows[0].line, "the header gives the length {}, not {}", *lists.bound, *bound);
  }
  if (bound) lists.bound = bound;
  if (BeginsWithOwnNumber(lists.lines)) {
    return BadLine(lists.lines[0].line,
                   "each line seems to begin with its own number, and perhaps its degree; delete "
                   "those, and keep only the positions");
  }
  QCLIFT_RETURN_IF_ERROR(CheckHasNoCounts(lists.lines));
  const int first = options.shifts_from.value_or(CountsFromOne(lists) ? 1 : 0);
  if (!std::exchange(options.shifts_from, std::nullopt)) {
    notes.push_back(fmt::format("each line{} is taken as {}, counted from {} (see --shifts-from)",
                                has_header ? " below the sizes" : "", meaning, first));
  }
  std::vector<Circulant> ones;
  int64_t width = 0;
  int index = 0;
  for (const NumberRow& line : lists.lines) {
    if (!line.more.empty() || std::ranges::min(line.cells) < -1) {
      return BadLine(line.line, "a list of positions has no negative entry, and none with &");
    }
    for (const int cell : line.cells) {
      if (cell < first) continue;
      ones.push_back({index, cell - first, 0});
      width = std::max(width, int64_t{cell} - first + 1);
    }
    ++index;
  }
  return CodeFromOnes(index, lists.bound ? *lists.bound : width, std::move(ones));
}

}  // namespace

bool LooksLikeRowLists(const NumberRows& rows) {
  const Lists lists = WithoutHeader(rows);
  if (!lists.bound) return false;
  // A few lines could as well be a table of shifts, with a header or without.
  constexpr size_t kFewLists = 8;
  return lists.lines.size() >= kFewLists ||
         (rows[0].size() != 3 && !CheckWidth(rows, rows[0].size()).ok());
}

absl::Status CheckHasNoCounts(std::span<const NumberRow> lines) {
  if (!CountsWhatFollows(lines, 0)) return absl::OkStatus();
  return BadLine(lines[0].line,
                 "each line seems to begin with a count of how many positions follow, its degree; "
                 "delete the counts and any padding");
}

absl::StatusOr<Code> ReadRowLists(const NumberRows& rows, ReadOptions& options, Notes& notes) {
  QCLIFT_ASSIGN_OR_RETURN(Code code,
                          ReadLists(rows, options, std::exchange(options.length, std::nullopt),
                                    "a row's columns", notes));
  if (code.block_rows > code.block_columns && !std::exchange(options.tall, false)) {
    return BadInput(
        "as rows, the lines make an H of {} rows and only {} columns. If each line is a column, "
        "give --input-format columns; if H is so tall, give --tall",
        code.block_rows, code.block_columns);
  }
  return code;
}

absl::StatusOr<Code> ReadColumnLists(const NumberRows& rows, ReadOptions& options, Notes& notes) {
  QCLIFT_ASSIGN_OR_RETURN(Code code,
                          ReadLists(rows, options, std::nullopt, "a column's rows", notes));
  if (code.block_rows < code.block_columns && !std::exchange(options.tall, false)) {
    return BadInput(
        "as columns, the lines make an H of {} rows and only {} columns. If each line is a row, "
        "give --input-format rows; if H is so tall, give --tall",
        code.block_columns, code.block_rows);
  }
  return Transposed(std::move(code));
}

}  // namespace qclift
