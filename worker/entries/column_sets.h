// The trapping sets through one block column, on any base. In a code that is not QC, that is one
// variable.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "common/problem/problem.h"
#include "common/support/stop.h"

namespace qclift {

struct SetMet {
  // In this graph the block columns 0 and `column` have changed places.
  const TannerGraph& graph;
  int column;
  std::span<const int> members;
  SetClass set_class;

  // Of the lifted graph's sets, how many it stands for.
  double Share() const;
  // Its members in the matrix's own graph.
  std::vector<int> Variables() const;
  bool IsIn(const Target& target) const;
};

// Returns whether to go on.
using SetTaker = std::function<bool(const SetMet& set)>;

struct SetWalk {
  int column = 0;
  int girth = 0;
  bool with_leaves = false;
  bool every_column = false;  // If not, it meets only the sets through `column`.
};

// Meets the LETSs whose classes are no larger than those of `wanted`. The graph has at least the
// walk's girth, and its block columns 0 and `column` have changed places. Returns the steps that it
// took.
int64_t VisitSets(const TannerGraph& graph, const SetWalk& walk, const Target& wanted,
                  const StopFlag& stop, const SetTaker& take);

// The same for those through a column of a matrix, each of whose columns is whole or empty.
int64_t VisitSetsThrough(const ExponentMatrix& matrix, int column, int girth, const Target& wanted,
                         const StopFlag& stop, const SetTaker& take);

// The same for the absorbing sets of the problem's ranges, with leaves or without.
int64_t VisitAbsorbingSets(const ExponentMatrix& matrix, int column, const Problem& problem,
                           const StopFlag& stop, const SetTaker& take);

// The same for all the sets that the problem forbids.
int64_t VisitForbiddenSets(const ExponentMatrix& matrix, int column, const Problem& problem,
                           const StopFlag& stop, const SetTaker& take);

}  // namespace qclift
