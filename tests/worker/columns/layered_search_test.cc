#include "worker/columns/layered_search.h"

#include <numeric>

#include <gtest/gtest.h>

#include "common/problem/checker.h"
#include "common/support/bits.h"
#include "common/support/modular.h"
#include "tests/support/oracles.h"

namespace qclift {
namespace {

std::vector<Column> ColumnsOf(const ExponentMatrix& matrix) {
  std::vector<Column> columns(matrix.columns);
  for (int i = 0; i < matrix.rows; ++i) {
    for (int j = 0; j < matrix.columns; ++j) columns[j][i] = static_cast<int16_t>(matrix.at(i, j));
  }
  return columns;
}

bool Passes(const Plan& plan, const ExponentMatrix& matrix, Sieve* sieve = nullptr) {
  const auto test = LayeredTest::Make(plan, matrix.lift, StopFlag::Never());
  int index = 0;
  for (const Column& column : ColumnsOf(matrix)) test->SetLast(index++, column);
  const bool passes = test->Passes(sieve);
  EXPECT_EQ(test->PassesInOneWalk(sieve), passes);
  return passes;
}

struct Case {
  int rows;
  int columns;
  int girth;
  int typical_lift;
  Target target;
};

std::vector<Case> Cases() {
  return {{2, 4, 6, 16, {.classes = {{4, 0}}}},
          {3, 4, 8, 30, {.ranges = {{10, 3}}}},
          {3, 4, 6, 16, {.ranges = {{10, 2}}}},
          {3, 4, 6, 14, {.classes = {{7, 3}}}},
          {3, 3, 6, 14, {.classes = {{8, 4}}}},
          {3, 4, 10, 60, {.classes = {{8, 4}, {7, 5}}}},
          {3, 18, 6, 150, {.ranges = {{4, 2}}}},
          {4, 4, 6, 14, {.ranges = {{7, 5}}}},
          {4, 4, 6, 14, {.ranges = {{4, 4}}, .classes = {{6, 6}}}},
          {5, 4, 6, 14, {.classes = {{5, 9}}}},
          {6, 3, 6, 14, {.classes = {{5, 16}}}}};
}

TEST(LayeredTest, AgreesWithTheChecker) {
  Random random(1);
  for (const auto& [rows, columns, girth, typical_lift, target] : Cases()) {
    SCOPED_TRACE(testing::Message() << rows << " rows, " << target.Describe());
    const Plan plan = MakePlan(*CatalogueOf(rows, girth, target).value(), columns, typical_lift);
    int passed = 0;
    constexpr int kRounds = 80;
    for (int round = 0; round < kRounds; ++round) {
      const int lift =
          (typical_lift / 2) + random.Below(round % 4 == 0 ? 8 * typical_lift : typical_lift);
      const ExponentMatrix matrix = RandomMatrixOfGirth(rows, columns, lift, girth, random);
      const bool clean = !FindViolation(TannerGraph(matrix), girth, target);
      ASSERT_EQ(Passes(plan, matrix), clean) << round;
      passed += clean ? 1 : 0;
    }
    EXPECT_GT(passed, 0);
    EXPECT_LT(passed, kRounds);
  }
}

// Each structure alone takes the plan through its own dots, paths and lollipops.
TEST(LayeredTest, AgreesWithTheCheckerOnSingleStructures) {
  Random random(2);
  int trapped = 0;
  for (const auto& [rows, range] : {std::pair(3, SetClass{8, 6}), std::pair(4, SetClass{6, 10})}) {
    const auto catalogue = CatalogueOf(rows, 6, {.ranges = {range}}).value();
    for (const CatalogueEntry& entry : catalogue->entries) {
      const Target target{.structures = {entry.id}};
      const Plan plan = MakePlan(*CatalogueOf(rows, 6, target).value(), 4, 10);
      for (int round = 0; round < 4; ++round) {
        const ExponentMatrix matrix =
            RandomMatrixOfGirth(rows, 3 + (round % 2), 5 + random.Below(6), 6, random);
        const bool clean = !FindViolation(TannerGraph(matrix), 6, target);
        ASSERT_EQ(Passes(plan, matrix), clean) << entry.id;
        trapped += clean ? 0 : 1;
      }
    }
  }
  EXPECT_GT(trapped, 200);
}

TEST(Sieve, StrikesOutOnlyColumnsThatTheCheckerRejects) {
  Random random(3);
  int struck = 0;
  for (const auto& [rows, columns, girth, lift, target] : Cases()) {
    const Plan plan = MakePlan(*CatalogueOf(rows, girth, target).value(), columns, lift);
    for (int round = 0; round < 6 && columns < 8; ++round) {
      const ExponentMatrix matrix = RandomMatrixOfGirth(rows, columns, lift, girth, random);
      const std::vector<Column> candidates = ColumnsOf(RandomMatrix(rows, 64, lift, random));
      std::vector<uint16_t> ids(candidates.size());
      std::iota(ids.begin(), ids.end(), 0);
      std::vector<uint64_t> holders(Sieve::Line(RowPair(0, rows), 0, lift));
      for (const int id : ids) {
        for (int l = 1; l < rows; ++l) {
          for (int i = 0; i < l; ++i) {
            const int value = SubMod(candidates[id][i], candidates[id][l], lift);
            holders[Sieve::Line(RowPair(i, l), value, lift)] |= BitInWord(id);
          }
        }
      }
      uint64_t alive = ~uint64_t{0};
      Sieve sieve{candidates.data(), ids.data(), 1, holders.data(), &alive, 64};
      if (!Passes(plan, matrix, &sieve)) continue;
      for (const int id : BitsOf(~alive)) {
        std::vector<Column> longer = ColumnsOf(matrix);
        longer.push_back(candidates[id]);
        EXPECT_TRUE(FindViolation(TannerGraph(MatrixOf(longer, rows, lift)), 4, target).set);
        ++struck;
      }
    }
  }
  EXPECT_GT(struck, 100);
}

}  // namespace
}  // namespace qclift
