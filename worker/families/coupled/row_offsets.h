// The offsets to rows under which some columns of a coupled code fit a memory.
//
// A column fits once its entries differ by at most the memory, since its own offset is free. That
// bounds each difference of two rows' offsets, and shortest paths give all that those bounds imply.
#pragma once

#include <array>
#include <span>

#include "worker/columns/column.h"

namespace qclift {

// An upper bound on x[i] - x[l], for each two rows.
using Rises = std::array<std::array<int, kMaxRows>, kMaxRows>;

inline bool IsWithin(const Column& x, const Rises& most, int rows) {
  bool within = true;
  for (int l = 1; l < rows; ++l) {
    for (int i = 0; i < l; ++i) within &= x[i] - x[l] <= most[i][l] && x[l] - x[i] <= most[l][i];
  }
  return within;
}

class RowOffsets {
 public:
  // With the zero column alone.
  RowOffsets(int rows, int memory);

  // One more column fits just if it is within these.
  Rises MostRises() const;
  // It fits.
  void Add(const Column& x);

 private:
  friend ExponentMatrix TightestMatrix(std::span<const Column> columns, int rows);

  int rows_;
  int memory_;
  Rises of_offsets_{};
};

// The columns, of which the first is zero, under the offsets that make the memory least. That
// memory, or 1, is its `lift`.
ExponentMatrix TightestMatrix(std::span<const Column> columns, int rows);

}  // namespace qclift
