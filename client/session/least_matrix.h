// Where `certify` gets the matrix of its claim.
#pragma once

#include <string>

#include "client/cli/command.h"
#include "common/problem/problem.h"
#include "common/support/stop.h"

namespace qclift {

// By a search on the store or the server that the arguments name. Fails as cancelled if that ends
// without a proven minimum. `seconds` may be infinite.
absl::StatusOr<ExponentMatrix> SearchLeastMatrix(const Arguments& arguments, const Problem& problem,
                                                 double seconds);

// Reads the file of --matrix, and refuses a code that does not solve the problem.
absl::StatusOr<ExponentMatrix> ReadSolution(const Arguments& arguments, const Problem& problem,
                                            const StopFlag& stop);

}  // namespace qclift
