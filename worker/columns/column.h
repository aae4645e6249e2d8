#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "common/code/exponent_matrix.h"
#include "common/support/limits.h"

namespace qclift {

// One column of an exponent matrix on a fully connected base. Entries past the last row are zero.
using Column = std::array<int16_t, kMaxRows>;

inline ExponentMatrix MatrixOf(std::span<const Column> columns, int rows, int lift) {
  auto matrix = ExponentMatrix::Filled(lift, rows, static_cast<int>(columns.size()), 0);
  for (int i = 0; i < rows; ++i) {
    for (int j = 0; j < matrix.columns; ++j) matrix.at(i, j) = columns[j][i];
  }
  return matrix;
}

// Numbers the pairs of rows i < l from 0.
constexpr int RowPair(int i, int l) { return (l * (l - 1) / 2) + i; }

}  // namespace qclift
