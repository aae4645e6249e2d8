#include "worker/prover/trees.h"

#include <utility>

#include "common/problem/stretch.h"
#include "worker/coupled/delay_tree.h"
#include "worker/prelift/prelift_tree.h"
#include "worker/prover/column_tree.h"
#include "worker/prover/entry_tree.h"

namespace qclift {

absl::StatusOr<std::unique_ptr<SearchTree>> MakeTree(const Problem& problem, int lift,
                                                     const StopFlag& stop) {
  QCLIFT_RETURN_IF_ERROR(ProverCovers(problem, lift));
  if (HasDelayTree(problem)) return MakeDelayTree(problem, lift, stop);
  if (problem.prelift > 1) {
    return MakePreliftTree(problem, [lift, &stop](const Problem& second) {
      return MakeEntryTree(second, lift, stop);
    });
  }
  if (!problem.base.is_full()) return MakeEntryTree(problem, lift, stop);
  QCLIFT_ASSIGN_OR_RETURN(ColumnPlans plans, PlansFor(problem));
  return MakeColumnTree(problem, std::move(plans), lift, stop);
}

}  // namespace qclift
