// The exhaustive search for a fully connected coupled code, or for taps. The root's children are
// the diameters of DelaySpace, and each further level adds a column, in the candidates' order.
#pragma once

#include <functional>
#include <memory>

#include "common/proof_checker/delay_checker.h"
#include "common/support/stop.h"
#include "worker/prover/search_tree.h"

namespace qclift {

// Is shown each node that is entered.
using DelayWatcher = std::function<void(int depth, int child, const DelayNode& node)>;

// Within ProverCovers. The flag outlives the tree.
absl::StatusOr<std::unique_ptr<SearchTree>> MakeDelayTree(const Problem& problem, int memory,
                                                          const StopFlag& stop,
                                                          DelayWatcher watcher = nullptr);

}  // namespace qclift
