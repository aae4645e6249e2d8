// Walks stretches of a problem's tree again, with the checkers looking at every pruning.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "common/problem/plans.h"
#include "worker/families/checked_trees.h"
#include "worker/prover/tree_walk.h"

namespace qclift {

class Replay {
 public:
  // The problem is valid and within ProverCovers.
  static absl::StatusOr<std::unique_ptr<Replay>> Make(const Problem& problem, int lift);

  // Fails with DataLoss at the first node that the checkers do not accept. If it ends at that many
  // nodes or at the deadline, Walked::rest says where to go on.
  absl::StatusOr<Walked> Run(const Stretch& stretch, uint64_t most_nodes = UINT64_MAX,
                             Clock::time_point deadline = Clock::time_point::max());
  // Of the whole tree, as TreeWalk::Cuts.
  std::vector<Path> Cuts(int pieces) { return walk_->Cuts({}, pieces); }

 private:
  Replay() = default;

  FirstFailure failure_;
  std::optional<TreeWalk> walk_;  // Its tree refers to failure_.
};

}  // namespace qclift
