// The work on a problem that comes before any job.
#pragma once

#include "common/problem/problem.h"
#include "common/support/status.h"
#include "common/support/stop.h"

namespace qclift {

// Validates the problem, and with `plans` makes the plan of its search, which is then remembered.
// Both can take seconds: after that many (0 is no limit), or on a stop, it fails with
// DeadlineExceeded.
absl::Status PrepareWithin(const Problem& problem, double seconds, bool plans,
                           const StopFlag& stop);

}  // namespace qclift
