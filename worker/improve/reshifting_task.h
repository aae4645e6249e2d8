#pragma once

#include <vector>

#include "common/harm/reshifting.h"
#include "proto/work/director.h"

namespace qclift {

// Reshift for each request, side by side. A run that has steps left after so many seconds gives its
// best so far, and one that came to nothing gives its request's code.
absl::StatusOr<std::vector<Code>> ReshiftAll(const std::vector<Reshifting>& requests,
                                             double seconds, Director& director,
                                             const StopFlag& stop);

}  // namespace qclift
