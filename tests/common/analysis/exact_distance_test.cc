#include "common/analysis/distance/exact_distance.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <map>
#include <vector>

#include "common/analysis/distance/tableau.h"
#include "common/analysis/distance/window_search.h"
#include "common/analysis/distance/word_tree.h"
#include "tests/support/in_place.h"
#include "tests/support/oracles.h"

namespace qclift {
namespace {

bool PassesEveryCheck(const TannerGraph& graph, const std::vector<int>& ones) {
  std::vector<int> parity(graph.checks());
  for (const int bit : ones) {
    for (const int check : graph.ChecksOf(bit)) parity[check] ^= 1;
  }
  return std::ranges::count(parity, 1) == 0;
}

// Tries every vector, in the order of a Gray code. Returns the least weight and its count.
std::pair<int, int64_t> LightestOfAllVectors(const TannerGraph& graph) {
  std::map<int, int64_t> of_weight;
  std::vector<int> parity(graph.checks());
  int odd = 0;
  for (uint32_t i = 1; i < 1U << graph.variables(); ++i) {
    for (const int check : graph.ChecksOf(std::countr_zero(i))) {
      odd += (parity[check] ^= 1) == 1 ? 1 : -1;
    }
    if (odd == 0) ++of_weight[std::popcount(i ^ (i >> 1))];
  }
  return of_weight.empty() ? std::pair<int, int64_t>()
                           : std::pair<int, int64_t>(*of_weight.begin());
}

// With multi-edge and zero blocks, and about `degree` circulants in each block column.
Code CodeOfShape(int rows, int columns, int lift, double degree, Random& random) {
  Code code{lift, rows, columns};
  for (int cell = 0; cell < rows * columns * lift; ++cell) {
    if (random.Fraction() * rows * lift >= degree) continue;
    code.circulants.push_back({cell / lift / columns, cell / lift % columns, cell % lift});
  }
  return code;
}

// Each method alone, from weight 1 up, and then both as the product mixes them.
void ExpectEveryMethodFinds(const TannerGraph& graph, int distance, int64_t words, int threads) {
  Crew crew(threads);
  const Tableau tableau = Tableau::Of(graph, StopFlag::Never()).value();
  WindowSearch windows(tableau, graph.variables(), graph.lift(), StopFlag::Never());
  const auto sum = [&](WindowSearch::Round round) { return windows.Sum(round, crew); };
  const DistanceBounds bounds = ExactDistance(graph, {.threads = threads}, StopFlag::Never());
  for (int weight = 1; weight <= distance; ++weight) {
    int64_t steps = 0;
    for (const WordCount& count : {GrowWords(graph, weight, WantedWords::kEveryWord, crew, steps),
                                   windows.Words(weight, sum)}) {
      EXPECT_EQ(count.words, weight == distance ? words : 0);
      EXPECT_EQ(count.first, weight == distance ? bounds.word : std::vector<int>());
    }
  }
  EXPECT_EQ(bounds.at_least, distance);
  EXPECT_EQ(bounds.count, words);
  EXPECT_EQ(bounds.word.size(), distance);
  EXPECT_TRUE(PassesEveryCheck(graph, bounds.word));
  EXPECT_EQ(SomeWordBelow(graph, distance), std::nullopt);
  const std::vector<int> some = SomeWordBelow(graph, distance + 3).value();
  EXPECT_LT(some.size(), distance + 3);
  EXPECT_TRUE(PassesEveryCheck(graph, some));
}

TEST(ExactDistance, AgreesWithATrialOfEveryVector) {
  Random random(1);
  std::map<int, int> seen;
  for (int round = 0; round < 600; ++round) {
    const int lift = 1 + random.Below(6);
    const int columns = (12 + random.Below(7)) / lift;
    const int rows = std::max(1, columns - random.Below(1 + (columns / 2)));
    const TannerGraph graph(CodeOfShape(rows, columns, lift, 2 + random.Below(4), random));
    const auto [distance, words] = LightestOfAllVectors(graph);
    SCOPED_TRACE(round);
    ++seen[distance];
    if (distance > 0) {
      ExpectEveryMethodFinds(graph, distance, words, round % 8 == 0 ? 3 : 1);
    } else {
      EXPECT_EQ(ExactDistance(graph, {}, StopFlag::Never()).count, 0);
      EXPECT_EQ(SomeWordBelow(graph, 1000), std::nullopt);
    }
  }
  for (int distance = 0; distance <= 8; ++distance) EXPECT_GT(seen[distance], 0) << distance;
}

TEST(ExactDistance, TheTwoMethodsAgreeOnLongerCodes) {
  Random random(2);
  for (int round = 0; round < 60; ++round) {
    const int lift = 6 + random.Below(8);
    const TannerGraph graph(round % 2 == 0 ? CodeOf(RandomMatrix(3, 5, lift, random))
                                           : CodeOfShape(3, 5, lift, 4, random));
    const DistanceBounds bounds = ExactDistance(graph, {}, StopFlag::Never());
    SCOPED_TRACE(round);
    ExpectEveryMethodFinds(graph, bounds.at_least, *bounds.count, 2);
  }
}

TEST(ExactDistance, IsThatOfTheGolayAndTannerCodes) {
  Code golay{23, 1, 1};
  for (const int shift : {0, 2, 5, 8, 9, 10, 11, 12}) golay.circulants.push_back({0, 0, shift});
  ExpectEveryMethodFinds(TannerGraph(golay), 7, 253, 1);
  const DistanceBounds tanner =
      ExactDistance(TannerGraph(PublishedCode("tanner_3x5_31")), {.threads = 2}, StopFlag::Never());
  EXPECT_EQ(tanner.at_least, 20);
  EXPECT_EQ(tanner.count, 1023);
}

// The dense codes are left to the windows, and the sparse ones to the tree.
TEST(ExactDistance, TasksFindWhatACrewFinds) {
  Random random(3);
  for (int round = 0; round < 40; ++round) {
    const Code code = CodeOfShape(3, 5, 6 + random.Below(6), round % 2 == 0 ? 4 : 12, random);
    const DistanceBounds bounds = ExactDistance(TannerGraph(code), {}, StopFlag::Never());
    const Analysis analysis =
        AnalysisOf(code, {.exact_distance = true, .threads = 1 + (round % 3)});
    SCOPED_TRACE(round);
    EXPECT_EQ(analysis.distance_at_least, bounds.at_least);
    EXPECT_EQ(analysis.lightest_words, bounds.count);
    EXPECT_EQ(analysis.codeword, bounds.word);
  }
}

TEST(ExactDistance, AStoppedAnalysisClaimsNothing) {
  StopFlag stop;
  stop.Raise();
  const Analysis analysis =
      AnalysisOf(PublishedCode("tanner_3x5_31"), {.longest_cycle = 12,
                                                  .census = {{.ranges = {{8, 4}}}},
                                                  .distance = true,
                                                  .exact_distance = true,
                                                  .stop = &stop});
  EXPECT_TRUE(analysis.cut_short);
  EXPECT_TRUE(analysis.cycles.empty());
  EXPECT_FALSE(analysis.rank || analysis.census || analysis.lightest_words || analysis.codeword);
  EXPECT_EQ(analysis.distance_at_least, 2);
}

}  // namespace
}  // namespace qclift
