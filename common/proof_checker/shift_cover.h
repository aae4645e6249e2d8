// Checks the symmetries that the search on a protograph uses. It shares no code with the search.
//
// A partial matrix stands for its completions in which the free shifts of each block that has been
// begun increase, layer by layer. Those of a block are unordered, so the empty one stands for all.
#pragma once

#include <span>
#include <vector>

#include "common/problem/base.h"

namespace qclift {

// The search has set some entries of `partial`, and goes on with these shifts alone for another.
// Fails with DataLoss unless each completion of `partial` is, up to offsets or a unit multiplier,
// one with such a shift there.
absl::Status CheckShiftsCover(const Base& base, const ExponentMatrix& partial, int row, int column,
                              std::span<const int> shifts, int layer = 0);

// The same for a coupled code of that memory, which has neither symmetry.
absl::Status CheckDelaysCover(const Base& base, const ExponentMatrix& partial, int row, int column,
                              std::span<const int> shifts, int layer, int memory);

// An edge of a base, and the copy of its column that each copy of its row is joined to so far.
struct PreliftedEdge {
  int row = 0;
  int column = 0;
  std::vector<int> images;
};

// Fails with DataLoss unless each pre-lift that extends `edges` gives the last of them one of these
// images next, up to renumbering the copies of rows and columns. The edges before it are whole.
absl::Status CheckImagesCover(std::span<const PreliftedEdge> edges, int prelift,
                              std::span<const int> images);

}  // namespace qclift
