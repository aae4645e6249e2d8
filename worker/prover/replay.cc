#include "worker/prover/replay.h"

#include <algorithm>
#include <utility>

#include "common/problem/checker.h"
#include "common/proof_checker/proof_checker.h"
#include "common/proof_checker/shift_cover.h"
#include "worker/coupled/delay_tree.h"
#include "worker/prelift/prelift_tree.h"
#include "worker/prover/column_tree.h"
#include "worker/prover/entry_tree.h"

namespace qclift {
namespace {

// What the checkers refuse first. Raising the flag ends the walk.
struct FirstFailure {
  absl::Status status;
  StopFlag stop;

  void Note(const absl::Status& found) {
    status.Update(found);
    if (!status.ok()) stop.Raise();
  }
};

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

class CheckedColumnTree final : public SearchTree {
 public:
  CheckedColumnTree(const Problem& problem, int lift, ColumnPlans plans, FirstFailure& failure)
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

class CheckedReplay final : public Replay {
 public:
  CheckedReplay(const Problem& problem, int lift, const ColumnPlans& plans)
      : walk_(TreeFor(problem, lift, plans), failure_.stop) {}

  std::vector<Path> Cuts(int pieces) override { return walk_.Cuts({}, pieces); }

  absl::StatusOr<Walked> Run(const Stretch& stretch, uint64_t most_nodes) override {
    absl::StatusOr<Walked> walked =
        walk_.Run(stretch, Clock::time_point::max(), UINT64_MAX, most_nodes);
    QCLIFT_RETURN_IF_ERROR(Within("the search is unsound", failure_.status));
    return walked;
  }

 private:
  std::unique_ptr<SearchTree> TreeFor(const Problem& problem, int lift, const ColumnPlans& plans) {
    if (HasDelayTree(problem)) {
      auto watcher = [this, checker = DelayChecker(problem, lift)](int depth, int child,
                                                                   const DelayNode& node) mutable {
        failure_.Note(checker.Check(depth, child, node));
      };
      // It fails only where there is no plan.
      return MakeDelayTree(problem, lift, failure_.stop, std::move(watcher)).value();
    }
    if (problem.prelift > 1) {
      return MakePreliftTree(
          problem, [this, lift](const Problem& second) { return CheckedEntryTree(second, lift); },
          [this, prelift = problem.prelift](std::span<const PreliftedEdge> edges,
                                            std::span<const int> images) {
            failure_.Note(CheckImagesCover(edges, prelift, images));
          });
    }
    if (!problem.base.is_full()) return CheckedEntryTree(problem, lift);
    return std::make_unique<CheckedColumnTree>(problem, lift, plans, failure_);
  }

  std::unique_ptr<SearchTree> CheckedEntryTree(const Problem& problem, int lift) {
    return MakeEntryTree(
        problem, lift, failure_.stop,
        [this, problem](const ExponentMatrix& matrix, bool for_a_cycle) {
          if (for_a_cycle ? !ShortestCycle(TannerGraph(matrix), problem.girth)
                          : !WholeColumnsFail(problem, matrix)) {
            failure_.Note(absl::DataLossError("it gave up on a matrix that the checker passes"));
          }
        },
        [this, problem, lift](const ExponentMatrix& before, int row, int column, int layer,
                              std::span<const int> shifts) {
          failure_.Note(
              problem.coupling == Coupling::kNone
                  ? CheckShiftsCover(problem.base, before, row, column, shifts, layer)
                  : CheckDelaysCover(problem.base, before, row, column, shifts, layer, lift));
        });
  }

  FirstFailure failure_;
  TreeWalk walk_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Replay>> Replay::Make(const Problem& problem, int lift) {
  QCLIFT_ASSIGN_OR_RETURN(const ColumnPlans plans, PlansFor(problem));
  return std::make_unique<CheckedReplay>(problem, lift, plans);
}

}  // namespace qclift
