#include "common/analysis/rank.h"

#include "common/analysis/elimination.h"

namespace qclift {

absl::StatusOr<int> RankOf(const TannerGraph& graph, const StopFlag& stop) {
  if (stop.raised()) return absl::CancelledError("the rank was stopped");
  const Triangle triangle = Triangulate(graph, 0, graph.variables(), stop);
  QCLIFT_ASSIGN_OR_RETURN(const Core core, Core::Of(graph, triangle, {}, stop));
  return static_cast<int>(triangle.pivots.size() + core.columns().size());
}

}  // namespace qclift
