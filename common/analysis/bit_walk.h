// LetsWalk's enumeration on bitsets, which is several times faster for short codes. It shares no
// code with LetsWalk, so the search may use it and the checker stays independent.
#pragma once

#include <vector>

#include "common/checker/lets_visitor.h"
#include "common/code/tanner_graph.h"

namespace qclift {

inline constexpr int kMaxBitWalkDegree = 64;  // It keeps counts of checks within 16 bits.

// As LetsWalk(graph, girth, most_odd, with_leaves).Run(visitor), though it enters other sets on the
// way. The girth is at least 6, and the graph is within kMaxBitWalkLength and kMaxBitWalkDegree.
bool RunBitWalk(const TannerGraph& graph, int girth, const std::vector<int>& most_odd,
                LetsVisitor& visitor, bool with_leaves = false);

}  // namespace qclift
