#pragma once

#include <vector>

#include "common/code/code.h"

namespace qclift {

// A run of ones of H, down and to the right.
struct Diagonal {
  int column = 0;  // Of its first one.
  int row = 0;
  int steps = 0;  // From the first one to the last.
};

// The ones of a circulant, for pictures of H.
inline std::vector<Diagonal> DiagonalsOf(const Circulant& circulant, int lift) {
  const int left = circulant.column * lift;
  const int top = circulant.row * lift;
  const int first = lift - circulant.shift;
  std::vector<Diagonal> diagonals = {{left + circulant.shift, top, first - 1}};
  if (circulant.shift > 0) diagonals.push_back({left, top + first, circulant.shift - 1});
  return diagonals;
}

}  // namespace qclift
