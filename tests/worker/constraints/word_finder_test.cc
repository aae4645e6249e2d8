// The search's side of the distance, against the checker's.

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "common/analysis/distance/exact_distance.h"
#include "tests/support/oracles.h"
#include "worker/constraints/witness_finder.h"
#include "worker/constraints/word_growth.h"

namespace qclift {
namespace {

bool IsCodeword(const TannerGraph& graph, const std::vector<int>& ones) {
  std::vector<int> parity(graph.checks());
  for (const int bit : std::set(ones.begin(), ones.end())) {
    for (const int check : graph.ChecksOf(bit)) parity[check] ^= 1;
  }
  return !ones.empty() && std::ranges::count(parity, 1) == 0;
}

TEST(WordFinder, FindsAWordJustWhenOneIsLighterThanTheDistance) {
  Random random(12);
  int heavy = 0;
  for (int round = 0; round < 300; ++round) {
    const int rows = 2 + random.Below(3);
    const int columns = rows - 1 + random.Below(4);
    const int lift = 3 + random.Below(rows == 4 ? 7 : 16);
    ExponentMatrix matrix = round % 2 == 0 ? RandomMatrix(rows, columns, lift, random)
                                           : RandomMatrixOfGirth(rows, columns, lift, 6, random);
    for (int j = 0; j < matrix.columns && round % 3 == 0; ++j) {
      if (random.Below(2) == 0) matrix.at(random.Below(rows), j) = ExponentMatrix::kZeroBlock;
    }
    const TannerGraph graph(matrix);
    const int distance = static_cast<int>(ExactDistance(graph, {}, StopFlag::Never()).word.size());
    if (distance < 2) continue;
    heavy += distance >= 12 ? 1 : 0;
    SCOPED_TRACE(round);
    const auto find = [&](int wanted) {
      const Problem problem{.distance = wanted};
      int64_t steps = 0;
      return MakeWordFinder(problem, StopFlag::Never())
          ->Find(matrix, WitnessFinder::kAllColumns, steps);
    };
    EXPECT_TRUE(find(distance).empty());
    EXPECT_EQ(std::ssize(find(distance + 1)), distance);
    EXPECT_TRUE(IsCodeword(graph, find(distance + 1)));

    std::vector<int> all(matrix.columns);
    std::iota(all.begin(), all.end(), 0);
    WordGrowth growth(graph, StopFlag::Never());
    if (distance > 14) continue;
    EXPECT_TRUE(growth.Find(all, distance - 1).empty());
    EXPECT_TRUE(IsCodeword(graph, growth.Find(all, distance)));
  }
  EXPECT_GT(heavy, 20);
}

}  // namespace
}  // namespace qclift
