// The prover's trees, with the checkers looking at every pruning. Each has the same nodes as the
// plain tree. The problem is valid and within ProverCovers, and `failure` outlives the tree.
#pragma once

#include <memory>

#include "common/problem/problem.h"
#include "common/support/stop.h"
#include "worker/prover/search_tree.h"

namespace qclift {

// What the checkers refuse first. Its flag is the tree's, so a refusal ends the walk.
struct FirstFailure {
  absl::Status status;
  StopFlag stop;

  void Note(const absl::Status& found) {
    status.Update(found);
    if (!status.ok()) stop.Raise();
  }
};

using TreeOrError = absl::StatusOr<std::unique_ptr<SearchTree>>;

TreeOrError CheckedColumnTree(const Problem& problem, int lift, FirstFailure& failure);
TreeOrError CheckedEntryTree(const Problem& problem, int lift, FirstFailure& failure);
TreeOrError CheckedPreliftTree(const Problem& problem, int lift, FirstFailure& failure);
TreeOrError CheckedDelayTree(const Problem& problem, int memory, FirstFailure& failure);

}  // namespace qclift
