#include "common/problem/checker.h"

#include <algorithm>
#include <numeric>
#include <set>

#include <gtest/gtest.h>

#include "common/code/matrix_class.h"
#include "common/support/modular.h"
#include "tests/support/oracles.h"

namespace qclift {
namespace {

TEST(Checker, FindsASmallestSetExactlyWhenBruteForceDoes) {
  Random random(1);
  int with_sets = 0;
  for (int round = 0; round < 150; ++round) {
    const TannerGraph graph(RandomCode(16, random));
    std::set<SetClass> present;
    for (const auto& set : EveryLets(graph, 6)) present.insert(StructureOf(graph, set).Class());
    for (int a = 2; a <= 6; ++a) {
      for (int b = 0; b <= 6; ++b) {
        const Violation offence = FindViolation(graph, 4, {.classes = {{a, b}}});
        ASSERT_EQ(offence.set.has_value(), present.contains({a, b})) << round;
        with_sets += offence ? 1 : 0;
      }
    }
  }
  EXPECT_GT(with_sets, 500);
}

TEST(Checker, ShowsARealShortestCycle) {
  Random random(2);
  for (int round = 0; round < 300; ++round) {
    const TannerGraph graph(RandomCode(12, random));
    // The smallest LETS is a shortest cycle, unless two variables share two checks, which is one
    // too.
    const auto sets = EveryLets(graph, 12);
    const std::optional<Cycle> cycle = ShortestCycle(graph);
    ASSERT_EQ(cycle.has_value(), !sets.empty());
    if (!cycle) continue;
    const size_t size = cycle->variables.size();
    EXPECT_EQ(size, std::ranges::min(sets, {}, &std::vector<int>::size).size());
    EXPECT_EQ(std::set(cycle->checks.begin(), cycle->checks.end()).size(), size);
    for (size_t i = 0; i < size; ++i) {
      const auto on_check = graph.VariablesOf(cycle->checks[i]);
      EXPECT_EQ(std::ranges::count(on_check, cycle->variables[i]), 1);
      EXPECT_EQ(std::ranges::count(on_check, cycle->variables[(i + 1) % size]), 1);
    }
  }
}

TEST(Checker, AgreesWithPublishedCodes) {
  const TannerGraph tanner(PublishedCode("tanner_3x5_31"));
  EXPECT_FALSE(FindViolation(tanner, 8, {.ranges = {{7, 2}}}));
  EXPECT_TRUE(FindViolation(tanner, 10, {}).cycle);
  EXPECT_TRUE(FindViolation(tanner, 8, {.classes = {{8, 2}}}).set);
  EXPECT_FALSE(
      FindViolation(TannerGraph(PublishedCode("karimi_3x5_46")), 8, {.ranges = {{12, 3}}}));
}

// One of the four kinds of symmetry, at random.
ExponentMatrix Transformed(const ExponentMatrix& matrix, int kind, Random& random) {
  std::vector<int> rows(matrix.rows);
  std::vector<int> columns(matrix.columns);
  std::iota(rows.begin(), rows.end(), 0);
  std::iota(columns.begin(), columns.end(), 0);
  if (kind == 0) random.Shuffle(rows);
  if (kind == 1) random.Shuffle(columns);
  const ExponentMatrix offsets = RandomMatrix(2, 8, kind == 2 ? matrix.lift : 1, random);
  std::vector<int> units = UnitsOf(matrix.lift);
  if (kind == 3) random.Shuffle(units);
  ExponentMatrix image = matrix;
  for (int i = 0; i < matrix.rows; ++i) {
    for (int j = 0; j < matrix.columns; ++j) {
      image.at(i, j) =
          Mod((units[0] * matrix.at(rows[i], columns[j])) + offsets.at(0, i) + offsets.at(1, j),
              matrix.lift);
    }
  }
  return image;
}

TEST(Symmetry, ChangesNeitherVerdictNorClass) {
  Random random(3);
  std::set<std::pair<bool, bool>> outcomes;
  for (int round = 0; round < 200; ++round) {
    const ExponentMatrix matrix = RandomMatrixOfGirth(3, 4, 8 + random.Below(20), 6, random);
    const auto verdict = [](const ExponentMatrix& of) {
      const Violation offence = FindViolation(TannerGraph(of), 8, {.ranges = {{7, 3}}});
      return std::pair(offence.cycle.has_value(), offence.set.has_value());
    };
    outcomes.insert(verdict(matrix));
    for (int kind = 0; kind < 4; ++kind) {
      const ExponentMatrix image = Transformed(matrix, kind, random);
      EXPECT_EQ(verdict(image), verdict(matrix));
      EXPECT_EQ(ClassOf(image).representative, ClassOf(matrix).representative);
    }
  }
  EXPECT_EQ(outcomes.size(), 3);
}

}  // namespace
}  // namespace qclift
