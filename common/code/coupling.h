// Block codes from a time-invariant coupled code. Its shifts are delays: the variable of time t
// meets the check of time t + delay. Its `lift` is not looked at.
#pragma once

#include "common/code/code.h"
#include "common/support/status.h"

namespace qclift {

// The variables of so many times, in order of time, and all checks that they meet.
absl::StatusOr<Code> Terminated(const Code& coupled, int times);
// The QC code with that N and the delays as shifts. In it time runs backwards.
absl::StatusOr<Code> TailBiting(const Code& coupled, int times);

int LongestDelay(const Code& coupled);

}  // namespace qclift
