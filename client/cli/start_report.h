// Before and after, for `search --start` and `search --minimize`.
#pragma once

#include <string>

#include "client/cli/command.h"
#include "common/support/stop.h"
#include "qclift/v1/search.pb.h"

namespace qclift {

// Whether the job annealed from a matrix or for a cost, and ended with a matrix.
bool HasBeforeAndAfter(const v1::JobUpdate& update);

// These give its outcome, then its matrix beside that of --start or else of --base, and warn of
// whatever has become worse. After a stop they take less time.
absl::Status PrintBeforeAndAfter(const v1::JobUpdate& update, const Arguments& arguments,
                                 const StopFlag& stop);
absl::StatusOr<std::string> BeforeAndAfterJson(const v1::JobUpdate& update,
                                               const Arguments& arguments, const StopFlag& stop);

}  // namespace qclift
