#pragma once

#include "common/analysis/census.h"
#include "proto/work/director.h"

namespace qclift {

// TakeCensus as a task. The request's puncturing is the code's, and it has no limit on steps. Fails
// as cancelled if it is stopped.
absl::StatusOr<Census> TakeCensus(const Code& code, const CensusRequest& request,
                                  Director& director, const StopFlag& stop);

}  // namespace qclift
