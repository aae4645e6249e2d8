// The checker's search for a forbidden trapping set.
#pragma once

#include <functional>
#include <optional>

#include "common/checker/violation.h"
#include "common/code/tanner_graph.h"
#include "common/structure/target.h"
#include "common/support/stop.h"

namespace qclift {

struct SetsSought {
  Target classes;  // Those that they can be in.
  bool with_leaves = false;
  std::function<bool(const TrappingSet&)> accepts;
};

// The answer means nothing once `stop` is raised.
std::optional<TrappingSet> FindSmallestSet(const TannerGraph& graph, const SetsSought& sought,
                                           const StopFlag& stop);

}  // namespace qclift
