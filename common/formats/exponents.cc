// From a table of numbers to a code, and the limits on its size.

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "common/formats/dialects.h"
#include "common/support/limits.h"

namespace qclift {

absl::Status CheckCodeSize(int64_t block_rows, int64_t block_columns, int64_t lift,
                           int64_t circulants) {
  if (std::min({block_rows, block_columns, lift}) < 1) {
    return BadInput("the numbers of rows and columns, and N, must be at least 1");
  }
  if (std::max(block_rows, block_columns) > kMaxCodeLength / lift) {
    return PastLimit("{} by {} blocks of size {} are past the limit of {} bits or checks",
                     block_rows, block_columns, lift, kMaxCodeLength);
  }
  if (circulants > kMaxCodeEdges / lift) {
    return PastLimit("H is past the limit of {} ones", kMaxCodeEdges);
  }
  return absl::OkStatus();
}

absl::StatusOr<Code> CodeFromShifts(std::span<const NumberRow> rows, int lift, Notes& notes) {
  Code code{lift, static_cast<int>(rows.size()), rows.empty() ? 0 : rows[0].size()};
  QCLIFT_RETURN_IF_ERROR(CheckWidth(rows, code.block_columns));
  QCLIFT_RETURN_IF_ERROR(CheckCodeSize(code.block_rows, code.block_columns, lift, 0));
  bool reduced = false;
  for (int i = 0; i < code.block_rows; ++i) {
    const NumberRow& row = rows[i];
    std::vector<std::pair<int, int>> shifts = row.more;
    for (int j = 0; j < row.size(); ++j) {
      if (row.cells[j] != ExponentMatrix::kZeroBlock) shifts.emplace_back(j, row.cells[j]);
    }
    for (auto& [column, shift] : shifts) {
      if (shift < 0 || row.cells[column] < 0) {
        return BadLine(row.line,
                       "entry {} has a negative shift; only a lone -1, a zero block, may be",
                       column + 1);
      }
      if (shift >= lift && !std::exchange(reduced, true)) {
        notes.push_back(
            fmt::format("line {}: shifts such as {} are taken mod N = {}", row.line, shift, lift));
      }
      shift %= lift;
    }
    std::ranges::sort(shifts);
    if (const auto twice = std::ranges::adjacent_find(shifts); twice != shifts.end()) {
      return BadLine(row.line, "entry {} has the shift {} twice, which would cancel",
                     twice->first + 1, twice->second);
    }
    for (const auto& [column, shift] : shifts) code.circulants.push_back({i, column, shift});
    QCLIFT_RETURN_IF_ERROR(CheckCodeSize(1, 1, lift, std::ssize(code.circulants)));
  }
  return code;
}

bool IsBinary(const NumberRow& row) {
  return row.more.empty() &&
         std::ranges::all_of(row.cells, [](int cell) { return cell == 0 || cell == 1; });
}

absl::StatusOr<Code> CodeFromBits(const NumberRows& rows) {
  QCLIFT_RETURN_IF_ERROR(CheckWidth(rows, rows[0].size()));
  Code code{.block_rows = static_cast<int>(rows.size()), .block_columns = rows[0].size()};
  for (int i = 0; i < code.block_rows; ++i) {
    if (!IsBinary(rows[i])) return BadLine(rows[i].line, "H holds only zeros and ones");
    for (int j = 0; j < code.block_columns; ++j) {
      if (rows[i].cells[j] == 1) code.circulants.push_back({i, j, 0});
    }
    QCLIFT_RETURN_IF_ERROR(
        CheckCodeSize(code.block_rows, code.block_columns, 1, std::ssize(code.circulants)));
  }
  return code;
}

absl::StatusOr<Code> CodeFromOnes(int64_t rows, int64_t columns, std::vector<Circulant> ones) {
  QCLIFT_RETURN_IF_ERROR(CheckCodeSize(rows, columns, 1, std::ssize(ones)));
  std::ranges::sort(ones);
  for (const Circulant& one : ones) {
    const bool outside = one.row < 0 || one.row >= rows || one.column < 0 || one.column >= columns;
    if (outside || (&one != ones.data() && one == *(&one - 1))) {
      return BadInput(
          "row {}, column {} (counted from 1) is {}", int64_t{one.row} + 1, int64_t{one.column} + 1,
          outside ? fmt::format("outside the {} by {} matrix", rows, columns) : "given twice");
    }
  }
  return Code{1, static_cast<int>(rows), static_cast<int>(columns), std::move(ones)};
}

Code Transposed(Code plain) {
  std::swap(plain.block_rows, plain.block_columns);
  for (Circulant& one : plain.circulants) std::swap(one.row, one.column);
  std::ranges::sort(plain.circulants);
  return plain;
}

Code Upright(Code plain, ReadOptions& options, Notes& notes) {
  if (plain.block_rows <= plain.block_columns || std::exchange(options.tall, false)) return plain;
  notes.push_back(
      fmt::format("with {} columns and {} rows it is taken to be transposed; give --tall if H does "
                  "have more rows than columns",
                  plain.block_columns, plain.block_rows));
  return Transposed(std::move(plain));
}

int LargestCell(const NumberRows& rows) {
  int largest = 0;
  for (const NumberRow& row : rows) {
    for (const int cell : row.cells) largest = std::max(largest, cell);
    for (const auto& [column, shift] : row.more) largest = std::max(largest, shift);
  }
  return largest;
}

void CountShiftsFromZero(std::span<NumberRow> rows) {
  for (NumberRow& row : rows) {
    for (int& cell : row.cells) cell -= cell >= 0 ? 1 : 0;
    for (auto& [column, shift] : row.more) shift -= shift >= 0 ? 1 : 0;
  }
}

bool SeemsCountedFromOne(std::span<const NumberRow> rows, std::optional<int> lift) {
  int64_t zeros = 0;
  int largest = 0;
  std::vector<bool> used(rows[0].size());
  for (const NumberRow& row : rows) {
    // An empty row or column would be left.
    if (std::ranges::min(row.cells) < 0 || std::ranges::max(row.cells) == 0) return false;
    zeros += std::ranges::count(row.cells, 0);
    largest = std::max(largest, std::ranges::max(row.cells));
    for (int j = 0; j < row.size(); ++j) used[j] = used[j] || row.cells[j] != 0;
  }
  if (std::ranges::count(used, false) > 0 || largest < 2 || zeros < 3) return false;
  const bool many_zeros = 3 * zeros > std::ssize(rows) * rows[0].size();
  return largest == lift || (many_zeros && largest <= lift.value_or(largest));
}

}  // namespace qclift
