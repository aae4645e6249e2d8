// The audit's checkers must notice when the trees of the further families leave something out.

#include <gtest/gtest.h>

#include <functional>
#include <utility>
#include <vector>

#include "common/problem/family.h"
#include "common/proof_checker/delay_checker.h"
#include "common/proof_checker/shift_cover.h"
#include "worker/families/coupled/delay_tree.h"
#include "worker/families/methods.h"
#include "worker/prover/tree_walk.h"

namespace qclift {
namespace {

// Whether a checker objects to the nodes at that depth, once they are tampered with.
bool Objects(const Problem& problem, int memory, int at_depth,
             const std::function<void(DelayNode&)>& tamper) {
  DelayChecker checker(problem, memory);
  bool objects = false;
  const auto watcher = [&](int depth, int child, const DelayNode& node) {
    if (depth == at_depth) {
      DelayNode changed = node;
      tamper(changed);
      objects |= !checker.Check(depth, child, changed).ok();
    }
    EXPECT_TRUE(checker.Check(depth, child, node).ok());
  };
  const StopFlag& never = StopFlag::Never();
  EXPECT_TRUE(TreeWalk(MakeDelayTree(problem, memory, never, watcher).value(), never).Run({}).ok());
  return objects;
}

TEST(DelayChecker, MissesNothingThatIsLeftOut) {
  const Problem coupled{.base = {3, 5}, .girth = 8, .coupling = Coupling::kTimeInvariant};
  for (const auto& [problem, memory] : {std::pair(coupled, 5), {TapsProblem(5, true), 23}}) {
    for (int depth = 0; depth < 4; ++depth) {
      EXPECT_FALSE(Objects(problem, memory, depth, [](DelayNode&) {}));
      EXPECT_TRUE(Objects(problem, memory, depth, [](DelayNode& node) {
        if (!node.children.empty()) node.children.erase(node.children.begin());
      }));
      EXPECT_TRUE(Objects(problem, memory, depth, [](DelayNode& node) { node = {}; }));
    }
    EXPECT_TRUE(Objects(problem, memory, 4, [](DelayNode& node) { node.is_solution = false; }));
  }
}

// If this fails, a tree has changed, and open ledgers of the old one must not go on in it.
TEST(FamilyTrees, StayAsTheyAre) {
  const std::vector<std::pair<Problem, int>> cases = {
      {{.base = {3, 5}, .girth = 8, .coupling = Coupling::kTimeInvariant}, 5},
      {TapsProblem(5, true), 23},
      {{.base = {2, 3}, .girth = 12, .prelift = 2}, 4},
      {{.base = {1, 2, std::vector(6, Base::kFree)}}, 13}};
  const StopFlag& never = StopFlag::Never();
  Tally tally;
  for (const auto& [problem, size] : cases) {
    tally += TreeWalk(MakeTree(problem, size, never).value(), never).Run({})->tally;
  }
  EXPECT_EQ(tally.digest, 9275468754511711161U);
}

TEST(ImagesCover, OnlyABridgeBetweenIdentitiesMayBeFixed) {
  const std::vector<int> one = {0};
  std::vector<PreliftedEdge> edges = {{0, 0, {0, 1}}, {0, 1, {0, 1}}, {1, 0, {0, 1}}, {1, 2, {}}};
  EXPECT_TRUE(CheckImagesCover(edges, 2, one).ok());
  EXPECT_FALSE(CheckImagesCover(edges, 2, {}).ok());
  edges.back().column = 1;
  EXPECT_FALSE(CheckImagesCover(edges, 2, one).ok());
  EXPECT_TRUE(CheckImagesCover(edges, 2, std::vector{1, 0}).ok());
  edges.back().column = 2;
  edges[0].images = {1, 0};
  EXPECT_FALSE(CheckImagesCover(edges, 2, one).ok());
}

TEST(ShiftsCover, TheShiftsOfABlockIncreaseAndBindTheUnits) {
  const Base base = Base::OfEdges(1, 1, {3});
  const auto covers = [&](std::vector<int> partial, int layer, const std::vector<int>& shifts) {
    return CheckShiftsCover(base, {7, 1, 1, std::move(partial)}, 0, 0, shifts, layer).ok();
  };
  EXPECT_TRUE(covers({-1, -1, -1}, 0, {0}));
  EXPECT_FALSE(covers({-1, -1, -1}, 0, {3}));
  EXPECT_TRUE(covers({0, -1, -1}, 1, {1}));
  EXPECT_FALSE(covers({0, -1, -1}, 1, {6}));
  EXPECT_TRUE(covers({0, 3, -1}, 2, {4, 5, 6}));
  EXPECT_FALSE(covers({0, 3, -1}, 2, {4, 5}));
}

}  // namespace
}  // namespace qclift
