// Walks stretches of a problem's tree again, with the checkers looking at every pruning.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "common/problem/plans.h"
#include "worker/prover/tree_walk.h"

namespace qclift {

class Replay {
 public:
  // The problem is valid and within ProverCovers.
  static absl::StatusOr<std::unique_ptr<Replay>> Make(const Problem& problem, int lift);
  virtual ~Replay() = default;

  // Fails with DataLoss at the first node that the checkers do not accept.
  virtual absl::StatusOr<Walked> Run(const Stretch& stretch, uint64_t most_nodes = UINT64_MAX) = 0;
  // Of the whole tree, as TreeWalk::Cuts.
  virtual std::vector<Path> Cuts(int pieces) = 0;
};

}  // namespace qclift
