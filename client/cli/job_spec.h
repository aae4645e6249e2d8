// The options that make a job.
#pragma once

#include <vector>

#include "client/cli/command.h"
#include "common/problem/problem.h"
#include "qclift/v1/search.pb.h"

namespace qclift {

std::vector<Option> JobOptions();

// Its problem is valid, and then so is the job.
absl::StatusOr<v1::JobSpec> ReadSpec(const Arguments& arguments, const Problem& problem,
                                     v1::Label label);

}  // namespace qclift
