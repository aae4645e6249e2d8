// Exact cycle counts, by listing the cycles. So they hold at any length, also from twice the girth
// on, where counts of closed walks go wrong.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "common/code/tanner_graph.h"
#include "common/support/crew.h"

namespace qclift {

// The cycles of one length. In a QC code all nodes of a block, and all edges of a circulant, lie on
// equally many.
struct CycleCount {
  int length = 0;
  int64_t count = 0;
  // By ACE: the sum of degree - 2 over the cycle's variables (Tian, Jones, Villasenor and Wesel).
  std::map<int, int64_t> by_ace;
  std::vector<int64_t> through_variable;  // By block column.
  std::vector<int64_t> through_check;     // By block row.
  std::vector<int64_t> through_edge;      // By circulant, in the code's order.
};

// For each even length from 4 to `longest`, which is at most kMaxCycleLength. Nothing if that takes
// more than `most_steps`, or the crew is stopped.
std::optional<std::vector<CycleCount>> CountCycles(const Code& code, int longest, Crew& crew,
                                                   int64_t most_steps = INT64_MAX);

// CountCycles in two halves, for crews that share its pieces, which are the circulants. The sums of
// different pieces add up. They are in fractions of a cycle, and only the total has a meaning.
struct CycleSums {
  struct OfLength {
    std::map<int, int64_t> by_ace;
    std::vector<int64_t> by_circulant;
  };
  std::vector<OfLength> lengths;  // From 4 on.
  int64_t steps = 0;
};
std::optional<CycleSums> SumCycles(const Code& code, const TannerGraph& graph, int longest,
                                   Crew& crew, int64_t most_steps);
std::vector<CycleCount> CountsFrom(const Code& code, const CycleSums& sums);

}  // namespace qclift
