#pragma once

#include <functional>

#include "common/channel/decoding/error_count.h"
#include "common/support/stop.h"

namespace qclift {

// Counts errors on this machine's threads, until a limit is met or `go_on`, which is asked a few
// times a second, says no.
ErrorCount Simulate(const Experiment& experiment, ErrorCounter::Limits limits, int threads,
                    const std::function<bool(const ErrorCount&)>& go_on = nullptr);

}  // namespace qclift
