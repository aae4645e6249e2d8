// How a worker searches a problem of any family: by its tree, its checked tree or a finder.
#pragma once

#include "common/problem/plans.h"
#include "common/support/stop.h"
#include "worker/families/checked_trees.h"
#include "worker/finders/finder.h"

namespace qclift {

// The prover's tree for any valid problem. The flag outlives it. Fails past ProverCovers.
TreeOrError MakeTree(const Problem& problem, int lift, const StopFlag& stop);
// The same tree, with the checkers looking at every pruning. It is within ProverCovers.
TreeOrError MakeCheckedTree(const Problem& problem, int lift, FirstFailure& failure);

// Runs the method on a problem of any family that lists it.
absl::StatusOr<Finding> Find(Finder finder, const Task& task, Budget& budget);

}  // namespace qclift
