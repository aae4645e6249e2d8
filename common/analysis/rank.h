#pragma once

#include "common/code/tanner_graph.h"
#include "common/support/status.h"
#include "common/support/stop.h"

namespace qclift {

// The rank of H over GF(2). Fails if its dense core is past kMaxDenseBits, or it is stopped.
absl::StatusOr<int> RankOf(const TannerGraph& graph, const StopFlag& stop = StopFlag::Never());

}  // namespace qclift
