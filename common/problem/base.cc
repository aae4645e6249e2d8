#include "common/problem/base.h"

#include <algorithm>
#include <span>
#include <utility>

#include "common/support/limits.h"
#include "common/support/random.h"

namespace qclift {

namespace {

constexpr int kNoEdge = ExponentMatrix::kZeroBlock;

void OrderBlocks(size_t blocks, std::vector<int>& entries) {
  const auto place = [](int entry) { return std::pair(entry < 0, entry); };
  std::vector<int> block(entries.size() / blocks);
  for (size_t first = 0; first < blocks; ++first) {
    for (size_t k = 0; k < block.size(); ++k) block[k] = entries[first + (k * blocks)];
    std::ranges::sort(block, {}, place);
    for (size_t k = 0; k < block.size(); ++k) entries[first + (k * blocks)] = block[k];
  }
  while (entries.size() > blocks &&
         std::ranges::all_of(std::span(entries).last(blocks), [](int e) { return e == kNoEdge; })) {
    entries.resize(entries.size() - blocks);
  }
}

absl::Status ValidateEntries(const Base& base) {
  if (base.entries.size() % (base.rows * base.columns) != 0 ||
      std::ranges::min(base.entries) < Base::kFree) {
    return BadInput("the base does not have {} entries that are each free, -1 or a shift",
                    base.rows * base.columns);
  }
  const int layers = base.layers();
  if (layers > kMaxBlockEdges || base.Edges() > kMaxProtographEdges) {
    return PastLimit("a base is limited to {} edges, and {} in one block", kMaxProtographEdges,
                     kMaxBlockEdges);
  }
  std::vector<int> degrees(base.columns);
  for (int index = 0; index < std::ssize(base.entries); ++index) {
    const int entry = base.entries[index];
    if (entry == kNoEdge) continue;
    const int column = index % base.columns;
    if (++degrees[column] > kMaxColumnDegree) {
      return PastLimit("column {} of the base is past the limit of {} edges", column + 1,
                       kMaxColumnDegree);
    }
    const int above = index - (base.rows * base.columns);
    if (above >= 0 && entry >= 0 && base.entries[above] == entry) {
      return BadInput("a block in column {} of the base has the shift {} twice, which would cancel",
                      column + 1, entry);
    }
  }
  return absl::OkStatus();
}

}  // namespace

Base Base::Of(int rows, int columns, std::vector<int> entries) {
  const int64_t blocks = int64_t{rows} * columns;
  if (blocks > 0 && std::ssize(entries) > blocks && std::ssize(entries) % blocks == 0) {
    OrderBlocks(blocks, entries);
  }
  if (std::ssize(entries) == blocks && std::ranges::count(entries, kFree) == blocks) {
    entries.clear();
  }
  return {rows, columns, std::move(entries)};
}

Base Base::OfEdges(int rows, int columns, const std::vector<int>& edges) {
  std::vector<int> entries;
  for (int layer = 0, layers = std::max(1, std::ranges::max(edges)); layer < layers; ++layer) {
    for (const int count : edges) entries.push_back(layer < count ? kFree : kNoEdge);
  }
  return Of(rows, columns, std::move(entries));
}

int Base::Edges(int row, int column) const {
  if (!HasEdge(row, column)) return 0;
  int count = 1;
  while (count < layers() && at(row, column, count) != kNoEdge) ++count;
  return count;
}

int64_t Base::Edges() const {
  return is_full() ? int64_t{rows} * columns
                   : std::ssize(entries) - std::ranges::count(entries, kNoEdge);
}

uint64_t Base::Hash() const {
  uint64_t hash = 0;
  for (const int entry : entries) hash = Mix(hash, entry - kFree);
  return hash;
}

bool Base::IsFixed(int column) const {
  for (size_t index = column; index < entries.size(); index += columns) {
    if (entries[index] == kFree) return false;
  }
  return !is_full();
}

int Base::Degree(int column) const {
  int degree = 0;
  for (int row = 0; row < rows; ++row) degree += Edges(row, column);
  return degree;
}

std::string Base::Describe() const {
  return fmt::format("{}x{}{}", rows, columns,
                     is_full() ? "" : fmt::format("#{:08x}", Hash() >> 32));
}

Base AsProtograph(Base base) {
  if (base.is_full()) {
    base.entries.assign(static_cast<size_t>(base.rows) * base.columns, Base::kFree);
  }
  return base;
}

absl::Status Validate(const Base& base) {
  const bool multi_edge = std::ssize(base.entries) > int64_t{base.rows} * base.columns;
  const int least_rows = multi_edge ? 1 : kMinRows;
  const int least_columns = multi_edge ? 1 : kMinColumns;
  const int most_rows = base.is_full() ? kMaxRows : kMaxProtographRows;
  const int most_columns = base.is_full() ? kMaxColumns : kMaxProtographColumns;
  if (base.rows < least_rows || base.rows > most_rows || base.columns < least_columns ||
      base.columns > most_columns) {
    return PastLimit("base {} is outside the limits of {} to {} rows and {} to {} columns",
                     base.Describe(), least_rows, most_rows, least_columns, most_columns);
  }
  return base.is_full() ? absl::OkStatus() : ValidateEntries(base);
}

absl::Status ValidateLift(int64_t lift) {
  if (lift < 1) return BadInput("a lifting degree is at least 1, not {}", lift);
  if (lift > kMaxLift) {
    return PastLimit("lifting degree {} is past the limit of {}", lift, kMaxLift);
  }
  return absl::OkStatus();
}

absl::Status CheckShape(const Base& base, const ExponentMatrix& matrix) {
  QCLIFT_RETURN_IF_ERROR(ValidateLift(matrix.lift));
  const int layers = base.layers();
  if (matrix.rows != base.rows || matrix.columns != base.columns) {
    return BadInput("the matrix is not {}x{}", base.rows, base.columns);
  }
  if (std::ssize(matrix.shifts) != int64_t{base.rows} * base.columns * layers) {
    return BadInput("the matrix's fullest block does not have {}, as the base's does",
                    layers == 1 ? "one shift" : fmt::format("{} shifts", layers));
  }
  for (int i = 0; i < base.rows; ++i) {
    for (int j = 0; j < base.columns; ++j) {
      for (int layer = 0; layer < layers; ++layer) {
        const int wanted = base.at(i, j, layer);
        const int shift = matrix.at(i, j, layer);
        bool fits = wanted == Base::kFree ? shift >= 0 && shift < matrix.lift
                                          : shift == (wanted < 0 ? wanted : wanted % matrix.lift);
        for (int k = 0; k < layer && shift >= 0; ++k) fits = fits && matrix.at(i, j, k) != shift;
        if (!fits) {
          return BadInput(
              "the matrix has {} in row {}, column {} (counted from 1), which does not fit the "
              "base",
              shift, i + 1, j + 1);
        }
      }
    }
  }
  return absl::OkStatus();
}

ExponentMatrix InLayersOf(const Base& base, ExponentMatrix matrix) {
  if (matrix.rows != base.rows || matrix.shifts.size() != base.entries.size()) return matrix;
  const int blocks = base.rows * base.columns;
  const int size = static_cast<int>(base.entries.size());
  for (int index = 0; index < size; ++index) {
    for (int other = index + blocks; base.entries[index] >= 0 && other < size; other += blocks) {
      if (matrix.shifts[other] == base.entries[index] % matrix.lift) {
        std::swap(matrix.shifts[index], matrix.shifts[other]);
      }
    }
  }
  return matrix;
}

}  // namespace qclift
