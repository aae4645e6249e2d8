// Waiting for work that may not look at any flag.
#pragma once

#include <functional>

#include "common/support/status.h"

namespace qclift {

// Runs the work on a thread of its own, and meanwhile asks `gives_up` many times a second. If that
// says so, it fails with DeadlineExceeded and leaves the work running. So `work` must own all that
// it uses.
absl::Status RunOrAbandon(std::function<absl::Status()> work,
                          const std::function<bool()>& gives_up);

// If so, the process must end without running the destructors of static objects.
bool HasAbandonedWork();

}  // namespace qclift
