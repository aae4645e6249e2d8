// Gaussian elimination of a sparse H, for its rank and for encoding.
//
// The sparse part comes first (Richardson and Urbanke's greedy triangulation). A column with one
// row left is a pivot on that row. When there is no such column, rows are set aside until there is.
// Modulo the pivots, each row is a sum of rows set aside, and only those need dense elimination.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "common/code/tanner_graph.h"
#include "common/support/status.h"
#include "common/support/stop.h"

namespace qclift {

struct Triangle {
  std::vector<int> set_aside;
  // Row and column, in the order taken. A pivot's row holds no column of an earlier one.
  std::vector<std::pair<int, int>> pivots;
};

// With pivots in the columns from `first` up to `end` only. It sets all further rows aside once it
// is stopped, or once no core could hold them.
Triangle Triangulate(const TannerGraph& graph, int first, int end, const StopFlag& stop);

// Further columns that span all that H's columns do in the rows set aside.
class Core {
 public:
  struct Options {
    bool from_the_right = false;  // Which columns it prefers.
    bool solves = false;
  };

  // Fails past kMaxDenseBits, and as cancelled if it is stopped.
  static absl::StatusOr<Core> Of(const TannerGraph& graph, const Triangle& triangle,
                                 Options options, const StopFlag& stop);

  const std::vector<int>& columns() const { return columns_; }

  // The values of those columns that clear the syndromes of the rows set aside, once the pivots
  // have followed them. Each bit of a word is a problem of its own. It needs `solves`.
  std::vector<uint64_t> Solve(std::vector<uint64_t> syndromes) const;

 private:
  // For each row set aside, what the basis leaves of it. At most 64 vectors are missing.
  std::vector<uint64_t> Remainders(int rows, ptrdiff_t width) const;

  ptrdiff_t words_ = 0;
  std::vector<int> columns_;
  // Vector i has its lowest bit at i, or is zero. With `solves`, the columns that it is the sum of
  // follow it.
  std::vector<uint64_t> basis_;
};

}  // namespace qclift
