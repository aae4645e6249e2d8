// A table of numbers with nothing to say what they are: shifts, H itself, or something else.

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "common/code/lifting.h"
#include "common/formats/dialects.h"

namespace qclift {
namespace {

// So small a table of zeros and ones is as likely to hold shifts as to be H.
constexpr int64_t kFewCells = 100;

// No entry is negative, and none but 0, which may pad, stands twice in a row.
bool MayBePositions(const NumberRows& rows) {
  return std::ranges::all_of(rows, [](const NumberRow& row) {
    std::vector<int> cells = row.cells;
    std::erase(cells, 0);
    std::ranges::sort(cells);
    return row.more.empty() && !cells.empty() && cells[0] > 0 &&
           std::ranges::adjacent_find(cells) == cells.end();
  });
}

// Lists of positions name every position. Shifts may too, but hardly if they are so many or all in
// order.
bool NamesEveryPosition(const NumberRows& rows) {
  std::set<int> named = {0};
  bool ascends = true;
  for (const NumberRow& row : rows) {
    named.insert(row.cells.begin(), row.cells.end());
    ascends &= std::ranges::is_sorted(row.cells);
  }
  const int largest = *named.rbegin();
  return rows.size() > 2 && std::ssize(named) - 1 == largest &&
         largest > (ascends ? 1 : 2) * rows[0].size();
}

// A table of shifts is a rectangle, and wider than it is high.
absl::Status CheckIsNoList(const NumberRows& rows, bool has_lift) {
  constexpr int kFewRows = 4;
  constexpr int kDvbGroup = 360;
  absl::Status rectangle = CheckWidth(rows, rows[0].size());
  const int largest = LargestCell(rows);
  if (MayBeTriplets(rows)) {
    return BadInput(
        "each line may be a row, a column and the value 1, or three shifts. Give --input-format "
        "triplets, or --input-format shifts with --lift N");
  }
  if (largest < 2) return rectangle;
  const bool positions = MayBePositions(rows);
  const bool dvb = positions && largest >= kDvbGroup;
  const std::string choices = fmt::format(
      "{}{}--input-format rows for each row's columns, or --input-format columns for each "
      "column's rows",
      dvb ? "--input-format dvb with --length for a DVB address table, " : "",
      rows[0].size() == 2 ? "--input-format triplets for the row and column of each 1, " : "");
  if (!rectangle.ok()) {
    if (!positions || rows.size() <= 2) return rectangle;
    return BadInput("{}. If the lines are lists of positions, give {}", MessageOf(rectangle),
                    choices);
  }
  const bool high = std::ssize(rows) > std::max(rows[0].size(), has_lift ? kFewRows - 1 : 0);
  if (!high && !(dvb && !has_lift) && !(positions && NamesEveryPosition(rows))) return rectangle;
  return BadInput(
      "its {} lines of {} numbers may be lists of positions. If so, give {}. If they are rows of "
      "shifts, give --input-format shifts with --lift N",
      rows.size(), rows[0].size(), choices);
}

// As pandas and spreadsheets number rows and columns.
bool CountsUp(const std::vector<int>& cells) {
  return cells.size() > 1 && (cells[0] == 0 || cells[0] == 1) &&
         std::ranges::adjacent_find(
             cells, [](int one, int next) { return next != int64_t{one} + 1; }) == cells.end();
}

// Small numbers, with an edge in every row and column.
bool MayCountEdges(const NumberRows& rows) {
  constexpr int kFewEdges = 6;
  std::vector<bool> used(rows[0].size());
  for (const NumberRow& row : rows) {
    const auto [least, most] = std::ranges::minmax(row.cells);
    if (least < 0 || most == 0 || most > kFewEdges || !row.more.empty()) return false;
    for (int j = 0; j < row.size(); ++j) used[j] = used[j] || row.cells[j] > 0;
  }
  return std::ranges::count(used, false) == 0;
}

// As the row of each of H's ones does, if they are listed in order.
bool ListsIndices(const NumberRow& row) {
  const auto [least, most] = std::ranges::minmax(row.cells);
  return std::ranges::is_sorted(row.cells) && least >= 0 && most > least + 1 &&
         most <= row.size() / 2;
}

// As 255 is in a table of bytes.
bool HasMarkForZeroBlocks(const NumberRows& rows, int lift) {
  std::vector<int> misfits;
  for (const NumberRow& row : rows) {
    std::ranges::copy_if(row.cells, std::back_inserter(misfits),
                         [&](int cell) { return cell < 0 || cell >= lift; });
  }
  return misfits.size() > 1 && misfits[0] > 0 &&
         std::ranges::count(misfits, misfits[0]) == std::ssize(misfits);
}

// Whether the first or the last number of each of these lines counts the other blocks or ones.
bool HasDegrees(const std::vector<std::vector<int>>& lines) {
  const auto counts_at = [&](size_t at, bool of_ones) {
    return std::ranges::all_of(lines, [&](std::vector<int> line) {
      const int degree = line[at];
      line.erase(line.begin() + static_cast<int>(at));
      if (of_ones && std::ranges::max(line) > 1) return false;
      return degree > 0 && degree == std::ranges::count_if(
                                         line, [&](int cell) { return cell >= (of_ones ? 1 : 0); });
    });
  };
  const size_t last = lines[0].size() - 1;
  return lines.size() > 2 && last > 1 &&
         (counts_at(0, false) || counts_at(0, true) || counts_at(last, false) ||
          counts_at(last, true));
}

// What else a rectangle of numbers may well be, or nothing. Shifts can be anything, so it names
// only what random shifts would seldom look like.
std::string OtherMeaningOf(const NumberRows& rows, const ReadOptions& options) {
  constexpr int kFewNumbers = 8;
  const int width = rows[0].size();
  const std::optional<int> lift = options.lift;
  const bool lacks_lift = !lift && options.wanted == Wanted::kCode;
  if (rows.size() == 1 && rows[0].more.empty() && (lacks_lift || width > kFewNumbers)) {
    return fmt::format(
        "its {} numbers stand in one row. If they are a matrix, give each row a line", width);
  }
  if (rows.size() <= 3 && width > 2 * kFewNumbers && std::ranges::any_of(rows, ListsIndices)) {
    return "its lines may be the rows and the columns of H's ones. If so, give each 1 a line, and "
           "give --input-format triplets";
  }
  if (rows.size() > 2 && width > 3 && NumbersItsRows(rows)) {
    return "the first column may be labels, which number the rows. If so, give --input-format "
           "labelled";
  }
  if (rows.size() > 2 && width > 3 && CountsUp(rows[0].cells)) {
    return "it counts up, and may be labels. If so, give --input-format labelled";
  }
  std::vector<std::vector<int>> across;
  std::vector<std::vector<int>> down(width);
  for (const NumberRow& row : rows) {
    across.push_back(row.cells);
    for (int j = 0; j < width; ++j) down[j].push_back(row.cells[j]);
  }
  if (const bool of_rows = HasDegrees(across); of_rows || HasDegrees(down)) {
    return fmt::format("the first or last {} may hold the degree of each {}. If so, remove it",
                       of_rows ? "column" : "row", of_rows ? "row" : "column");
  }
  if (lift && !options.shifts_from && HasMarkForZeroBlocks(rows, *lift)) {
    return fmt::format(
        "{} is the only entry that does not fit N, and may mark the zero blocks. "
        "If so, write -1 for it; or if the shifts count from 1, give --shifts-from 1",
        LargestCell(rows));
  }
  if (MayCountEdges(rows) &&
      (lacks_lift || (lift > 2 * LargestCell(rows) && std::ssize(rows) * width >= kFewNumbers))) {
    return "the entries may be a protograph's edge counts, which make no code yet. If so, lift it "
           "with `qclift search --edges --base FILE -o code.qc`, and use that code";
  }
  if (lift >= kFewNumbers && !options.shifts_from && SeemsCountedFromOne(rows, lift)) {
    return fmt::format("no entry is -1, and many are 0. {}", kFromOneAdvice);
  }
  return "";
}

absl::StatusOr<Code> ReadBitsWithLift(NumberRows rows, ReadOptions& options, Notes& notes) {
  QCLIFT_ASSIGN_OR_RETURN(const Code plain, CodeFromBits(rows));
  const int64_t cells = int64_t{plain.block_rows} * plain.block_columns;
  const auto ones = std::ssize(plain.circulants);
  // Shifts mod 2 are all zeros and ones, and may be in any pattern.
  const bool telling = *options.lift > 2 || (cells > kFewCells && 4 * ones < cells);
  if (telling && ones > 0 && 2 * ones <= cells && AsQuasiCyclic(plain, *options.lift)) {
    return ReadDense(rows, options, notes);
  }
  if (telling && cells > kFewCells) {
    return BadInput(
        "its zeros and ones may be H itself, which is not made of circulants of size {}, or "
        "shifts. For H leave out --lift; for shifts give --input-format shifts",
        *options.lift);
  }
  notes.emplace_back(
      "since N is given, the zeros and ones are taken as shifts; for H itself give --input-format "
      "dense");
  return ReadShifts(std::move(rows), options, notes);
}

}  // namespace

absl::StatusOr<Code> ReadDense(const NumberRows& rows, ReadOptions& options, Notes& notes) {
  QCLIFT_ASSIGN_OR_RETURN(Code plain, CodeFromBits(rows));
  notes.emplace_back("a table of zeros and ones is taken as H itself");
  return Upright(std::move(plain), options, notes);
}

absl::StatusOr<Code> ReadBareTable(NumberRows rows, ReadOptions& options, Notes& notes) {
  if (rows.size() > 2 && rows[0].size() > 2 && CountsUp(rows[0].cells) &&
      CheckWidth(rows, rows[0].size()).ok() &&
      std::all_of(rows.begin() + 1, rows.end(), IsBinary) &&
      (!options.lift || rows[0].size() > 2 * *options.lift)) {
    notes.push_back(fmt::format("line {}: this line is taken as labels", rows[0].line));
    rows.erase(rows.begin());
  }
  QCLIFT_RETURN_IF_ERROR(CheckIsNoList(rows, options.lift || options.wanted != Wanted::kCode));
  if (!std::ranges::all_of(rows, IsBinary)) {
    const std::string other = OtherMeaningOf(rows, options);
    if (other.empty()) return ReadShifts(std::move(rows), options, notes);
    return BadLine(rows[0].line, "{}. For shifts as they stand, give --input-format shifts{}",
                   other, options.lift || options.wanted != Wanted::kCode ? "" : " with --lift N");
  }
  if (options.shifts_from ||
      (options.wanted == Wanted::kDelays && std::ssize(rows) * rows[0].size() <= kFewCells)) {
    return ReadShifts(std::move(rows), options, notes);
  }
  return options.lift.value_or(1) == 1 ? ReadDense(rows, options, notes)
                                       : ReadBitsWithLift(std::move(rows), options, notes);
}

absl::StatusOr<Code> ReadLabelledTable(NumberRows rows, ReadOptions& options, Notes& notes) {
  // Labels that are words have been left out already, as a title.
  const bool has_words = std::ranges::any_of(
      notes, [](const std::string& note) { return note.ends_with("taken as a title"); });
  if (CountsUp(rows[0].cells) || !(has_words || NumbersItsRows(rows))) {
    if (rows.size() < 2) return BadInput("it holds no row below its first");
    notes.push_back(fmt::format("line {}: this is taken as labels", rows[0].line));
    rows.erase(rows.begin());
  }
  QCLIFT_RETURN_IF_ERROR(CheckWidth(rows, rows[0].size()));
  if (rows[0].size() > 1 && NumbersItsRows(rows)) {
    notes.emplace_back("the first column counts up, and is taken as labels");
    for (NumberRow& row : rows) {
      row.cells.erase(row.cells.begin());
      for (auto& [column, shift] : row.more) --column;
    }
  }
  return std::ranges::all_of(rows, IsBinary) ? ReadBareTable(std::move(rows), options, notes)
                                             : ReadShifts(std::move(rows), options, notes);
}

absl::Status CheckIsOneTable(const NumberRows& rows) {
  if (!CheckWidth(rows, rows[0].size()).ok() || std::ranges::all_of(rows, IsBinary)) {
    return absl::OkStatus();
  }
  // Layers of one table, or rows that are all spaced out, are no codes of their own.
  const auto is_code = [](std::span<const NumberRow> part) {
    for (int j = 0; j < part[0].size(); ++j) {
      if (std::ranges::all_of(part, [&](const auto& row) { return row.cells[j] < 0; })) {
        return false;
      }
    }
    return part.size() > 1;
  };
  const auto gap = std::ranges::adjacent_find(
      rows, [](const NumberRow& row, const NumberRow& next) { return next.line > row.line + 1; });
  if (gap == rows.end() || !is_code({rows.begin(), gap + 1}) || !is_code({gap + 1, rows.end()})) {
    return absl::OkStatus();
  }
  return BadLine(gap[1].line,
                 "a second table may begin here. If so, give each a file of its own; if all rows "
                 "are one table, give --input-format shifts");
}

bool NumbersItsRows(std::span<const NumberRow> rows) {
  std::vector<int> first;
  for (const NumberRow& row : rows) {
    if (row.cells.empty() || (!row.more.empty() && row.more[0].first == 0)) return false;
    first.push_back(row.cells[0]);
  }
  return CountsUp(first);
}

bool LooksLikeSizedTable(const NumberRows& rows) {
  if (rows.size() < 2 || rows[0].size() != 2 || rows[1].size() == 2) return false;
  const int height = static_cast<int>(rows.size()) - 1;
  const int width = rows[1].size();
  return (rows[0].cells == std::vector{height, width} ||
          rows[0].cells == std::vector{width, height}) &&
         CheckWidth(std::span(rows).subspan(1), width).ok();
}

}  // namespace qclift
