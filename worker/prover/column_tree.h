// The exhaustive search on a fully connected base: a node at depth d is a set of d + 1 columns.
//
// The first three columns are those of a branch of TripleOrder. After that, a node holds the
// candidates that may still join it: as a plain list while they are very many, and then as a
// CandidateGraph. A candidate or an edge is only ever dropped for one of four reasons: a short
// cycle, a forbidden set or word, an earlier branch that covers it, or too few candidates beside
// it.
#pragma once

#include <memory>

#include "common/problem/plans.h"
#include "common/proof_checker/node_hints.h"
#include "common/support/stop.h"
#include "worker/prover/search_tree.h"

namespace qclift {

struct ColumnPlans {
  std::shared_ptr<const Plan> whole;
  std::shared_ptr<const Plan> quick;
};

absl::StatusOr<ColumnPlans> PlansFor(const Problem& problem);

// Within ProverCovers. The plans are the problem's, and the flag outlives the tree.
// If there are hints, entering a node fills them in. The tree is the same with them and without.
std::unique_ptr<SearchTree> MakeColumnTree(const Problem& problem, ColumnPlans plans, int lift,
                                           const StopFlag& stop, NodeHints* hints = nullptr);

}  // namespace qclift
