#include "worker/families/checked_trees.h"

#include <algorithm>
#include <utility>

#include "common/problem/checker.h"
#include "common/proof_checker/proof_checker.h"
#include "common/proof_checker/shift_cover.h"
#include "worker/families/coupled/delay_tree.h"
#include "worker/families/prelift/prelift_tree.h"
#include "worker/prover/column_tree.h"
#include "worker/prover/entry_tree.h"

namespace qclift {
namespace {

// Only a whole column has the same checks in every completion.
bool WholeColumnsFail(Problem problem, const ExponentMatrix& partial) {
  const Base base = problem.base;
  std::vector<int> whole;
  for (int j = 0; j < base.columns; ++j) {
    if (partial.Degree(j) == base.Degree(j)) whole.push_back(j);
  }
  ExponentMatrix matrix{partial.lift, base.rows, static_cast<int>(whole.size())};
  problem.base = {base.rows, matrix.columns};
  for (int layer = 0; layer < base.layers(); ++layer) {
    for (int i = 0; i < base.rows; ++i) {
      for (const int j : whole) {
        matrix.shifts.push_back(partial.at(i, j, layer));
        problem.base.entries.push_back(base.at(i, j, layer));
      }
    }
  }
  return !whole.empty() && FindViolation(problem, TannerGraph(matrix));
}

class ColumnTreeWithChecker final : public SearchTree {
 public:
  ColumnTreeWithChecker(const Problem& problem, int lift, ColumnPlans plans, FirstFailure& failure)
      : tree_(MakeColumnTree(problem, std::move(plans), lift, failure.stop, &hints_)),
        checker_(problem, lift),
        failure_(failure) {}

  Node Enter(int depth, int child) override {
    const Node node = tree_->Enter(depth, child);
    failure_.Note(checker_.Check(depth, child, hints_));
    if (std::ranges::count(hints_.branches, true, &NodeHints::Branch::is_child) != node.children ||
        hints_.is_solution != node.solution) {
      failure_.Note(absl::DataLossError("a node is not what the checker was told"));
    }
    return node;
  }

  ExponentMatrix Matrix() const override { return tree_->Matrix(); }

 private:
  NodeHints hints_;
  std::unique_ptr<SearchTree> tree_;
  ProofChecker checker_;
  FirstFailure& failure_;
};

std::unique_ptr<SearchTree> WatchedEntryTree(const Problem& problem, int lift,
                                             FirstFailure& failure) {
  return MakeEntryTree(
      problem, lift, failure.stop,
      [&failure, problem](const ExponentMatrix& matrix, bool for_a_cycle) {
        if (for_a_cycle ? !ShortestCycle(TannerGraph(matrix), problem.girth)
                        : !WholeColumnsFail(problem, matrix)) {
          failure.Note(absl::DataLossError("it gave up on a matrix that the checker passes"));
        }
      },
      [&failure, problem, lift](const ExponentMatrix& before, int row, int column, int layer,
                                std::span<const int> shifts) {
        failure.Note(
            problem.coupling == Coupling::kNone
                ? CheckShiftsCover(problem.base, before, row, column, shifts, layer)
                : CheckDelaysCover(problem.base, before, row, column, shifts, layer, lift));
      });
}

}  // namespace

TreeOrError CheckedColumnTree(const Problem& problem, int lift, FirstFailure& failure) {
  QCLIFT_ASSIGN_OR_RETURN(ColumnPlans plans, PlansFor(problem));
  return std::make_unique<ColumnTreeWithChecker>(problem, lift, std::move(plans), failure);
}

TreeOrError CheckedEntryTree(const Problem& problem, int lift, FirstFailure& failure) {
  return WatchedEntryTree(problem, lift, failure);
}

TreeOrError CheckedPreliftTree(const Problem& problem, int lift, FirstFailure& failure) {
  return MakePreliftTree(
      problem,
      [&failure, lift](const Problem& second) { return WatchedEntryTree(second, lift, failure); },
      [&failure, prelift = problem.prelift](std::span<const PreliftedEdge> edges,
                                            std::span<const int> images) {
        failure.Note(CheckImagesCover(edges, prelift, images));
      });
}

TreeOrError CheckedDelayTree(const Problem& problem, int memory, FirstFailure& failure) {
  auto watcher = [&failure, checker = DelayChecker(problem, memory)](
                     int depth, int child, const DelayNode& node) mutable {
    failure.Note(checker.Check(depth, child, node));
  };
  return MakeDelayTree(problem, memory, failure.stop, std::move(watcher));
}

}  // namespace qclift
