// Better shifts for a code.
#pragma once

#include <optional>
#include <vector>

#include "client/api/curve_plan.h"
#include "client/api/session.h"
#include "server/display/improvement.h"

namespace qclift {

struct ImprovementRequest {
  CurvePlan plan;  // Without its rate. If it has no points, they are found.
  // For each block column, whether it may change. If it is empty, all but the parity part may.
  std::vector<bool> free;
  double seconds = 60;
  bool whole_curve = false;  // Some of the time goes to more points, for a plot.
};

// Fails as cancelled on a stop, since nothing is confirmed until the end.
absl::StatusOr<ImprovementReport> Improve(Session& session, ImprovementRequest request);
absl::StatusOr<v1::JobUpdate> SubmitImprovement(Session& session, ImprovementRequest request);

}  // namespace qclift
