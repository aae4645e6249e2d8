// The checker that stands behind `qclift verify` and in front of the store. It works on the lifted
// graph, and shares no plan, catalogue or pruning table with the search.
#pragma once

#include "common/checker/violation.h"
#include "common/code/tanner_graph.h"
#include "common/problem/problem.h"
#include "common/support/stop.h"

namespace qclift {

// A witness against the first of the problem's constraints that the graph breaks. It does not
// look at the base's shape. The answer means nothing once `stop` is raised. If the problem forbids
// any sets, LetsWalk must cover the graph.
Violation FindViolation(const Problem& problem, const TannerGraph& graph,
                        const StopFlag& stop = StopFlag::Never());

// The same for a girth and a target alone.
Violation FindViolation(const TannerGraph& graph, int girth, const Target& target,
                        const StopFlag& stop = StopFlag::Never());

}  // namespace qclift
