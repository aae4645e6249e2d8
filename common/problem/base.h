#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "common/code/exponent_matrix.h"
#include "common/support/status.h"

namespace qclift {

// A base graph: fully connected, or a protograph with zero blocks, fixed shifts and multi-edge
// blocks.
struct Base {
  static constexpr int kFree = -2;

  int rows = 0;
  int columns = 0;
  // Laid out as an ExponentMatrix is: kFree, ExponentMatrix::kZeroBlock, or a fixed shift, which is
  // taken mod N. It is empty exactly when each block is one free edge. The layers of a block have
  // its fixed shifts in increasing order, and then its free ones.
  std::vector<int> entries;

  // Puts each block's edges in that order, and drops empty layers.
  static Base Of(int rows, int columns, std::vector<int> entries);
  // All free. `edges` has the number in each block, row by row, and at most kMaxBlockEdges.
  static Base OfEdges(int rows, int columns, const std::vector<int>& edges);

  bool is_full() const { return entries.empty(); }
  int layers() const { return is_full() ? 1 : static_cast<int>(entries.size() / rows / columns); }
  int at(int row, int column, int layer = 0) const {
    return is_full() ? kFree : entries[(((layer * rows) + row) * columns) + column];
  }
  bool HasEdge(int row, int column) const { return at(row, column) != ExponentMatrix::kZeroBlock; }
  // Whether it has no free shift.
  bool IsFixed(int column) const;
  int Edges(int row, int column) const;
  int64_t Edges() const;
  int Degree(int column) const;

  // Such as "3x5", or "12x24#5be01c2a" with a hash of a protograph's entries.
  std::string Describe() const;
  uint64_t Hash() const;

  bool operator==(const Base&) const = default;
};

// The same base with its entries listed, even if all are free. The methods for protographs then
// take it, whatever its size.
Base AsProtograph(Base base);

absl::Status Validate(const Base& base);
absl::Status ValidateLift(int64_t lift);

// Whether the matrix is a lift of the base at all, layer by layer. The checker looks at girth and
// target.
absl::Status CheckShape(const Base& base, const ExponentMatrix& matrix);
// The same code with the shifts of each block in the base's layers, as far as it fits the base.
ExponentMatrix InLayersOf(const Base& base, ExponentMatrix matrix);

}  // namespace qclift
