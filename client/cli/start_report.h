// Before and after, for `search --start` and `search --minimize`.
#pragma once

#include "client/cli/command.h"
#include "qclift/v1/search.pb.h"

namespace qclift {

// Whether the job annealed from a matrix or for a cost, and ended with a matrix.
bool HasBeforeAndAfter(const v1::JobUpdate& update);

// Prints its outcome, then its matrix beside that of --start or else of --base, and warns of
// whatever has become worse.
absl::Status PresentBeforeAndAfter(const v1::JobUpdate& update, const Arguments& arguments);

}  // namespace qclift
