// Lets units of any length share the workers. A unit gets one slice of time, after which its worker
// pauses it and takes whichever job has its turn. Only that worker can go on with the unit, so the
// unit waits for it; but not for ever, since the worker may be gone.
#pragma once

#include <memory>

#include "server/scheduler/job_policy.h"

namespace qclift {

// The units of `policy` are frames or reshiftings. It hears only of those that end, with the time
// of all their slices.
std::unique_ptr<JobPolicy> InSlices(std::unique_ptr<JobPolicy> policy);

}  // namespace qclift
