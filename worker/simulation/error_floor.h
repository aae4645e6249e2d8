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
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "common/analysis/census.h"
#include "common/channel/decoding/experiment.h"
#include "common/support/stop.h"

namespace qclift {

inline constexpr int64_t kMaxFloorSets = 1'000'000;

struct FloorEstimate {
  struct Share {
    int64_t sets = 0;
    double fer = 0;  // Each failure is shared among the pushes by how likely they were to cause it.
    double standard_error = 0;
    // Of those sets and of that rate, what lies wholly in the request's fixed columns.
    int64_t fixed_sets = 0;
    double fixed_fer = 0;
  };

  int64_t frames = 0;
  int64_t failures = 0;
  double fer = 0;
  double standard_error = 0;
  std::map<SetClass, Share> classes;
  double elsewhere = 0;  // The part of `fer` that is in no class: that of the whole word's pushes.

  double FixedFer() const;
  // The low end of its 95% interval, which holds whatever the pushes miss. Nothing if the failures
  // are too few to keep that above 0.
  std::optional<double> AtLeast() const;
  // Why it should not be trusted, or "" if nothing speaks against it.
  std::string Doubt() const;
};

struct FloorRequest {
  int64_t frames = INT64_MAX;
  double relative_error = 0;  // It ends once the standard error is this share of the estimate.
  std::vector<bool> fixed;    // For each block column, or empty.
};

// The orbits are of the experiment's code. The same seed gives the same estimate on any threads. If
// it is stopped, it gives the estimate so far, which may have no frames.
absl::StatusOr<FloorEstimate> SampleFloor(const Experiment& experiment,
                                          const std::vector<SetOrbit>& orbits,
                                          const FloorRequest& request, Crew& crew,
                                          const StopFlag& stop);

}  // namespace qclift
