#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <vector>

#include "common/analysis/census.h"
#include "tests/support/in_place.h"
#include "tests/support/oracles.h"
#include "worker/harm/harm_walk.h"
#include "worker/harm/harmful_sets.h"
#include "worker/harm/set_gain.h"
#include "worker/improve/harm_fit.h"
#include "worker/simulation/error_floor.h"
#include "worker/simulation/floor_sets.h"

namespace qclift {
namespace {

// -1 if the set is not connected and elementary.
int OddChecksOf(const TannerGraph& graph, const std::vector<int>& set) {
  std::vector<int> members(graph.checks());
  for (const int v : set) {
    for (const int check : graph.ChecksOf(v)) ++members[check];
  }
  std::set<int> reached = {set[0]};
  for (size_t round = 0; round < set.size(); ++round) {
    for (const int v : set) {
      for (const int check : graph.ChecksOf(v)) {
        if (std::ranges::any_of(graph.VariablesOf(check),
                                [&](int u) { return reached.contains(u); })) {
          reached.insert(v);
        }
      }
    }
  }
  return std::ranges::max(members) > 2 || reached.size() < set.size()
             ? -1
             : static_cast<int>(std::ranges::count(members, 1));
}

void ListSubsets(const TannerGraph& graph, SetClass range, std::vector<int>& set,
                 std::multiset<std::vector<int>>& found) {
  for (int v = set.empty() ? 0 : set.back() + 1; v < graph.variables(); ++v) {
    set.push_back(v);
    if (const int odd = OddChecksOf(graph, set); odd >= 0 && odd <= range.b) found.insert(set);
    if (std::ssize(set) < range.a) ListSubsets(graph, range, set, found);
    set.pop_back();
  }
}

Census CensusWith(const Code& code, SetClass range, bool leaves, int threads = 1) {
  Crew crew(threads);
  return TakeCensus(TannerGraph(code),
                    {.range = {.ranges = {range}}, .keep_sets = true, .with_leaves = leaves}, crew)
      .value();
}

TEST(CensusWithLeaves, ListsWhatBruteForceFinds) {
  Random random(1);
  for (int round = 0; round < 150; ++round) {
    // Those of girth 6 are walked on bitsets, here with bits of degree 1 too.
    ExponentMatrix matrix = RandomMatrixOfGirth(3, 3, 5, 6, random);
    for (int& shift : matrix.shifts) shift = random.Below(4) == 0 ? -1 : shift;
    const Code code = round % 2 == 0 ? RandomCode(14, random) : CodeOf(matrix);
    const SetClass range{1 + random.Below(5), random.Below(7)};
    std::multiset<std::vector<int>> expected;
    std::vector<int> set;
    ListSubsets(TannerGraph(code), range, set, expected);
    std::multiset<std::vector<int>> listed;
    for (const SetOrbit& orbit : CensusWith(code, range, true, 1 + (round % 3)).orbits) {
      for (int by = 0; by < orbit.size; ++by) listed.insert(orbit.Shifted(by, code.lift));
    }
    ASSERT_EQ(listed, expected) << round;
  }
}

// Hashemi and Banihashemi's counts of LETSs (2016) and of sets with a leaf (2018), added up.
TEST(CensusWithLeaves, HasThePublishedCountsOfTannersCode) {
  std::map<SetClass, SetCount> classes =
      CensusWith(PublishedCode("tanner_3x5_31"), {9, 4}, true).classes;
  EXPECT_EQ((classes[{1, 3}].sets), 155);
  EXPECT_EQ((classes[{2, 4}].sets), 930);
  EXPECT_EQ((classes[{6, 4}].sets), 930 + 1860);
  EXPECT_EQ((classes[{8, 4}].sets), 5115 + 9300);
  EXPECT_EQ((classes[{9, 3}].sets), 1860 + 3720);
}

// Their counts of elementary sets (2017) begin at two bits.
TEST(CensusWithLeaves, HasThePublishedCountsOfTheWimaxCode) {
  std::vector<int64_t> counts;
  for (const auto& [set_class, count] :
       CensusWith(PublishedCode("wimax_12x24_24"), {8, 2}, true).classes) {
    counts.push_back(count.sets);
  }
  EXPECT_EQ(counts, (std::vector<int64_t>{264, 240, 216, 192, 168, 216, 408, 624}));
}

// With no limit on its reach it finds the smallest LETSs, and nothing but LETSs.
TEST(HarmWalk, AgreesWithTheCensus) {
  Random random(2);
  int found = 0;
  for (int round = 0; round < 100; ++round) {
    const Code code = RandomCode(12, random);
    const Harm harm{2, 0.5};
    std::map<std::vector<int>, SetOrbit> all;
    for (const SetOrbit& orbit : CensusWith(code, {12, 100}, false).orbits) {
      all[orbit.variables] = orbit;
    }
    std::set<std::vector<int>> listed;
    for (const SetOrbit& orbit : LeaflessSets(code, harm, {{1, 1000}}, StopFlag::Never())) {
      ASSERT_TRUE(all.contains(orbit.variables)) << round;
      EXPECT_EQ(orbit.size, all[orbit.variables].size);
      EXPECT_EQ(orbit.set_class, all[orbit.variables].set_class);
      listed.insert(orbit.variables);
      ++found;
    }
    // Three bits are too few for two cycles with a bridge between them, which it does not find.
    for (const auto& [variables, orbit] : all) {
      if (variables.size() <= 3) {
        EXPECT_TRUE(listed.contains(variables)) << round;
      }
    }
  }
  EXPECT_GT(found, 100);
}

TEST(HarmWalk, AddsUpToTheHarmOfTheCensusAsShiftsChange) {
  const Code tanner = PublishedCode("tanner_3x5_31");
  const Harm harm{2, 0.5};
  Code other = tanner;
  for (Circulant& one : other.circulants) one.shift = 0;
  HarmWalk walk(other, harm, {1, 13});
  for (int k = 0; k < std::ssize(tanner.circulants); ++k) {
    walk.SetShift(k, tanner.circulants[k].shift);
  }
  double total = 0;
  for (int k = 0; k < std::ssize(tanner.circulants); ++k) {
    walk.Run(k, INT64_MAX, [&](const HarmWalk::Found& set) {
      const auto a = static_cast<int>(set.variables.size());
      if (a <= 7 && (3 * a) - set.even_edges <= 3) total += 31 * set.harm / set.even_edges;
      return true;
    });
  }
  const auto harm_of = [&](int a) {
    return std::exp(-0.5 * (a + (2 * 3 * SetGain(tanner).OddCheckWorth(a, (3 * a) - 3))));
  };
  EXPECT_NEAR(total, (155 * harm_of(5)) + (930 * harm_of(7)), 1e-6);
}

TEST(SetGain, MakesOddChecksWorthLessToADenseSet) {
  const SetGain gain(PublishedCode("wimax_12x24_24"));
  EXPECT_DOUBLE_EQ(gain.OddCheckWorth(10, 26), 1);
  EXPECT_DOUBLE_EQ(gain.OddCheckWorth(10, 20), 1);
  EXPECT_DOUBLE_EQ(gain.OddCheckWorth(10, 42), 0.25);
}

TEST(LeaflessSets, HoldTheDenseSetsOfAHighRateCode) {
  ExponentMatrix matrix = ExponentMatrix::Filled(19, 4, 14, 0);
  for (int i = 0; i < 4; ++i) {
    for (int j = 0; j < 14; ++j) matrix.at(i, j) = (i == 3 ? 7 : i) * j % 19;
  }
  Crew crew;
  const auto words = TakeCensus(TannerGraph(matrix), {{.ranges = {{6, 2}}}}, crew)->classes;
  ASSERT_FALSE(words.empty());
  std::map<SetClass, int64_t> found;
  for (const SetOrbit& orbit : LeaflessSets(CodeOf(matrix), {}, 10'000'000, StopFlag::Never())) {
    found[orbit.set_class] += orbit.size;
  }
  for (const auto& [set_class, count] : words) EXPECT_EQ(found[set_class], count.sets);
}

TEST(Harm, ACheckIsOnlyAsSureAsItsBitOfDegreeOne) {
  Code code = CodeOf({4, 2, 3, {0, 1, -1, 0, 2, 0}});
  code.punctured = {true, false, false};
  const RarityCosts costs(code, 3);
  EXPECT_EQ(costs.of_bit, (std::vector<float>{0, 1, 1}));
  EXPECT_EQ(costs.of_check, (std::vector<float>{3, 1}));
}

TEST(Harm, IsFittedToTheSharesOfAFloor) {
  FloorEstimate floor{.fer = 1e-9};
  std::vector<SetOrbit> leafless;
  for (int a = 4; a < 20; ++a) {
    for (int b = 0; b < 6; ++b) {
      leafless.push_back({{a, kPartsOfAnOddCheck * b}, {}, a * a});
      floor.classes[leafless.back().set_class] = {1, 1e12 * a * a * std::exp(-1.1 * (a + (2 * b)))};
    }
  }
  const Harm harm = FitHarm(floor, leafless);
  EXPECT_NEAR(harm.falloff, 1.1, 0.03);
  EXPECT_NEAR(harm.odd_check, 2, 0.1);
  EXPECT_EQ(FitHarm({}, leafless).falloff, Harm().falloff);
}

// Its failures end mostly in bits of degree 1 and 2, which no LETS explains.
TEST(ErrorFloor, SeesLeavesAndPuncturedBits) {
  Code code = CodeOf({13, 4, 7, {0, 3,  9, 1, 0,  -1, -1, 5, 1, 2,  0,  0,  0,  -1,
                                 7, 12, 4, 1, -1, 0,  -1, 2, 8, -1, -1, -1, -1, 0}});
  code.punctured = {true, false, false, false, false, false, false};
  const Experiment experiment{
      code,
      {.sum_product = false, .scale = 0.75, .layered = true, .iterations = 20},
      Channel::kAwgn,
      0,
      0.52};
  JobDirector director({.own_threads = 2});
  const FloorSets sets = FloorSetsOf(code, {}, 10'000'000, INFINITY, director).value();
  const FloorEstimate estimate =
      SampleFloor(experiment, sets.orbits, {30'000}, director, StopFlag::Never()).value();
  EXPECT_EQ(estimate.Doubt(), "");
  EXPECT_NEAR(std::log2(estimate.fer / Simulate(experiment, {.errors = 100}, 2).Fer()), 0, 0.6);
  JobDirector alone({});
  EXPECT_EQ(SampleFloor(experiment, sets.orbits, {30'000}, alone, StopFlag::Never())->fer,
            estimate.fer);
}

}  // namespace
}  // namespace qclift
