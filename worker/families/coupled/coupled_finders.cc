#include "worker/families/coupled/coupled_finders.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>
#include <vector>

#include "common/problem/families/convolutional.h"
#include "common/problem/stretch.h"
#include "common/support/random.h"
#include "worker/families/coupled/delay_space.h"
#include "worker/families/coupled/row_offsets.h"

namespace qclift {
namespace {

// Randomised backtracking in the prover's space, with restarts.
class DelaySearch {
 public:
  DelaySearch(DelaySpace& space, uint64_t seed, Budget& budget)
      : space_(space), budget_(budget), random_(seed), candidates_(space.columns() + 1) {}

  bool Run() {
    const DelaySpace::Columns diameters = space_.Diameters();
    budget_.Spend(std::ssize(diameters));
    for (int64_t run = 1; !diameters.empty() && !budget_.spent(); ++run) {
      // Nearly all solutions have a diameter near the widest.
      const double share = std::pow(random_.Fraction(), 4);
      const auto index = static_cast<size_t>(share * static_cast<double>(diameters.size()));
      if (!space_.Start(diameters[index], candidates_[2])) continue;
      constexpr int64_t kLeastPatience = 2000;
      patience_ = (kLeastPatience + std::ssize(candidates_[2])) * Luby(run);
      if (Complete(2)) return !budget_.stop().raised();
    }
    return false;
  }

 private:
  bool Complete(int size) {
    if (size == space_.columns()) return true;
    const std::span<Column> list = candidates_[size];
    for (int next = 0; size + std::ssize(list) - next >= space_.columns(); ++next) {
      if (--patience_ < 0 || budget_.spent()) return false;
      // The list runs from the outside in, and tight solutions have most columns near the outside.
      const double share = std::pow(random_.Fraction(), 2);
      const auto pick =
          list.begin() + next + static_cast<int>(share * static_cast<double>(list.size() - next));
      std::rotate(list.begin() + next, pick, pick + 1);
      space_.Add(size, list[next], list.subspan(next + 1), candidates_[size + 1]);
      if (Complete(size + 1)) return true;
    }
    return false;
  }

  DelaySpace& space_;
  Budget& budget_;
  Random random_;
  std::vector<DelaySpace::Columns> candidates_;  // For the first so many columns.
  int64_t patience_ = 0;
};

// A matrix of a fully connected base gets the best offsets. Any other stays as it is.
ExponentMatrix AtLeastMemory(const Base& base, ExponentMatrix matrix) {
  matrix.lift = std::max(1, std::ranges::max(matrix.shifts));
  if (!base.is_full()) return matrix;
  std::vector<Column> columns(matrix.columns);
  for (int j = 0; j < matrix.columns; ++j) {
    for (int i = 0; i < matrix.rows; ++i) {
      columns[j][i] = static_cast<int16_t>(matrix.at(i, j) - matrix.at(0, j) - matrix.at(i, 0) +
                                           matrix.at(0, 0));
    }
  }
  return TightestMatrix(columns, matrix.rows);
}

// Past this, listing the candidates takes longer than a short unit.
bool HasFewColumns(const Task& task) {
  constexpr double kMost = 300'000;
  return ProverCovers(task.problem, task.lift).ok() &&
         std::pow(2.0 * task.lift, task.problem.base.rows - 1) <= kMost;
}

}  // namespace

absl::StatusOr<Finding> FindCoupledByEntries(Finder finder, const Task& task, Budget& budget) {
  Task cyclic = task;
  cyclic.problem = Uncoupled(task.problem);
  cyclic.lift = FamilyOf(task.problem).Modulus(task.problem, task.lift);
  cyclic.choices = task.lift + 1;
  if (finder == Finder::kBacktrack) cyclic.problem.base = AsProtograph(cyclic.problem.base);
  QCLIFT_ASSIGN_OR_RETURN(Finding finding, FindCyclic(finder, cyclic, budget));
  if (finding.matrix) finding.matrix = AtLeastMemory(task.problem.base, *std::move(finding.matrix));
  return finding;
}

absl::StatusOr<Finding> FindCoupled(Finder finder, const Task& task, Budget& budget) {
  if (finder == Finder::kSymmetric) return FindUnwrapped(task, budget);
  if (finder != Finder::kBacktrack || !HasFewColumns(task)) {
    return FindCoupledByEntries(finder, task, budget);
  }
  QCLIFT_ASSIGN_OR_RETURN(const auto space, DelaySpace::Make(task.problem, task.lift, budget));
  Finding finding;
  if (DelaySearch(*space, task.seed, budget).Run()) finding.matrix = space->Matrix();
  return finding;
}

}  // namespace qclift
