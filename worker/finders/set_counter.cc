#include "worker/finders/set_counter.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include <numeric>
#include "common/problem/plans.h"
#include "common/support/recent.h"
#include "worker/columns/layered_search.h"
#include "worker/entries/column_sets.h"
#include "worker/harm/harm_walk.h"

namespace qclift {
namespace {

// A small set usually brings many larger ones with it.
double ForbiddenWeightOf(const Task& task, int nodes) {
  const Problem& problem = task.problem;
  const int most = std::max(problem.target.MostNodes(),
                            problem.absorbing.empty() ? 0 : problem.absorbing.rbegin()->a);
  return std::pow(1.5, most - nodes) / task.lift;
}

double WeightOf(const Task& task, SetClass set_class) {
  const auto found = task.objective.classes.find(set_class);
  return found == task.objective.classes.end() ? 0 : found->second;
}

struct CountingPlan {
  Plan plan;
  std::vector<std::pair<SetClass, bool>> structures;  // With whether each is in the target.
};

// Structures with a member of the target inside are left out: that member is counted instead.
absl::StatusOr<std::shared_ptr<const CountingPlan>> CountingPlanFor(const Task& task) {
  static Recent<std::pair<Problem, Target>, CountingPlan> recent;
  QCLIFT_ASSIGN_OR_RETURN(const Problem problem, AsPlanned(task.problem));
  const Target counted = CountedSets(problem, task.objective);
  return recent.Get({problem, counted}, [&]() -> absl::StatusOr<CountingPlan> {
    const int degree = problem.base.rows;
    QCLIFT_ASSIGN_OR_RETURN(const auto catalogue, CatalogueOf(degree, problem.girth, counted));
    CountingPlan made;
    std::vector<SmallGraph> graphs;
    for (const CatalogueEntry& entry : catalogue->entries) {
      if (!entry.quasi_cyclic || TargetWithin(entry.graph, degree, problem.target) != 0) continue;
      graphs.push_back(entry.graph);
      made.structures.emplace_back(
          entry.set_class, InducesTarget(entry.graph, entry.graph.nodes(), degree, problem.target));
    }
    made.plan = MakeCountingPlan(graphs, degree, problem.base.columns, 8 * problem.base.columns);
    return made;
  });
}

class PlannedCounter final : public SetCounter {
 public:
  PlannedCounter(const Task& task, std::shared_ptr<const CountingPlan> plan, Budget& budget)
      : plan_(std::move(plan)),
        budget_(budget),
        test_(LayeredTest::Make(plan_->plan, task.lift, budget.stop())) {
    for (const auto& [set_class, in_target] : plan_->structures) {
      each_.push_back(
          {in_target ? ForbiddenWeightOf(task, set_class.a) : 0, WeightOf(task, set_class)});
    }
  }

  Scope scope() const override { return Scope::kAll; }

  std::optional<SetCost> Count(const ExponentMatrix& matrix, Entry /*entry*/,
                               double forbidden_weight, double limit) override {
    SetCost total;
    if (each_.empty()) return limit >= 0 ? std::optional(total) : std::nullopt;
    for (int j = 0; j < matrix.columns; ++j) {
      Column column{};
      for (int i = 0; i < matrix.rows; ++i) column[i] = static_cast<int16_t>(matrix.at(i, j));
      test_->SetLast(j, column);
    }
    const bool ended = limit >= 0 && test_->Count([&](int structure, int sets) {
      total.forbidden += sets * each_[structure].forbidden;
      total.cost += sets * each_[structure].cost;
      return (total.forbidden * forbidden_weight) + total.cost <= limit;
    });
    budget_.Spend(test_->TakeSteps() + (std::ssize(matrix.shifts) * matrix.rows *
                                        (matrix.columns + (matrix.lift / 16))));
    return ended ? std::optional(total) : std::nullopt;
  }

 private:
  std::shared_ptr<const CountingPlan> plan_;
  Budget& budget_;
  std::unique_ptr<LayeredTest> test_;
  std::vector<SetCost> each_;
};

class ColumnCounter final : public SetCounter {
 public:
  ColumnCounter(const Task& task, Budget& budget)
      : task_(task), counted_(CountedSets(task.problem, task.objective)), budget_(budget) {}

  Scope scope() const override { return counts_nothing() ? Scope::kAll : Scope::kColumn; }

  std::optional<SetCost> Count(const ExponentMatrix& matrix, Entry entry, double forbidden_weight,
                               double limit) override {
    SetCost total;
    const auto within = [&] { return (total.forbidden * forbidden_weight) + total.cost <= limit; };
    const bool excused = task_.problem.excuse_fixed && task_.problem.base.IsFixed(entry.column);
    const auto take = [&](const SetMet& set) {
      if (!excused && set.IsIn(task_.problem.target)) {
        total.forbidden += set.Share() * ForbiddenWeightOf(task_, set.set_class.a);
      }
      total.cost += set.Share() * WeightOf(task_, set.set_class);
      return within();
    };
    budget_.Spend(VisitSetsThrough(matrix, entry.column, task_.problem.girth, counted_,
                                   budget_.stop(), take));
    const auto take_absorbing = [&](const SetMet& set) {
      total.forbidden += set.Share() * ForbiddenWeightOf(task_, set.set_class.a);
      return within();
    };
    if (!excused && within()) {
      budget_.Spend(
          VisitAbsorbingSets(matrix, entry.column, task_.problem, budget_.stop(), take_absorbing));
    }
    return within() && !budget_.stop().raised() ? std::optional(total) : std::nullopt;
  }

  // Each set is counted at the last of its columns. The fixed ones come first, so that a set which
  // is counted at one of them lies wholly in them.
  std::optional<SetCost> CountAll(const ExponentMatrix& whole) override {
    SetCost total;
    ExponentMatrix matrix = whole;
    std::vector<int> columns(counts_nothing() ? 0 : matrix.columns);
    std::iota(columns.rbegin(), columns.rend(), 0);
    std::ranges::stable_partition(columns, [&](int j) { return !task_.problem.base.IsFixed(j); });
    for (const int column : columns) {
      const std::optional<SetCost> through = Count(matrix, {0, column}, 0, INFINITY);
      if (!through) return std::nullopt;
      total.forbidden += through->forbidden;
      total.cost += through->cost;
      for (size_t index = column; index < matrix.shifts.size(); index += matrix.columns) {
        matrix.shifts[index] = ExponentMatrix::kZeroBlock;
      }
    }
    return total;
  }

 private:
  bool counts_nothing() const { return counted_.empty() && task_.problem.absorbing.empty(); }

  const Task& task_;
  Target counted_;
  Budget& budget_;
};

class HarmCounter final : public SetCounter {
 public:
  HarmCounter(const HarmObjective& objective, int girth, Budget& budget)
      : objective_(objective),
        girth_(girth),
        budget_(budget),
        walk_(objective.code, objective.harm, objective.reach),
        each_(objective.weight * objective.code.lift) {}

  Scope scope() const override { return Scope::kEntry; }

  std::optional<SetCost> Count(const ExponentMatrix& matrix, Entry entry,
                               double /*forbidden_weight*/, double limit) override {
    const std::vector<Circulant>& sorted = objective_.code.circulants;
    const auto block =
        std::ranges::equal_range(sorted, std::pair(entry.row, entry.column), {},
                                 [](Circulant c) { return std::pair(c.row, c.column); });
    // Two equal circulants would cancel.
    if (limit < 0 ||
        std::ranges::count(block.begin() + 1, block.end(), matrix.at(entry.row, entry.column),
                           &Circulant::shift) > 0) {
      return std::nullopt;
    }
    Load(matrix);
    const auto circulant = static_cast<int>(block.begin() - sorted.begin());
    // The annealer sees only one circulant of each block, and so not every 4-cycle.
    if (girth_ > 4 && !std::isinf(limit) && walk_.IsOnFourCycle(circulant)) return std::nullopt;
    SetCost total;
    const bool ended = Run(circulant, [&](const auto& set) {
      return (total.cost += each_ * set.harm / set.uses) <= limit;
    });
    return ended || std::isinf(limit) ? std::optional(total) : std::nullopt;
  }

  std::optional<SetCost> CountAll(const ExponentMatrix& matrix) override {
    Load(matrix);
    SetCost total;
    for (int k = 0; k < std::ssize(walk_.circulants()); ++k) {
      if (budget_.stop().raised()) return std::nullopt;
      Run(k, [&](const auto& set) {
        total.cost += each_ * set.harm / set.even_edges;
        return true;
      });
    }
    return total;
  }

 private:
  void Load(const ExponentMatrix& matrix) {
    const std::vector<Circulant>& now = walk_.circulants();
    for (int k = 0; k < std::ssize(now); ++k) {
      const auto [row, column, shift] = now[k];
      if (k > 0 && now[k - 1].row == row && now[k - 1].column == column) continue;
      if (shift != matrix.at(row, column)) walk_.SetShift(k, matrix.at(row, column));
    }
    budget_.Spend(std::ssize(now));
  }

  bool Run(int circulant, const HarmWalk::Taker& take) {
    const bool ended = walk_.Run(circulant, objective_.most_steps, take);
    budget_.Spend(walk_.steps());
    return ended;
  }

  const HarmObjective& objective_;
  int girth_;
  Budget& budget_;
  HarmWalk walk_;
  double each_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<SetCounter>> SetCounter::Make(const Task& task, Budget& budget) {
  if (task.harm) return std::make_unique<HarmCounter>(*task.harm, task.problem.girth, budget);
  if (!task.problem.base.is_full()) return std::make_unique<ColumnCounter>(task, budget);
  QCLIFT_ASSIGN_OR_RETURN(auto plan, CountingPlanFor(task));
  return std::make_unique<PlannedCounter>(task, std::move(plan), budget);
}

}  // namespace qclift
