// Plain simulation. Failures are counted in the order of their frames, so the count does not depend
// on threads or workers.
#pragma once

#include <functional>

#include "common/channel/decoding/error_count.h"
#include "proto/work/director.h"

namespace qclift {

// Goes on from `start` until it meets a limit, or is stopped. `watch` is shown the count now and
// then.
absl::StatusOr<ErrorCount> CountErrors(
    const Experiment& experiment, CountLimits limits, Director& director, const StopFlag& stop,
    const ErrorCount& start = {},
    const std::function<void(const v1::ErrorCount&)>& watch = nullptr);

}  // namespace qclift
