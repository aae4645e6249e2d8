// One candidate for `qclift improve`: new shifts for a code, annealed for the least harm.
#pragma once

#include "common/harm/reshifting.h"
#include "worker/finders/finder.h"

namespace qclift {

// The request is valid. Only shifts in its free columns change, and a code without 4-cycles gets
// none. If it is stopped, it gives the best so far.
absl::StatusOr<Code> Reshift(const Reshifting& request, const StopFlag& stop);

}  // namespace qclift
