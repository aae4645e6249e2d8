// The frame error rate where it is too low to simulate, by importance sampling (Sariduman, thesis,
// 2020, section 2.5).
//
// Each frame has the noise on one trapping set pushed towards an error, or else that on the whole
// word, which brings out the failures of the waterfall. A failure counts with its likelihood under
// the true noise over that under the whole mixture of pushes, so sets that overlap are not counted
// twice. Each round learns from those before it which classes and which strengths of push matter.
//
// The estimate is unbiased, but it rarely sees a failure that lies near none of the pushes. So it
// is too low wherever those make up the rate, and its error bar does not show that.
#pragma once

#include <cstdint>
#include <vector>

#include "common/analysis/census.h"
#include "common/channel/decoding/experiment.h"
#include "common/channel/results/floor_estimate.h"
#include "proto/work/director.h"

namespace qclift {

inline constexpr int64_t kMaxFloorSets = 1'000'000;

struct FloorRequest {
  int64_t frames = INT64_MAX;
  double relative_error = 0;  // It ends once the standard error is this share of the estimate.
  std::vector<bool> fixed;    // For each block column, or empty.
};

// The orbits are of the experiment's code. The same seed gives the same estimate on any threads. If
// it is stopped, it gives the estimate so far, which may have no frames.
absl::StatusOr<FloorEstimate> SampleFloor(const Experiment& experiment,
                                          const std::vector<SetOrbit>& orbits,
                                          const FloorRequest& request, Director& director,
                                          const StopFlag& stop);

}  // namespace qclift
