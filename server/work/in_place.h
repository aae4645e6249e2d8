// A job on this process's threads, with no coordinator and no store to write to.
#pragma once

#include "server/work/job_director.h"

namespace qclift {

// Runs it on the caller's thread, and returns its last update, which has no job number. The job
// counts as cancelled if the setup's flag is raised.
absl::StatusOr<v1::JobUpdate> RunInPlace(const Kinds& kinds, const v1::JobSpec& spec,
                                         JobDirector::Setup setup);

}  // namespace qclift
