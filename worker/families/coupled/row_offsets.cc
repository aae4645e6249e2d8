#include "worker/families/coupled/row_offsets.h"

#include <algorithm>
#include <climits>
#include <optional>

namespace qclift {
namespace {

std::optional<RowOffsets> OffsetsFor(std::span<const Column> columns, int rows, int memory) {
  RowOffsets offsets(rows, memory);
  for (const Column& x : columns) {
    if (!IsWithin(x, offsets.MostRises(), rows)) return std::nullopt;
    offsets.Add(x);
  }
  return offsets;
}

}  // namespace

RowOffsets::RowOffsets(int rows, int memory) : rows_(rows), memory_(memory) {
  for (int i = 0; i < rows; ++i) {
    for (int l = 0; l < rows; ++l) of_offsets_[i][l] = i == l ? 0 : memory;
  }
}

// A cycle of bounds that used the new column twice would split into two that use it once.
Rises RowOffsets::MostRises() const {
  Rises most{};
  for (int i = 0; i < rows_; ++i) {
    for (int l = 0; l < rows_; ++l) most[i][l] = memory_ + of_offsets_[l][i];
  }
  return most;
}

void RowOffsets::Add(const Column& x) {
  Rises& most = of_offsets_;
  for (int i = 0; i < rows_; ++i) {
    for (int l = 0; l < rows_; ++l) most[i][l] = std::min(most[i][l], memory_ - x[i] + x[l]);
  }
  for (int k = 0; k < rows_; ++k) {
    for (int i = 0; i < rows_; ++i) {
      for (int l = 0; l < rows_; ++l) most[i][l] = std::min(most[i][l], most[i][k] + most[k][l]);
    }
  }
}

ExponentMatrix TightestMatrix(std::span<const Column> columns, int rows) {
  int least = 1;
  for (int most = INT16_MAX; least < most;) {
    const int middle = (least + most) / 2;
    if (OffsetsFor(columns, rows, middle)) {
      most = middle;
    } else {
      least = middle + 1;
    }
  }
  const RowOffsets offsets = OffsetsFor(columns, rows, least).value_or(RowOffsets(rows, least));
  ExponentMatrix matrix = MatrixOf(columns, rows, least);
  for (int j = 0; j < matrix.columns; ++j) {
    int lowest = INT_MAX;
    for (int i = 0; i < rows; ++i) {
      lowest = std::min(lowest, matrix.at(i, j) += offsets.of_offsets_[i][0]);
    }
    for (int i = 0; i < rows; ++i) matrix.at(i, j) -= lowest;
  }
  return matrix;
}

}  // namespace qclift
