// The exhaustive search on a protograph: a node at depth d has d of its free entries set.
//
// It uses three symmetries, and only where the base has them. The free shifts of a block increase.
// Offsets to rows and columns make some entries zero (see Slot). If every fixed shift is zero, a
// unit multiplier makes the first nonzero entry a divisor of N. A coupled code has only the first.
// A shift is dropped for a short cycle, or for a forbidden set or word among whole columns: that
// has the same checks in every completion.
#pragma once

#include <functional>
#include <memory>
#include <span>

#include "common/problem/problem.h"
#include "common/support/stop.h"
#include "worker/prover/search_tree.h"

namespace qclift {

// Is shown each partial matrix that the tree gives up on, and whether that is for a short cycle.
using PruningWatcher = std::function<void(const ExponentMatrix& matrix, bool for_a_cycle)>;
// Is shown, for each entry that the tree comes to, every shift that it keeps or shows to the other.
using SplitWatcher = std::function<void(const ExponentMatrix& before, int row, int column,
                                        int layer, std::span<const int> shifts)>;

// Within ProverCovers. The flag outlives the tree. The watchers see matrices as Embedded gives
// them.
std::unique_ptr<SearchTree> MakeEntryTree(const Problem& problem, int lift, const StopFlag& stop,
                                          PruningWatcher watcher = nullptr,
                                          SplitWatcher split_watcher = nullptr);

}  // namespace qclift
