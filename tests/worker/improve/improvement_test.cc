#include <gtest/gtest.h>

#include <vector>

#include "common/analysis/census.h"
#include "common/channel/results/measurement.h"
#include "common/checker/shortest_cycle.h"
#include "tests/support/oracles.h"
#include "worker/improve/reshift.h"
#include "worker/improve/start_comparison.h"

namespace qclift {
namespace {

Measurement Counted(int64_t errors) { return {0, {.frames = 1'000'000, .frame_errors = errors}}; }
Measurement Sampled(double fer) { return {0, {}, FloorEstimate{100'000, 5000, fer, 0.01 * fer}}; }

TEST(Improvement, IsClaimedOnlyBeyondTheErrorsAndWithNoLoss) {
  const std::vector before = {Counted(2000), Counted(100)};
  EXPECT_TRUE(IsImprovement(before, {Counted(2020), Counted(40)}));
  EXPECT_TRUE(IsImprovement(before, {Counted(2020), Counted(0)}));
  EXPECT_TRUE(IsImprovement(before, {Counted(1700), Counted(105)}));
  EXPECT_FALSE(IsImprovement(before, {Counted(1900), Counted(80)}));
  EXPECT_FALSE(IsImprovement(before, {Counted(2130), Counted(10)}));
  EXPECT_FALSE(IsImprovement(before, {Counted(1000), Counted(130)}));
  EXPECT_FALSE(IsImprovement(before, {Measurement{}, Counted(10)}));
  EXPECT_FALSE(IsImprovement({Counted(40), before[1]}, {Counted(50), Counted(10)}));
}

TEST(Improvement, NeverRestsOnASample) {
  const std::vector before = {Counted(2000), Sampled(1e-8)};
  EXPECT_FALSE(IsImprovement(before, {Counted(2000), Sampled(1e-19)}));
  EXPECT_TRUE(IsImprovement(before, {Counted(1000), Sampled(1e-7)}));
  EXPECT_FALSE(IsImprovement({Sampled(1e-5)}, {Sampled(1e-9)}));
}

TEST(Improvement, IntervalsThatAreApartAreNeverTheSame) {
  Random random(1);
  int apart = 0;
  for (int round = 0; round < 2000; ++round) {
    const auto draw = [&] {
      const int64_t frames = 1 + random.Below(1 << random.Below(14));
      return ErrorCount{frames, random.Below(static_cast<int>(frames) + 1)};
    };
    const ErrorCount before = draw();
    const ErrorCount after = draw();
    const bool is_lower = after.FerInterval().high < before.FerInterval().low;
    ASSERT_EQ(DifferenceFrom(before, after) == Difference::kBetter, is_lower);
    if (!is_lower) continue;
    ++apart;
    ASSERT_EQ(DifferenceFrom(after, before), Difference::kWorse);
  }
  EXPECT_GT(apart, 100);
}

// Tanner's code has distance 20, and the array code 6.
TEST(StartComparison, WarnsOfALightWordOnlyIfThereWasNone) {
  const Code tanner = PublishedCode("tanner_3x5_31");
  const Code array = CodeOf({31, 3, 5, {0, 0, 0, 0, 0, 0, 1, 2, 3, 4, 0, 2, 4, 6, 8}});
  const auto warnings = [](const Code& before, const Code& after) {
    return std::ranges::count(CompareWithStart(before, after, {}, 600, Crew()).warnings,
                              "a codeword of weight 6 has appeared; before, none was so light");
  };
  EXPECT_EQ(warnings(tanner, array), 1);
  EXPECT_EQ(warnings(array, tanner), 0);
}

TEST(Reshift, RemovesTheWorstSetsEvenFromGirthFour) {
  const Reshifting request{CodeOf(ExponentMatrix::Filled(31, 3, 5, 0)),
                           {false, true, true, true, true},
                           {},
                           0.05,
                           1,
                           30'000'000};
  const Code code = Reshift(request, StopFlag::Never()).value();
  Crew crew;
  EXPECT_GE(GirthOf(TannerGraph(code)), 6);
  EXPECT_TRUE(TakeCensus(TannerGraph(code), {{.ranges = {{6, 2}}}}, crew)->classes.empty());
  EXPECT_EQ(Reshift(request, StopFlag::Never()).value(), code);
}

TEST(Reshift, MovesEveryCirculantOfABlockAndMakesNoFourCycle) {
  Code code{67, 2, 4};
  int number = 0;
  for (const int shift : {0, 1, 0, 3, 0, 7, 0, 12, 0, 20, 5, 27, 14, 38, 30, 55}) {
    code.circulants.push_back({number / 8, number / 2 % 4, shift});
    ++number;
  }
  ASSERT_GE(GirthOf(TannerGraph(code)), 6);
  const Code first = code;
  for (uint64_t seed = 0; seed < 4; ++seed) {
    const Reshifting request{code, std::vector(4, true), {}, 0, seed, 40'000'000};
    code = Reshift(request, StopFlag::Never()).value();
    ASSERT_TRUE(CheckAnswers(request, code).ok());
    ASSERT_GE(GirthOf(TannerGraph(code)), 6);
  }
  const auto stayed = [&](Circulant one) { return std::ranges::count(first.circulants, one) > 0; };
  EXPECT_LT(std::ranges::count_if(code.circulants, stayed), 6);
  EXPECT_FALSE(CheckAnswers({first, std::vector(4, false)}, code).ok());
}

TEST(Reshift, KeepsTheBaseAndTheFixedColumns) {
  Random random(3);
  int changed = 0;
  for (int round = 0; round < 60; ++round) {
    Reshifting request{RandomCode(60, random), {}, {}, 0.5 * (round % 2), random.Bits(), 200'000};
    for (int j = 0; j < request.code.block_columns; ++j) {
      request.free.push_back(random.Below(3) > 0);
    }
    request.code.punctured.assign(request.code.block_columns, false);
    request.code.punctured[0] = true;
    request.code.name = "mine";
    if (!Validate(request).ok()) continue;
    Code code = Reshift(request, StopFlag::Never()).value();
    changed += code != request.code ? 1 : 0;
    ASSERT_EQ(std::ranges::adjacent_find(code.circulants, std::ranges::greater_equal()),
              code.circulants.end());
    for (Code* one : {&code, &request.code}) {
      for (Circulant& circulant : one->circulants) {
        circulant.shift = request.free[circulant.column] ? 0 : circulant.shift;
      }
    }
    ASSERT_EQ(code, request.code) << round;
  }
  EXPECT_GT(changed, 10);
}

}  // namespace
}  // namespace qclift
