#include <gtest/gtest.h>

#include <algorithm>
#include <set>
#include <span>
#include <vector>

#include "common/channel/decoding/receiver.h"
#include "tests/support/in_place.h"
#include "tests/support/oracles.h"

namespace qclift {
namespace {

// The size of the largest stopping set among the erased bits.
int LeftByPeeling(const TannerGraph& graph, std::span<const float> received) {
  std::set<int> erased;
  for (int v = 0; v < graph.variables(); ++v) {
    if (received[v] == 0) erased.insert(v);
  }
  for (int pass = 0; pass < graph.variables(); ++pass) {
    for (int check = 0; check < graph.checks(); ++check) {
      const std::span<const int> bits = graph.VariablesOf(check);
      if (std::ranges::count_if(bits, [&](int v) { return erased.contains(v); }) != 1) continue;
      for (const int v : bits) erased.erase(v);
    }
  }
  return static_cast<int>(erased.size());
}

TEST(ErasureChannel, LeavesTheLargestStoppingSet) {
  Random random(3);
  int failed = 0;
  for (int round = 0; round < 40; ++round) {
    Experiment experiment{.code = RandomCode(24, random),
                          .decoder = {.layered = round % 2 == 0},
                          .channel = Channel::kBec,
                          .erasure = 0.3};
    experiment.code.punctured.assign(experiment.code.block_columns, false);
    experiment.code.punctured[0] = round % 3 == 0;
    const TannerGraph graph(experiment.code);
    std::vector<int> left(75);
    const auto failures = Decoder::Make(experiment, graph)->Run(5, 70, StopFlag::Never());
    for (const Failure& failure : *failures) left.at(failure.frame) = failure.bit_errors;
    Receiver receiver(experiment);
    for (int frame = 5; frame < 75; ++frame) {
      EXPECT_EQ(left[frame], LeftByPeeling(graph, receiver.Receive(frame, nullptr)));
    }
    failed += static_cast<int>(failures->size());
  }
  EXPECT_GT(failed, 500);
  EXPECT_LT(failed, 2500);
}

TEST(ErasureChannel, ErasesAsOftenAsItSays) {
  for (const double erasure : {0.0, 0.01, 0.4, 0.9, 1.0}) {
    const ErrorCount count = Simulate(
        {.code = {1000, 1, 1}, .channel = Channel::kBec, .erasure = erasure}, {.frames = 500}, 1);
    EXPECT_NEAR(count.Ber(1000), erasure, 0.05 * std::min(erasure, 1 - erasure));
  }
}

// A chain of ten bits with only the first one sent.
TEST(ErasureChannel, FloodingFillsInOneStepAtATime) {
  Experiment experiment{.code = {1, 9, 10, {}, std::vector<bool>(10, true)},
                        .decoder = {.iterations = 4},
                        .channel = Channel::kBec};
  experiment.code.punctured[0] = false;
  for (int row = 0; row < 9; ++row) {
    experiment.code.circulants.insert(experiment.code.circulants.end(),
                                      {{row, row, 0}, {row, row + 1, 0}});
  }
  EXPECT_EQ(Simulate(experiment, {.frames = 1}, 1).bit_errors, 5);
  experiment.decoder.layered = true;
  EXPECT_EQ(Simulate(experiment, {.frames = 1}, 1).bit_errors, 0);
}

}  // namespace
}  // namespace qclift
