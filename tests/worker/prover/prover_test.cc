#include <algorithm>
#include <functional>
#include <map>
#include <thread>
#include <utility>
#include <vector>

#include <gtest/gtest.h>
#include <array>
#include <set>
#include <tuple>

#include "common/code/matrix_class.h"
#include "common/problem/checker.h"
#include "common/problem/family.h"
#include "common/problem/plans.h"
#include "common/proof_checker/proof_checker.h"
#include "common/support/instruction_set.h"
#include "tests/support/oracles.h"
#include "worker/families/methods.h"
#include "worker/families/replay.h"
#include "worker/families/self_test.h"
#include "worker/prover/column_space.h"
#include "worker/prover/column_tree.h"
#include "worker/prover/tree_walk.h"

namespace qclift {
namespace {

struct Prover {
  Prover(const Problem& problem, int lift) : walk(MakeTree(problem, lift, stop).value(), stop) {}

  StopFlag stop;

  TreeWalk walk;
};

Walked Exhaust(const Problem& problem, int lift) {
  return Prover(problem, lift).walk.Run({}).value();
}

TEST(Prover, OrbitSizesAddUpToTheCountWithoutSymmetry) {
  const std::vector<std::pair<Problem, std::vector<int>>> cases = {
      {ProblemOf(2, 2, 12), {2, 3, 8}},
      {ProblemOf(2, 5, 10), {20, 21, 23}},
      {ProblemOf(3, 3, 6), {3, 4, 8, 12}},
      {ProblemOf(3, 3, 10), {19, 20}},
      {ProblemOf(3, 3, 12), {31}},
      {ProblemOf(3, 6, 6), {6, 7, 8}},
      {ProblemOf(3, 4, 8), {8, 9, 12}},
      {ProblemOf(3, 5, 8), {13}},
      {ProblemOf(3, 5, 6, {{5, 2}}), {9, 10}},
      {ProblemOf(3, 4, 8, {{8, 3}}), {14, 15, 16}},
      {{{3, 4}, 6, {.classes = {{6, 2}, {5, 3}}}}, {7, 8, 9}},
      {ProblemOf(4, 2, 10), {13, 14}},
      {ProblemOf(4, 3, 8), {9}},
      {ProblemOf(4, 4, 6, {{5, 5}}), {5, 6}},
      {ProblemOf(5, 3, 6), {5}},
      {ProblemOf(6, 2, 6), {6}}};
  for (const auto& [problem, lifts] : cases) {
    int64_t in_all = 0;
    for (const int lift : lifts) {
      int64_t plain = 0;
      ForEverySolution(problem, lift, [&](const ExponentMatrix&) { ++plain; });
      std::map<std::vector<int>, int64_t> sizes;
      for (const ExponentMatrix& matrix : Exhaust(problem, lift).solutions) {
        sizes[ClassOf(matrix).representative.shifts] = ClassOf(matrix).size;
      }
      int64_t from_orbits = 0;
      for (const auto& [representative, size] : sizes) from_orbits += size;
      EXPECT_EQ(from_orbits, plain) << problem.Describe() << " at " << lift;
      in_all += plain;
    }
    EXPECT_GT(in_all, 0) << problem.Describe();
  }
}

// Many rows give long lists, which the filter takes in runs.
TEST(Prover, MeetsEveryClassOfTwoColumnsOnManyRows) {
  for (const auto [rows, girth, lift] : {std::array{6, 6, 12}, {5, 6, 20}, {5, 10, 24}}) {
    const Problem problem = ProblemOf(rows, 2, girth);
    const ColumnSpace space(rows, lift);
    uint64_t classes = 0;
    for (int orbit = 0; orbit < space.orbits(); ++orbit) {
      const std::array<Column, 2> columns = {Column{}, space[space.Representative(orbit)]};
      classes += FindViolation(TannerGraph(MatrixOf(columns, rows, lift)), girth, {}) ? 0 : 1;
    }
    EXPECT_EQ(Exhaust(problem, lift).tally.solutions, classes) << problem.Describe();
  }
  EXPECT_FALSE(
      Prover(ProblemOf(6, 3, 8), 18).walk.Run({}, Clock::time_point::max(), 1)->solutions.empty());
}

TEST(Prover, FindsNothingBelowATheorem) {
  for (int rows = 2; rows <= 4; ++rows) {
    for (int columns = 2; columns <= 10 - rows; ++columns) {
      for (int girth = 6; girth <= (rows * columns <= 15 ? 12 : 8); girth += 2) {
        const Problem problem = ProblemOf(rows, columns, girth);
        for (int lift = 1; lift < BestTheorem(problem).least_lift; ++lift) {
          ASSERT_EQ(Exhaust(problem, lift).tally.solutions, 0)
              << problem.Describe() << " at " << lift;
        }
      }
    }
  }
}

TEST(Prover, FindsCodesWhileCandidatesAreTooManyForAGraph) {
  const Problem problem = ProblemOf(4, 7, 6, {{5, 5}});
  const Walked walked = Prover(problem, 25).walk.Run({}, Clock::time_point::max(), 1).value();
  ASSERT_EQ(walked.solutions.size(), 1);
  EXPECT_FALSE(FindViolation(TannerGraph(walked.solutions[0]), 6, problem.target));
}

std::vector<std::pair<Problem, int>> MidSizedTrees() {
  return {{ProblemOf(3, 7, 8), 22},
          {ProblemOf(3, 6, 8, {{6, 3}}), 24},
          {ProblemOf(4, 6, 6, {{6, 5}}), 11},
          {ProblemOf(3, 4, 10), 41},
          {ProblemOf(4, 7, 6), 9},
          {ProblemOf(3, 4, 6, {{8, 2}}), 13}};
}

TEST(Prover, SplittingAtRandomChangesNoResult) {
  Random random(1);
  for (const auto& [problem, lift] : MidSizedTrees()) {
    std::vector<Stretch> open = {{}};
    Prover first(problem, lift);
    Prover second(problem, lift);
    Tally tally;
    int units = 0;
    for (; !open.empty(); ++units) {
      random.Shuffle(open);
      const Stretch stretch = open.back();
      open.pop_back();
      TreeWalk& walk = (random.Below(2) == 0 ? first : second).walk;
      const Walked walked =
          walk.Run(stretch, units < 150 ? Clock::now() : Clock::time_point::max()).value();
      tally += walked.tally;
      if (!walked.rest) continue;
      Path from = *walked.rest;
      walk.EstimateSeconds({from, stretch.to}, Clock::now(), random);
      for (const Path& cut : walk.Cuts({from, stretch.to}, 1 + random.Below(4))) {
        ASSERT_TRUE(from < cut && stretch.EndsAfter(cut));
        open.push_back({std::exchange(from, cut), cut});
      }
      open.push_back({from, stretch.to});
    }
    EXPECT_GT(units, 20);
    EXPECT_EQ(tally, Exhaust(problem, lift).tally) << problem.Describe();
  }
}

TEST(Prover, StoppingAtAnyMomentLosesNothing) {
  const Problem problem = ProblemOf(3, 6, 8, {{6, 3}});
  Prover prover(problem, 24);
  Tally tally;
  for (std::optional<Path> from = Path(); from;) {
    prover.stop.Lower();
    const std::jthread stopper([&] {
      std::this_thread::sleep_for(std::chrono::microseconds(500));
      prover.stop.Raise();
    });
    const Walked walked = prover.walk.Run({*from, {}}).value();
    tally += walked.tally;
    from = walked.rest;
  }
  EXPECT_EQ(tally, Exhaust(problem, 24).tally);
}

TEST(Prover, RefusesAPathThatIsNotInTheTree) {
  EXPECT_FALSE(Prover(ProblemOf(3, 5, 8), 13).walk.Run({{0, 9999}, {}}).ok());
}

TEST(Prover, EveryInstructionSetWalksTheSameTree) {
  for (const auto& [problem, lift] : MidSizedTrees()) {
    const Tally best = Exhaust(problem, lift).tally;
    for (const std::string& name : InstructionSets()) {
      UseInstructionSet(name);
      EXPECT_EQ(Exhaust(problem, lift).tally, best) << name;
    }
    UseInstructionSet("");
  }
}

TEST(ProofChecker, AcceptsTheProver) {
  std::vector<std::pair<Problem, int>> cases = MidSizedTrees();
  cases.insert(cases.end(), {{ProblemOf(2, 2, 12), 8},
                             {ProblemOf(2, 5, 10), 21},
                             {ProblemOf(3, 2, 6, {{4, 4}}), 6},
                             {ProblemOf(3, 3, 8, {{6, 4}}), 12},
                             {ProblemOf(3, 4, 12), 60},
                             {ProblemOf(5, 4, 6, {{4, 8}}), 6},
                             {ProblemOf(3, 3, 6), 1},
                             {ProblemOf(3, 5, 8, {{10, 3}}), 24}});
  Random random(2);
  for (int i = 0; i < 20; ++i) {
    cases.push_back({{RandomProtograph(9, random), 6, {.ranges = {{5, 2}}}}, 5});
  }
  for (const auto& [problem, lift] : cases) {
    const absl::StatusOr<Walked> walked = Replay::Make(problem, lift).value()->Run({});
    ASSERT_TRUE(walked.ok()) << problem.Describe() << ": " << walked.status();
    if (problem.base.is_full()) {
      EXPECT_EQ(walked->tally, Exhaust(problem, lift).tally);
    }
  }
}

// Returns whether the checker accepts the whole tree, when `spoil` alters the hints.
bool Accepts(const Problem& problem, int lift,
             const std::function<void(int depth, NodeHints&)>& spoil) {
  NodeHints hints;
  const auto plans = PlansFor(problem).value();
  const auto tree = MakeColumnTree(problem, plans, lift, StopFlag::Never(), &hints);
  ProofChecker checker(problem, lift);
  const std::function<bool(int, int)> visit = [&](int depth, int child) {
    tree->Enter(depth, child);
    spoil(depth, hints);
    if (!checker.Check(depth, child, hints).ok()) return false;
    const auto children = std::ranges::count(hints.branches, true, &NodeHints::Branch::is_child);
    for (int next = 0; next < children; ++next) {
      if (!visit(depth + 1, next)) return false;
    }
    return true;
  };
  return visit(0, 0);
}

TEST(ProofChecker, RejectsEachKindOfFault) {
  const Problem problem = ProblemOf(3, 6, 8, {{6, 3}});
  EXPECT_TRUE(Accepts(problem, 24, [](int, NodeHints&) {}));
  for (int at = 0; at < 5; ++at) {
    EXPECT_FALSE(Accepts(problem, 24, [&](int depth, NodeHints& hints) {
      if (depth == at) hints.branches.resize(hints.branches.size() / 2);
    })) << at;
  }
  EXPECT_FALSE(Accepts(problem, 24, [](int, NodeHints& hints) { hints.sets.clear(); }));
  EXPECT_FALSE(Accepts(problem, 24, [](int, NodeHints& hints) { hints.is_solution = false; }));
  EXPECT_FALSE(Accepts(problem, 24, [](int, NodeHints& hints) {
    if (!hints.sets.empty()) ++hints.sets[0][0].offset;
  }));
}

// If this fails, a tree has changed: raise kEngineVersion or kColumnTreeVersion, and put the new
// values here.
TEST(Prover, TreesAreThoseOfTheEngineVersion) {
  Tally tally;
  for (const auto& [problem, lift] : MidSizedTrees()) tally += Exhaust(problem, lift).tally;
  EXPECT_EQ(kEngineVersion, 2);
  EXPECT_EQ(MeasureEngineSignature(), kEngineSignature);
  EXPECT_EQ(tally.digest, 12600781638370316907U);
}

// Only six columns or more reach the sieve of differences. The last graph starts at depth 3.
TEST(Prover, SoAreTheTreesAtGirthTenOnEveryInstructionSet) {
  const std::vector<std::tuple<Problem, int, Stretch, uint64_t>> cases = {
      {ProblemOf(3, 6, 10), 130, {{3, 0}, {3, 1}}, 3341},
      {ProblemOf(3, 7, 10), 255, {{1, 0, 29309}, {1, 0, 29310}}, 157}};
  for (const std::string& name : InstructionSets()) {
    UseInstructionSet(name);
    Tally all;
    for (const auto& [problem, lift, stretch, solutions] : cases) {
      const Tally tally = Prover(problem, lift).walk.Run(stretch, Clock::time_point::max())->tally;
      EXPECT_EQ(tally.solutions, solutions) << name;
      all += tally;
    }
    EXPECT_EQ(all.nodes, 9132U + 606U) << name;
    EXPECT_EQ(all.digest, 13749852138526901662U) << name;
  }
  UseInstructionSet("");
}

TEST(ProofChecker, AReplayGoesOnFromWhereItsDeadlineEndedIt) {
  for (const auto& [problem, lift] : std::initializer_list<std::pair<Problem, int>>{
           {ProblemOf(3, 6, 8), 17},
           {{.base = {2, 3}, .girth = 8, .prelift = 2}, 2},
           {{.base = {3, 4}, .girth = 8, .coupling = Coupling::kTimeInvariant}, 3}}) {
    Tally sum;
    int slices = 0;
    for (std::optional<Path> rest = Path(); rest; ++slices) {
      const Walked walked =
          Replay::Make(problem, lift).value()->Run({*rest}, UINT64_MAX, Clock::now()).value();
      sum += walked.tally;
      rest = walked.rest;
    }
    EXPECT_GT(slices, 1) << problem.Describe();
    EXPECT_EQ(sum, Replay::Make(problem, lift).value()->Run({}).value().tally)
        << problem.Describe();
  }
}

// The proof checker knows nothing of sums, and finds each cycle by itself.
TEST(Prover, TheSieveOfDifferencesLosesNoCode) {
  const std::vector<std::tuple<Problem, int, Stretch>> cases = {
      {ProblemOf(3, 5, 10), 75, {{0, 0}, {0, 8}}},
      {ProblemOf(3, 5, 10), 132, {{40, 300}, {40, 304}}},
      {ProblemOf(3, 6, 10), 125, {{6, 900}, {6, 901}}},
      {ProblemOf(3, 5, 12), 250, {{60, 100}, {60, 102}}}};
  for (const auto& [problem, lift, stretch] : cases) {
    const absl::StatusOr<Walked> walked = Replay::Make(problem, lift).value()->Run(stretch);
    ASSERT_TRUE(walked.ok()) << problem.Describe() << ": " << walked.status();
    EXPECT_GT(walked->tally.solutions, 0) << problem.Describe() << " at " << lift;
  }
}

// These plans have rare steps. Inner nodes miss their sets, and the leaves must find them.
// The numbers of classes are those of ForEverySolution, which takes a minute to find them.
TEST(Prover, RareSetsAreFoundAtTheLeaves) {
  const std::vector<std::tuple<Problem, int, size_t>> cases = {
      {ProblemOf(3, 4, 8, {{10, 3}}), 21, 2},
      {ProblemOf(3, 4, 6, {{9, 2}}), 14, 18},
      {ProblemOf(4, 4, 6, {{7, 5}}), 9, 18}};
  for (const auto& [problem, lift, classes] : cases) {
    EXPECT_NE(QuickPlanFor(problem).value()->signature, PlanFor(problem).value()->signature)
        << problem.Describe();
    const Walked walked = Replay::Make(problem, lift).value()->Run({}).value();
    std::set<std::vector<int>> met;
    for (const ExponentMatrix& matrix : walked.solutions) {
      met.insert(ClassOf(matrix).representative.shifts);
    }
    EXPECT_EQ(met.size(), classes) << problem.Describe();
  }
}

}  // namespace
}  // namespace qclift
