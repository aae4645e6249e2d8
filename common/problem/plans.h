#pragma once

#include <cstdint>
#include <memory>

#include "common/problem/problem.h"
#include "common/structure/plan.h"

namespace qclift {

// On a fully connected base each absorbing set is a LETS. This is the same problem with their
// structures in its target, which is how the search takes it. A protograph's stays as it is.
absl::StatusOr<Problem> AsPlanned(const Problem& problem);

// The plan of the layered test for a valid problem. It depends on nothing but the problem. A
// protograph's is empty. Thread-safe; recent plans are remembered.
absl::StatusOr<std::shared_ptr<const Plan>> PlanFor(const Problem& problem);

// That plan without its rare steps. The prover follows it at the inner nodes of its tree.
absl::StatusOr<std::shared_ptr<const Plan>> QuickPlanFor(const Problem& problem);

// Equal for two builds only if the prover's trees of this problem are the same in both. The plan
// shapes a tree, so two spellings of one problem may differ in it too.
absl::StatusOr<uint64_t> TreeSignature(const Problem& problem);

}  // namespace qclift
