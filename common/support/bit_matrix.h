// A dense matrix over GF(2), with the steps of Gauss-Jordan elimination.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "common/support/bits.h"

namespace qclift {

class BitMatrix {
 public:
  BitMatrix(int rows, int columns)
      : rows_(rows), words_(WordsFor(columns)), bits_(static_cast<size_t>(rows) * words_) {}

  int rows() const { return rows_; }
  int words() const { return words_; }
  uint64_t* operator[](int row) { return bits_.data() + (ptrdiff_t{row} * words_); }
  const uint64_t* operator[](int row) const { return bits_.data() + (ptrdiff_t{row} * words_); }

  // Adds the row to each other row that has a 1 in the column.
  void AddToRowsWith(int row, int column) {
    const uint64_t* added = (*this)[row];
    int first = 0;
    while (first < words_ && added[first] == 0) ++first;
    for (int other = 0; other < rows_; ++other) {
      uint64_t* sum = (*this)[other];
      if (other == row || !HasBit(sum, column)) continue;
      for (int word = first; word < words_; ++word) sum[word] ^= added[word];
    }
  }

  // Gives row `top` the only 1 of the column. Returns false, and changes nothing, if no row from
  // `top` on has a 1 there.
  bool Pivot(int top, int column) {
    int found = top;
    while (found < rows_ && !HasBit((*this)[found], column)) ++found;
    if (found == rows_) return false;
    if (found != top) std::swap_ranges((*this)[found], (*this)[found + 1], (*this)[top]);
    AddToRowsWith(top, column);
    return true;
  }

  // The last row takes its place.
  void RemoveRow(int row) {
    if (row != --rows_) std::copy_n((*this)[rows_], words_, (*this)[row]);
    bits_.resize(bits_.size() - words_);
  }

 private:
  int rows_;
  int words_;
  std::vector<uint64_t> bits_;
};

}  // namespace qclift
