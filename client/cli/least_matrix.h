// Where `certify` gets the matrix of its claim.
#pragma once

#include <string>

#include "client/api/session.h"
#include "client/cli/command.h"
#include "common/problem/problem.h"
#include "common/support/stop.h"

namespace qclift {

// By a search. Fails as cancelled if that ends without a proven minimum. `seconds` may be infinite.
absl::StatusOr<ExponentMatrix> SearchLeastMatrix(Session& session, const Problem& problem,
                                                 double seconds);

// Reads the file of --matrix, and refuses a code that does not solve the problem.
absl::StatusOr<ExponentMatrix> ReadSolution(const Arguments& arguments, const Problem& problem,
                                            const StopFlag& stop);

}  // namespace qclift
