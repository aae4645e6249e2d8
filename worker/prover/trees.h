#pragma once

#include <memory>

#include "common/problem/plans.h"
#include "common/support/stop.h"
#include "worker/prover/search_tree.h"

namespace qclift {

// The prover's tree for any valid problem. The flag outlives it. Fails past ProverCovers.
absl::StatusOr<std::unique_ptr<SearchTree>> MakeTree(const Problem& problem, int lift,
                                                     const StopFlag& stop);

}  // namespace qclift
