#pragma once

#include "common/analysis/census.h"
#include "worker/analysis/stage.h"

namespace qclift {

// TakeCensus as a task. The request's puncturing is the code's, and it has no limit on steps. Fails
// as cancelled if it is stopped.
absl::StatusOr<Census> TakeCensus(const Code& code, const CensusRequest& request,
                                  const Stage& stage);

}  // namespace qclift
