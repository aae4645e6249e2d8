// Error-rate curves: counted errors, a sampled floor, or both.
#pragma once

#include <optional>
#include <vector>

#include "client/api/curve_plan.h"
#include "client/api/session.h"
#include "server/display/curves.h"

namespace qclift {

struct SimulationRequest {
  struct Floor {
    Target range;        // Every LETS in it is pushed on. It may be empty.
    int64_t frames = 0;  // At each point. If it is 0, they go on until the error is 10%.
  };

  std::vector<CurvePlan> plans;  // Without their rates.
  // A point ends at the first of these that is set. Without any, it ends at 100 errors; but with a
  // floor, where those might never come, no errors are counted.
  std::optional<int64_t> errors;
  std::optional<int64_t> frames;
  std::optional<double> seconds;
  std::optional<Floor> floor;

  bool counts_errors() const { return !floor || errors || frames || seconds; }
};

// After a stop, the curves have what was done by then. Fails as cancelled if that came, or the time
// ran out, before a code's rank was known.
absl::StatusOr<std::vector<Curve>> Simulate(Session& session, SimulationRequest request);

// For each code: a job for its floor, and one for each counted point.
absl::StatusOr<Updates> SubmitSimulation(Session& session, SimulationRequest request);

// The curve of a floor's job alone.
absl::StatusOr<Curve> CurveOf(const v1::FloorAnswer& answer);

}  // namespace qclift
