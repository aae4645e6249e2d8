// Better shifts for a code in use.
//
// The original's curve gives the points to compare at, and its sampled floor the harm of each kind
// of set. Annealing for the least harm gives candidates, and simulation picks one. That one and the
// original then have their errors counted on fresh noise, down to as low a rate as the time allows,
// so the luck that won it the choice is not in the figures. Nothing but those counts decides
// whether it is kept.
#pragma once

#include "common/channel/results/improvement.h"
#include "proto/work/director.h"

namespace qclift {

struct ImproveRequest {
  Experiment experiment;  // All but its noise. The seed is that of the whole search.
  double rate = 0;
  std::vector<double> ebn0s;              // Or empty, to find them.
  std::optional<std::vector<bool>> free;  // By default, all but the parity part.
  double seconds = 60;
  bool whole_curve = false;  // Some of the time goes to more points, for a plot.
};

// It ends soon after its time, even if it has compared nothing by then. Fails as cancelled if it is
// stopped.
absl::StatusOr<Improvement> Improve(const ImproveRequest& request, Director& director);

}  // namespace qclift
