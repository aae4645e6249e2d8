#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "common/problem/families/convolutional.h"
#include "common/problem/plans.h"
#include "common/support/modular.h"
#include "common/support/random.h"
#include "worker/families/coupled/coupled_finders.h"
#include "worker/families/coupled/delay_space.h"
#include "worker/families/coupled/row_offsets.h"
#include "worker/finders/column_stack.h"

namespace qclift {
namespace {

// Reads the shifts of QC codes as integers, and keeps the reading of least memory.
class Unwrapper {
 public:
  Unwrapper(const Task& task, const Plan& plan, Budget& budget)
      : problem_(task.problem),
        plan_(plan),
        rows_(problem_.base.rows),
        budget_(budget),
        memory_(task.lift),
        residues_(problem_.base.columns),
        columns_(problem_.base.columns) {}

  const std::optional<ExponentMatrix>& best() const { return best_; }

  void Try(const ExponentMatrix& matrix) {
    lift_ = matrix.lift;
    for (const int unit : UnitsOf(lift_)) {
      if (2 * unit > lift_ || budget_.stop().raised()) break;
      for (int j = 0; j < matrix.columns; ++j) {
        for (int i = 0; i < rows_; ++i) {
          const int shift = matrix.at(i, j) - matrix.at(0, j) - matrix.at(i, 0) + matrix.at(0, 0);
          residues_[j][i] = static_cast<int16_t>(Mod(int64_t{unit} * shift, lift_));
        }
      }
      tries_left_ = kTries;
      while (memory_ > 0 && Read(1, RowOffsets(rows_, memory_))) memory_ = best_->lift - 1;
      budget_.Spend(30 * (1 + kTries - tries_left_));
    }
  }

 private:
  // For one multiplier. A memory near N allows countless readings.
  static constexpr int kTries = 2000;

  // These return whether the columns from `column` on have given a new best.
  bool Read(int column, const RowOffsets& offsets) {
    if (column < problem_.base.columns) return ReadEntry(column, 1, offsets, offsets.MostRises());
    if (!Passes()) return false;
    best_ = TightestMatrix(columns_, rows_);
    return true;
  }

  bool ReadEntry(int column, int row, const RowOffsets& offsets, const Rises& most) {
    Column& x = columns_[column];
    if (row == rows_) {
      RowOffsets with_it = offsets;
      with_it.Add(x);
      return --tries_left_ > 0 && Read(column + 1, with_it);
    }
    int least = -most[0][row];
    int highest = most[row][0];
    for (int i = 1; i < row; ++i) {
      least = std::max(least, x[i] - most[i][row]);
      highest = std::min(highest, x[i] + most[row][i]);
    }
    for (int entry = least + Mod(residues_[column][row] - least, lift_);
         entry <= highest && tries_left_ > 0; entry += lift_) {
      x[row] = static_cast<int16_t>(entry);
      if (ReadEntry(column, row + 1, offsets, most)) return true;
    }
    return false;
  }

  // A set over the integers need not be one mod N, where its variables or checks may coincide.
  bool Passes() {
    if (plan_.layers == 0 && problem_.distance <= 1) return true;
    constexpr int kCostOfATest = 100;
    tries_left_ -= kCostOfATest;
    const int modulus = FamilyOf(problem_).Modulus(problem_, memory_);
    std::vector<Column> reduced = columns_;
    for (Column& column : reduced) column = Reduced(column, modulus);
    return ColumnStack(problem_, plan_, modulus, budget_).TryToAdd(reduced, false);
  }

  const Problem& problem_;
  const Plan& plan_;
  const int rows_;
  Budget& budget_;
  int memory_;  // The most that would be news.
  int lift_ = 0;
  std::vector<Column> residues_;
  std::vector<Column> columns_;
  int tries_left_ = 0;
  std::optional<ExponentMatrix> best_;
};

// A column of random residues fits the memory with a chance of about m (M/N)^(m-1). Up to this N, a
// whole matrix does so under some multiplier often enough to be worth finding.
int LongestUsefulLift(const Base& base, int memory) {
  constexpr double kLeastChance = 0.01;
  const auto chance = [&](double lift) {
    const double of_a_column = base.rows * std::pow(memory / lift, base.rows - 1);
    return lift / 4 * std::pow(base.columns, base.rows - 1) *
           std::pow(of_a_column, base.columns - 1);
  };
  int lift = memory + 1;
  while (lift < std::min(kMaxLift, 6 * memory) && chance(lift + 1) >= kLeastChance) ++lift;
  return lift;
}

}  // namespace

absl::StatusOr<Finding> FindUnwrapped(const Task& task, Budget& budget) {
  QCLIFT_ASSIGN_OR_RETURN(const auto plan, PlanFor(task.problem));
  Task cyclic{Uncoupled(task.problem)};
  const int most = LongestUsefulLift(task.problem.base, task.lift);
  const int least = std::max(BestTheorem(cyclic.problem).least_lift, (3 * most) / 5);
  Unwrapper unwrapper(task, *plan, budget);
  Random random(task.seed);
  for (int64_t run = 1; least <= most && !unwrapper.best() && !budget.spent(); ++run) {
    constexpr int64_t kFewestSteps = 500'000;
    cyclic.lift = least + random.Below(most - least + 1);
    // An N that has had a code is likely to have more.
    for (bool found = true; found && !unwrapper.best() && !budget.spent();) {
      cyclic.seed = random.Bits();
      const int64_t steps = std::min(budget.left(), kFewestSteps * Luby(run));
      Budget slice(steps, budget.stop());
      QCLIFT_ASSIGN_OR_RETURN(const Finding finding, FindSymmetric(cyclic, slice));
      budget.Spend(steps - slice.left());
      found = finding.matrix.has_value();
      if (found) unwrapper.Try(*finding.matrix);
      found = found && random.Below(8) != 0;
    }
  }
  return Finding{.matrix = budget.stop().raised() ? std::nullopt : unwrapper.best()};
}

}  // namespace qclift
