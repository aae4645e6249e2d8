#pragma once

#include <climits>
#include <optional>
#include <vector>

#include "common/code/tanner_graph.h"
#include "common/support/stop.h"

namespace qclift {

// checks[i] joins variables[i] to the next variable, and the last check leads back to the first.
struct Cycle {
  std::vector<int> variables;
  std::vector<int> checks;

  int length() const { return 2 * static_cast<int>(variables.size()); }
};

// A shortest cycle, if there is one shorter than `below`. Once `stop` is raised, this answer and
// the next mean nothing.
std::optional<Cycle> ShortestCycle(const TannerGraph& graph, int below = INT_MAX,
                                   const StopFlag& stop = StopFlag::Never());

// Nothing if the graph has no cycle.
std::optional<int> GirthOf(const TannerGraph& graph, const StopFlag& stop = StopFlag::Never());

}  // namespace qclift
