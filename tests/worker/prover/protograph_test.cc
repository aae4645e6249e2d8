#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>

#include "common/analysis/cycles.h"
#include "common/problem/checker.h"
#include "common/problem/family.h"
#include "common/problem/identity.h"
#include "tests/support/oracles.h"
#include "worker/entries/partial_lift.h"
#include "worker/prover/entry_tree.h"
#include "worker/prover/tree_walk.h"

namespace qclift {
namespace {

TEST(PartialLift, CountsTheCyclesThatEachShiftWouldClose) {
  Random random(1);
  Crew crew;
  int64_t seen = 0;
  for (int round = 0; round < 40; ++round) {
    ExponentMatrix matrix = RandomMatrixOfGirth(3, 4, 8 + random.Below(12), 6, random);
    PartialLift partial(3, matrix.columns, matrix.lift);
    matrix.at(1, 1) = -1;
    for (int i = 0; i < 3; ++i) {
      for (int j = 0; j < matrix.columns; ++j) partial.Set({i, j}, matrix.at(i, j));
    }
    const auto without = *CountCycles(CodeOf(matrix), 10, crew);
    StopFlag stopped;
    stopped.Raise();
    EXPECT_LT(partial.Survey({1, 1}, 10, stopped), partial.Survey({1, 1}, 10));
    partial.Survey({1, 1}, 10);
    for (int& shift = ++matrix.at(1, 1); shift < matrix.lift; ++shift) {
      const auto with = *CountCycles(CodeOf(matrix), 10, crew);
      for (size_t i = 0; i < (with[0].count > 0 ? 2 : with.size()); ++i) {
        ASSERT_NEAR(partial.Cycles(with[i].length, shift) * matrix.lift,
                    static_cast<double>(with[i].count - without[i].count), 1e-6);
        seen += with[i].count;
      }
    }
  }
  EXPECT_GT(seen, 10000);
}

bool HasSolution(const Problem& problem, ExponentMatrix& matrix, size_t next) {
  if (next == matrix.shifts.size()) {
    return !FindViolation(TannerGraph(matrix), problem.girth, problem.target);
  }
  const int entry = problem.base.entries[next];
  for (int shift = 0; shift < (entry == Base::kFree ? matrix.lift : 1); ++shift) {
    matrix.shifts[next] = entry == Base::kFree ? shift : (entry < 0 ? entry : entry % matrix.lift);
    if (HasSolution(problem, matrix, next + 1)) return true;
  }
  return false;
}

TEST(EntryTree, AgreesWithBruteForce) {
  Random random(2);
  std::array<int, 2> outcomes{};
  for (int round = 0; round < 1500; ++round) {
    Problem problem{RandomProtograph(5, random), 6 + (2 * random.Below(2))};
    if (round % 2 == 0) problem.target.classes = {{4 + random.Below(3), random.Below(3)}, {5, 3}};
    const int lift = 2 + random.Below(5);
    auto matrix = ExponentMatrix::Filled(lift, problem.base.rows, problem.base.columns, 0);
    const bool exists = HasSolution(problem, matrix, 0);
    const Walked walked =
        TreeWalk(MakeEntryTree(problem, lift, StopFlag::Never()), StopFlag::Never())
            .Run({})
            .value();
    ASSERT_EQ(!walked.solutions.empty(), exists) << round;
    ASSERT_TRUE(!exists || lift >= BestTheorem(problem).least_lift) << round;
    for (const ExponentMatrix& solution : walked.solutions) {
      ASSERT_TRUE(CheckShape(problem.base, solution).ok());
      ASSERT_FALSE(FindViolation(TannerGraph(solution), problem.girth, problem.target));
    }
    ++outcomes[exists ? 1 : 0];
  }
  EXPECT_GT(std::ranges::min(outcomes), 200);
}

// With every entry free it must agree with the column tree, whose minima are known.
TEST(EntryTree, FindsKnownMinimaOfFullBases) {
  for (const auto& [problem, least] :
       {std::pair(ProblemOf(3, 5, 8), 13), {ProblemOf(3, 5, 6, {{5, 2}}), 10}}) {
    for (int lift = 5; lift <= least; ++lift) {
      TreeWalk walk(MakeEntryTree(problem, lift, StopFlag::Never()), StopFlag::Never());
      EXPECT_EQ(walk.Run({}, Clock::time_point::max(), 1).value().tally.solutions,
                lift == least ? 1 : 0);
    }
  }
}

TEST(Identity, RelatesAProtographOnlyToItself) {
  const Base base{2, 3, {-2, -2, 0, -2, -1, 5}};
  const auto identity = [](const Problem& problem) { return IdentityOf(problem).value(); };
  const Identity range = identity({base, 8, {.ranges = {{4, 1}}}});
  EXPECT_EQ(range.Key(), identity({base, 8, {.classes = {{4, 0}, {4, 1}}}}).Key());
  EXPECT_TRUE(Implies(range, identity({base, 8, {.classes = {{4, 1}}}})));
  EXPECT_FALSE(Implies(range, identity({base, 6, {.classes = {{5, 1}}}})));
  EXPECT_FALSE(Implies(range, identity(ProblemOf(2, 3, 6))));
  EXPECT_FALSE(Implies(identity(ProblemOf(2, 3, 8)), identity({base, 6})));
}

}  // namespace
}  // namespace qclift
