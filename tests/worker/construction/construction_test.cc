#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <set>
#include <vector>

#include "common/analysis/census.h"
#include "common/analysis/cycles.h"
#include "common/analysis/edge_girths.h"
#include "common/checker/shortest_cycle.h"
#include "tests/support/in_place.h"
#include "tests/support/oracles.h"
#include "worker/construction/edge_annealer.h"
#include "worker/construction/prune.h"

namespace qclift {
namespace {

constexpr double kNoHurry = 1e6;

int64_t CyclesOfLength(const Code& code, int length) {
  Crew crew;
  return CountCycles(code, length, crew)->back().count;
}

Blueprint RandomBlueprint(Random& random) {
  const int length = 8 + random.Below(random.Below(2) == 0 ? 20 : 150);
  const char* const degrees[] = {"2", "3", "3", "4", "2:0.5,3:0.3,5:0.2", "1:0.1,3:0.9"};
  return {.degrees = ParseDegrees(degrees[random.Below(6)], length).value(),
          .checks = std::max(5, (length / 4) + random.Below(length * 2 / 3)),
          .even_checks = random.Below(2) == 0};
}

void ExpectDegrees(const Blueprint& blueprint, const Code& code) {
  EXPECT_EQ(std::ranges::adjacent_find(code.circulants), code.circulants.end());
  const TannerGraph graph(code);
  for (int v = 0; v < graph.variables(); ++v) EXPECT_EQ(graph.Degree(v), blueprint.degrees[v]);
  for (int check = 0; check < graph.checks(); ++check) {
    const auto off =
        std::abs((std::ssize(graph.VariablesOf(check)) * graph.checks()) - graph.edges());
    EXPECT_LE(off, graph.checks() - (blueprint.even_checks ? 1 : 0));
  }
}

// Growth and annealing keep their own counts, which the analysis knows nothing of.
TEST(Construction, KeepsDegreesGirthAndCountsRight) {
  Random random(1);
  std::set<int> girths;
  for (int round = 0; round < 120; ++round) {
    const Blueprint blueprint = RandomBlueprint(random);
    ASSERT_TRUE(Validate(blueprint).ok());
    const Grown grown = *GrowEdges(blueprint, round % 2 == 0 ? Growth::kPeg : Growth::kRandPeg, 10,
                                   round, StopFlag::Never());
    ExpectDegrees(blueprint, grown.graph.ToCode());
    EXPECT_GE(GirthOf(TannerGraph(grown.graph.ToCode())).value_or(INT_MAX), grown.girth);
    EdgeAnnealer annealer(blueprint, grown, round, StopFlag::Never());
    ASSERT_TRUE(annealer.Count().ok());
    const Score start = annealer.Best().score;
    ASSERT_TRUE(!annealer.Anneal(10, After(kNoHurry)) || annealer.Count().ok());
    const auto& [best, score] = annealer.Best();
    EXPECT_FALSE(start.IsBetterThan(score));
    const Code code = best.graph.ToCode();
    ExpectDegrees(blueprint, code);
    EXPECT_FALSE(WhyGirthIsImpossible(blueprint, score.girth));
    if (score.girth == 32) continue;
    EXPECT_EQ(GirthOf(TannerGraph(code)), score.girth);
    EXPECT_EQ(CyclesOfLength(code, score.girth), score.cycles);
    girths.insert(score.girth);
  }
  EXPECT_TRUE(std::ranges::includes(girths, std::set{4, 6, 8, 10, 12}));
}

TEST(Construction, KeepsItsCountsOfSetsRight) {
  for (int round = 0; round < 3; ++round) {
    const Blueprint blueprint{.degrees = ParseDegrees(round < 2 ? "3" : "2:0.3,3:0.7", 40).value(),
                              .checks = 20,
                              .even_checks = round % 2 == 0,
                              .girth = 6,
                              .target = {.ranges = {{5, 3}}},
                              .objective = {{{{4, 4}, 2}}, {{6, 0.5}, {8, 0.25}}}};
    EdgeAnnealer annealer(blueprint,
                          *GrowEdges(blueprint, Growth::kPeg, 6, round, StopFlag::Never()), round,
                          StopFlag::Never());
    ASSERT_TRUE(annealer.Count().ok());
    const Score start = annealer.Best().score;
    annealer.Anneal(10, After(kNoHurry));
    const auto& [best, score] = annealer.Best();
    EXPECT_TRUE(score.IsBetterThan(start));
    const Code code = best.graph.ToCode();
    Crew crew;
    Census census = TakeCensus(TannerGraph(code), {blueprint.CountedSets()}, crew).value();
    int64_t forbidden = 0;
    for (const auto& [set_class, count] : census.classes) {
      forbidden += set_class.b <= 3 ? count.sets : 0;
    }
    EXPECT_EQ(score.forbidden, forbidden);
    EXPECT_EQ(4 * score.cost, (8 * census.classes[{4, 4}].sets) + (2 * CyclesOfLength(code, 6)) +
                                  CyclesOfLength(code, 8));
  }
}

// Sariduman's thesis, table 4.1, has 238 as its best. The steps are counted, so this is repeatable.
TEST(Construction, AnnealingBeatsThePublishedCount) {
  const Blueprint blueprint{.degrees = std::vector(504, 3), .checks = 252, .girth = 8};
  EdgeAnnealer annealer(blueprint, *GrowEdges(blueprint, Growth::kPeg, 8, 1, StopFlag::Never()), 1,
                        StopFlag::Never());
  ASSERT_TRUE(annealer.Count().ok());
  annealer.Anneal(1000, After(kNoHurry));
  const Code code = annealer.Best().grown.graph.ToCode();
  EXPECT_EQ(GirthOf(TannerGraph(code)), 8);
  EXPECT_LT(CyclesOfLength(code, 8), 238);
}

// So it makes no light codeword of them, which would raise the error floor.
TEST(Construction, AnnealingLeavesTheLowDegreesAsTheyGrew) {
  const Blueprint blueprint{.degrees = ParseDegrees("2:0.45,3:0.35,8:0.2", 1008).value(),
                            .checks = 504};
  const auto low_degrees = [&](const EditableGraph& graph) {
    Code code = graph.ToCode();
    std::erase_if(code.circulants,
                  [&](const Circulant& one) { return blueprint.degrees[one.column] > 3; });
    return code.circulants;
  };
  const Grown grown = *GrowEdges(blueprint, Growth::kPeg, 4, 1, StopFlag::Never());
  EdgeAnnealer annealer(blueprint, grown, 1, StopFlag::Never());
  ASSERT_TRUE(annealer.Count().ok());
  const int64_t cycles = annealer.Best().score.cycles;
  annealer.Anneal(20, After(kNoHurry));
  EXPECT_LT(annealer.Best().score.cycles, cycles);
  EXPECT_TRUE(low_degrees(annealer.Best().grown.graph) == low_degrees(grown.graph));
}

// A girth that is out of reach lets every edge move.
TEST(Construction, AnnealingClosesNoShortCycleOfDegreeTwo) {
  const Blueprint blueprint{
      .degrees = ParseDegrees("2:0.45,3:0.35,8:0.2", 200).value(), .checks = 100, .girth = 8};
  EdgeAnnealer annealer(blueprint, *GrowEdges(blueprint, Growth::kPeg, 4, 1, StopFlag::Never()), 1,
                        StopFlag::Never());
  ASSERT_TRUE(annealer.Count().ok());
  annealer.Anneal(100, After(kNoHurry));
  Code code = annealer.Best().grown.graph.ToCode();
  std::erase_if(code.circulants,
                [&](const Circulant& one) { return blueprint.degrees[one.column] > 2; });
  EXPECT_GE(GirthOf(TannerGraph(code)).value_or(INT_MAX), 32);
}

// The Fano plane, and the Tutte-Coxeter graph, meet the bounds exactly.
TEST(Construction, CallsNoGirthImpossibleThatIsPossible) {
  EXPECT_FALSE(WhyGirthIsImpossible({std::vector(7, 3), 7}, 6));
  EXPECT_TRUE(WhyGirthIsImpossible({std::vector(8, 3), 7}, 6));
  EXPECT_FALSE(WhyGirthIsImpossible({std::vector(15, 3), 15}, 8));
  EXPECT_TRUE(WhyGirthIsImpossible({std::vector(14, 3), 14}, 8));
}

TEST(Prune, ReachesTheGirthAndRemovesOnlyWhatItSays) {
  Random random(4);
  size_t removed = 0;
  for (int round = 0; round < 60; ++round) {
    Code code = RandomCode(30, random);
    code.name = "mine";
    code.punctured.assign(code.block_columns, false);
    code.punctured[0] = true;
    const int girth = 6 + (2 * (round % 3));
    Crew one;
    Crew three(3);
    const Pruned pruned = Prune(code, girth, 1, one).value();
    EXPECT_EQ(Prune(code, girth, 1, three).value().code, pruned.code);
    EXPECT_EQ(pruned.code.name, code.name);
    EXPECT_EQ(pruned.code.sent(), code.sent());
    const TannerGraph before(code);
    const TannerGraph after(pruned.code);
    EXPECT_GE(GirthOf(after).value_or(INT_MAX), girth);
    for (int v = 0; v < before.variables(); ++v) {
      std::vector<int> checks(after.ChecksOf(v).begin(), after.ChecksOf(v).end());
      EXPECT_EQ(checks.empty(), before.Degree(v) == 0);
      for (const RemovedEdge& edge : pruned.removed) {
        if (edge.variable == v) checks.push_back(edge.check);
      }
      EXPECT_TRUE(std::ranges::is_permutation(checks, before.ChecksOf(v)));
    }
    removed += pruned.removed.size();
  }
  EXPECT_GT(removed, 200);
}

TEST(EdgeGirths, AreTheFirstLengthsWithACycleThroughTheEdge) {
  constexpr int kLongest = 10;
  Random random(5);
  std::set<int> seen;
  for (int round = 0; round < 80; ++round) {
    const Code code = RandomCode(20, random);
    Crew crew;
    const std::vector<int> girths = EdgeGirthsOf(code);
    const std::vector<CycleCount> cycles = *CountCycles(code, kLongest, crew);
    for (size_t i = 0; i < girths.size(); ++i) {
      const auto first =
          std::ranges::find_if(cycles, [&](auto& one) { return one.through_edge[i] > 0; });
      EXPECT_EQ(girths[i] > kLongest ? 0 : girths[i], first == cycles.end() ? 0 : first->length);
      seen.insert(girths[i]);
    }
  }
  EXPECT_TRUE(std::ranges::includes(seen, std::set{0, 4, 6, 8}));
}

}  // namespace
}  // namespace qclift
