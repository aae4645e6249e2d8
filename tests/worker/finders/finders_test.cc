#include <gtest/gtest.h>

#include <array>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "common/code/components.h"
#include "common/problem/checker.h"
#include "common/problem/plans.h"
#include "common/support/instruction_set.h"
#include "tests/support/in_place.h"
#include "tests/support/oracles.h"
#include "worker/finders/finder.h"
#include "worker/finders/orbit_search.h"
#include "worker/finders/product_search.h"

namespace qclift {
namespace {

Finding FindWith(decltype(&Anneal) finder, const Task& task, int64_t steps) {
  Budget budget(steps, StopFlag::Never());
  return finder(task, budget).value();
}

TEST(Finders, GiveOnlySolutionsAndTheSameEachTime) {
  Random random(1);
  std::vector<std::pair<Problem, int>> cases = {
      {ProblemOf(2, 4, 12), 20},          {ProblemOf(3, 5, 8, {{8, 3}}), 36},
      {ProblemOf(3, 4, 10), 49},          {ProblemOf(3, 3, 12), 64},
      {ProblemOf(4, 6, 6, {{6, 5}}), 24}, {ProblemOf(5, 5, 8), 60},
      {ProblemOf(6, 6, 6), 12},           {ProblemOf(3, 3, 6), 2}};
  for (int i = 0; i < 30; ++i) {
    cases.push_back({{RandomProtograph(12, random), 8, {.ranges = {{6, 1}}}}, 25});
  }
  for (const auto finder : {Backtrack, FindSymmetric, Anneal, GrowEdges}) {
    int found = 0;
    for (const auto& [problem, lift] : cases) {
      if (finder == FindSymmetric && !problem.base.is_full()) continue;
      const Task task{problem, lift, random.Bits()};
      const std::optional<ExponentMatrix> matrix = FindWith(finder, task, 2'000'000).matrix;
      EXPECT_EQ(matrix, FindWith(finder, task, 2'000'000).matrix);
      if (!matrix) continue;
      ++found;
      EXPECT_TRUE(CheckShape(problem.base, *matrix).ok());
      EXPECT_FALSE(FindViolation(TannerGraph(*matrix), problem.girth, problem.target))
          << problem.Describe();
    }
    EXPECT_GE(found, 7);
  }
}

TEST(Finders, PreferConnectedLifts) {
  for (uint64_t seed = 0; seed < 30; ++seed) {
    for (const auto finder : {Backtrack, FindSymmetric, Anneal, GrowEdges}) {
      EXPECT_EQ(
          ComponentsOf(CodeOf(*FindWith(finder, {ProblemOf(2, 2, 6), 12, seed}, 1'000'000).matrix)),
          1);
    }
  }
}

// With four rows the last few candidates are too rare to be drawn, and have to be listed.
TEST(OrbitSearch, BacktracksEvenWithLittlePatience) {
  const Task task{ProblemOf(4, 12, 8), 50};
  Budget budget(100'000'000, StopFlag::Never());
  Finding finding;
  const auto plan = PlanFor(task.problem).value();
  OrbitSearch search(task, *plan, budget, finding);
  const Symmetry none(4, task.lift);
  Random random(3);
  int backtracked = 0;
  for (int run = 0; run < 20; ++run) backtracked += search.Run(none, 250, random).times > 1 ? 1 : 0;
  EXPECT_GE(backtracked, 10);
}

TEST(OrbitSearch, BeamFindsCodesNearTheLeastLifting) {
  const Task task{ProblemOf(3, 9, 8), 35};
  const auto plan = PlanFor(task.problem).value();
  Random random(4);
  int found = 0;
  for (int runs = 0; runs < 40;) {
    Budget budget(100'000'000, StopFlag::Never());
    Finding finding;
    OrbitSearch search(task, *plan, budget, finding);
    const Symmetry symmetry = Symmetry::Named(random.Bits(), 3, task.lift, 2);
    if (!search.UsesBeam(symmetry)) continue;
    ++runs;
    if (!search.Run(symmetry, 2000, random).solved) continue;
    ++found;
    EXPECT_EQ(finding.matrix->columns, 9);
    EXPECT_FALSE(FindViolation(TannerGraph(*finding.matrix), 8, {}));
  }
  EXPECT_GE(found, 25);
}

// Composite N give rules on multiples of the candidate, and multipliers at random have no symmetry.
TEST(ProductSearch, FindsAListJustWhenThereIsOne) {
  Random random(5);
  std::array<int, 2> outcomes{};
  for (int round = 0; round < 150; ++round) {
    const int girth = 8 + (2 * (round % 3));
    const int lift = 8 + random.Below(girth == 8 ? 12 : 6 * girth);
    ProductForm form{.fixes_columns = random.Below(2) == 0, .fixed = {0, 1}, .size = 3};
    while (std::ssize(form.fixed) < 3 + (round % 2)) form.fixed.push_back(random.Below(lift));
    bool exists = false;
    for (int third = 0; third < lift && !exists; ++third) {
      ExponentMatrix matrix{lift, 3, static_cast<int>(form.fixed.size())};
      for (const int x : {0, 1, third}) {
        for (const int r : form.fixed) matrix.shifts.push_back(r * x % lift);
      }
      exists = !FindViolation(TannerGraph(matrix), girth, {});
    }
    Budget budget(100'000'000, StopFlag::Never());
    Finding finding;
    const SumPlan plan(ProductRules(form.fixed, girth, lift));
    ProductSearch(lift, budget, finding).Run(form, plan, 100'000, random);
    ASSERT_EQ(finding.matrix.has_value(), exists) << round;
    EXPECT_TRUE(!exists || !FindViolation(TannerGraph(*finding.matrix), girth, {})) << round;
    ++outcomes[exists ? 1 : 0];
  }
  EXPECT_GT(std::min(outcomes[0], outcomes[1]), 30);
}

// The lifts cross the edges of words and of vectors.
TEST(SumTables, AllowWhatTheCheckerPasses) {
  Random random(6);
  int allowed = 0;
  for (const std::string& instructions : InstructionSets()) {
    UseInstructionSet(instructions);
    for (const int lift : {63, 64, 65, 128, 511, 512, 513, 1030}) {
      const int girth = 8 + (2 * random.Below(3));
      const std::vector<int> rows = {0, 1, 2 + random.Below(lift - 2)};
      const SumPlan plan(ProductRules(rows, girth, lift));
      Budget budget(0, StopFlag::Never());
      SumTables tables(lift, budget);
      tables.Start(plan, 6);
      tables.Push(random.Below(lift));
      for (int draw = 0; draw < 40; ++draw) {
        if (tables.list().size() == 6) tables.KeepFirst(1 + random.Below(5));
        std::vector<int> columns = tables.list();
        const int value = columns.emplace_back(random.Below(lift));
        ExponentMatrix matrix{lift, 3, static_cast<int>(columns.size())};
        for (const int r : rows) {
          for (const int x : columns) matrix.shifts.push_back(r * x % lift);
        }
        ASSERT_EQ(tables.Allows(value), !FindViolation(TannerGraph(matrix), girth, {})) << lift;
        if (!tables.Allows(value)) continue;
        const int most = tables.CountAllowedAfter(value);
        const int other = random.Below(lift);
        const bool may_follow = tables.AllowsAfter(value, other);
        tables.Push(value);
        EXPECT_LE(tables.CountAllowed(), most);
        EXPECT_TRUE(may_follow || !tables.Allows(other));
        ++allowed;
      }
    }
  }
  UseInstructionSet("");
  EXPECT_GT(allowed, 40);
}

// Composite N give short orbits, and long runs let any error in the differences add up.
TEST(Anneal, KeepsExactCounts) {
  Random random(2);
  const Objective objective{{{{4, 4}, 1.5}, {{5, 3}, 7}, {{6, 4}, 1}, {{6, 2}, 2}, {{4, 2}, 3}},
                            {{8, 0.25}, {10, 0.125}}};
  int weighed = 0;
  for (int round = 0; round < 30; ++round) {
    Problem problem = ProblemOf(3, 4, 6, {{4, 0}});
    if (round % 2 == 0) problem.base = RandomProtograph(16, random);
    const Finding finding =
        FindWith(Anneal, {problem, 6 + random.Below(9), random.Bits(), {}, objective}, 1'000'000);
    if (!finding.matrix) continue;
    Analysis analysis = AnalysisOf(CodeOf(*finding.matrix), {10, {{.ranges = {{6, 4}}}}});
    double cost = 0;
    for (const auto& [set_class, weight] : objective.classes) {
      cost += weight * static_cast<double>(analysis.census->classes[set_class].sets);
    }
    for (const CycleCount& cycles : analysis.cycles) {
      if (cycles.length > 6) {
        cost += objective.cycles.at(cycles.length) * static_cast<double>(cycles.count);
      }
    }
    EXPECT_NEAR(finding.cost, cost, 1e-4) << round;
    weighed += cost > 0 ? 1 : 0;
  }
  EXPECT_GT(weighed, 15);
}

}  // namespace
}  // namespace qclift
