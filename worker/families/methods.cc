#include "worker/families/methods.h"

#include <utility>

#include "common/problem/stretch.h"
#include "worker/families/coupled/coupled_finders.h"
#include "worker/families/coupled/delay_tree.h"
#include "worker/families/prelift/prelift_finder.h"
#include "worker/families/prelift/prelift_tree.h"
#include "worker/prover/column_tree.h"
#include "worker/prover/entry_tree.h"

namespace qclift {
namespace {

TreeOrError PlainColumnTree(const Problem& problem, int lift, const StopFlag& stop) {
  QCLIFT_ASSIGN_OR_RETURN(ColumnPlans plans, PlansFor(problem));
  return MakeColumnTree(problem, std::move(plans), lift, stop);
}

TreeOrError PlainEntryTree(const Problem& problem, int lift, const StopFlag& stop) {
  return MakeEntryTree(problem, lift, stop);
}

TreeOrError PlainPreliftTree(const Problem& problem, int lift, const StopFlag& stop) {
  return MakePreliftTree(
      problem, [lift, &stop](const Problem& second) { return MakeEntryTree(second, lift, stop); });
}

TreeOrError PlainDelayTree(const Problem& problem, int memory, const StopFlag& stop) {
  return MakeDelayTree(problem, memory, stop);
}

struct FamilyMethods {
  const Family& family;
  TreeOrError (&tree)(const Problem&, int, const StopFlag&);
  TreeOrError (&checked_tree)(const Problem&, int, FirstFailure&);
  absl::StatusOr<Finding> (&find)(Finder, const Task&, Budget&);
};

absl::StatusOr<const FamilyMethods*> MethodsFor(const Problem& problem) {
  static const FamilyMethods table[] = {
      {FullyConnectedFamily(), PlainColumnTree, CheckedColumnTree, FindCyclic},
      {ProtographFamily(), PlainEntryTree, CheckedEntryTree, FindCyclic},
      {PreliftedFamily(), PlainPreliftTree, CheckedPreliftTree, FindPrelifted},
      {CoupledFamily(true), PlainDelayTree, CheckedDelayTree, FindCoupled},
      {CoupledFamily(false), PlainEntryTree, CheckedEntryTree, FindCoupledByEntries},
      {DoublyOrthogonalFamily(), PlainDelayTree, CheckedDelayTree, FindCoupled}};
  for (const FamilyMethods& methods : table) {
    if (&methods.family == &FamilyOf(problem)) return &methods;
  }
  return absl::UnimplementedError("this worker has no methods for that family");
}

}  // namespace

TreeOrError MakeTree(const Problem& problem, int lift, const StopFlag& stop) {
  QCLIFT_RETURN_IF_ERROR(ProverCovers(problem, lift));
  QCLIFT_ASSIGN_OR_RETURN(const FamilyMethods* methods, MethodsFor(problem));
  return methods->tree(problem, lift, stop);
}

TreeOrError MakeCheckedTree(const Problem& problem, int lift, FirstFailure& failure) {
  QCLIFT_ASSIGN_OR_RETURN(const FamilyMethods* methods, MethodsFor(problem));
  return methods->checked_tree(problem, lift, failure);
}

absl::StatusOr<Finding> Find(Finder finder, const Task& task, Budget& budget) {
  QCLIFT_ASSIGN_OR_RETURN(const FamilyMethods* methods, MethodsFor(task.problem));
  return methods->find(finder, task, budget);
}

}  // namespace qclift
