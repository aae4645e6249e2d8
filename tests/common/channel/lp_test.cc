#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <numeric>
#include <set>
#include <span>
#include <vector>

#include "common/channel/decoding/lp_decoder.h"
#include "common/channel/decoding/receiver.h"
#include "common/support/instruction_set.h"
#include "tests/support/in_place.h"
#include "tests/support/oracles.h"

namespace qclift {
namespace {

constexpr LpMethod kWithCuts[] = {LpMethod::kAcgAlp, LpMethod::kIalp, LpMethod::kHalp};

Experiment LpOnTanner(LpMethod method, double ebn0) {
  return {.code = PublishedCode("tanner_3x5_31"),
          .decoder = {.lp = method},
          .sigma = SigmaAt(ebn0, 64.0 / 155)};
}

double CostOf(std::span<const double> x, std::span<const float> llrs) {
  return std::inner_product(x.begin(), x.end(), llrs.begin(), 0.0);
}

std::vector<std::vector<double>> EveryCodeword(const TannerGraph& graph) {
  std::vector<uint32_t> rows(graph.checks());
  for (int check = 0; check < graph.checks(); ++check) {
    for (const int v : graph.VariablesOf(check)) rows[check] |= 1U << v;
  }
  std::vector<std::vector<double>> words;
  for (uint32_t word = 0; word < 1U << graph.variables(); ++word) {
    if (std::ranges::any_of(rows, [&](uint32_t row) { return std::popcount(row & word) % 2; })) {
      continue;
    }
    words.emplace_back();
    for (int v = 0; v < graph.variables(); ++v) words.back().push_back(word >> v & 1);
  }
  return words;
}

// On the BSC, and with punctured bits, the programs are full of ties.
TEST(LpDecoder, AnIntegralOutputIsTheLikeliestCodeword) {
  Random random(2);
  std::map<LpMethod, int> fractional;
  int ml_errors = 0;
  for (int round = 0; round < 30; ++round) {
    Experiment experiment{
        .code = round % 2 == 0 ? RandomCode(14, random) : CodeOf(RandomMatrix(3, 5, 3, random)),
        .channel = round % 3 == 0 ? Channel::kBsc : Channel::kAwgn};
    experiment.code.punctured.assign(experiment.code.block_columns, false);
    experiment.code.punctured[0] = round % 5 == 0;
    const TannerGraph graph(experiment.code);
    const auto words = EveryCodeword(graph);
    Receiver receiver(experiment);
    for (const LpMethod method :
         {LpMethod::kPlain, LpMethod::kAcgAlp, LpMethod::kIalp, LpMethod::kHalp}) {
      experiment.decoder.lp = method;
      LpDecoding decoding(graph, method, 200);
      const auto decoder = Decoder::Make(experiment, graph);
      for (int frame = 0; frame < 20; ++frame) {
        const std::span<const float> llrs = receiver.Receive(frame, nullptr);
        double least = 0;
        for (const auto& word : words) least = std::min(least, CostOf(word, llrs));
        const auto failures = decoder->Run(frame, 1, StopFlag::Never());
        if (!failures->empty() && failures->front().is_ml_error) {
          EXPECT_LT(least, 0);
          ++ml_errors;
        }
        const std::span<const double> x = decoding.Decode(llrs, frame, StopFlag::Never());
        EXPECT_LE(CostOf(x, llrs), least + 1e-4);
        if (std::ranges::any_of(x, [](double one) { return DoubtOf(one) > kLpTolerance; })) {
          ++fractional[method];
          continue;
        }
        std::vector<double> word(x.size());
        std::ranges::transform(x, word.begin(), [](double one) { return std::round(one); });
        EXPECT_EQ(std::ranges::count(words, word), 1);
      }
    }
  }
  EXPECT_GT(ml_errors, 200);
  EXPECT_LT(fractional[LpMethod::kPlain], 300);
  for (const LpMethod method : kWithCuts) {
    EXPECT_LT(fractional[method], fractional[LpMethod::kPlain]);
  }
}

// The rates are those of a separate program, which used COIN-OR's Clp.
TEST(LpDecoder, HasTheKnownRatesOnTheTannerCode) {
  EXPECT_NEAR(Simulate(LpOnTanner(LpMethod::kPlain, 2), {.frames = 2000}, 2).Fer(), 0.150, 0.03);
  EXPECT_NEAR(Simulate(LpOnTanner(LpMethod::kAcgAlp, 2.5), {.frames = 1000}, 2).Fer(), 0.0047,
              0.008);
}

TEST(LpDecoder, CutsWinFramesAndLoseNone) {
  const auto lost_by = [](LpMethod method) {
    const Experiment experiment = LpOnTanner(method, 2);
    const TannerGraph graph(experiment.code);
    std::set<int64_t> frames;
    const auto failures = Decoder::Make(experiment, graph)->Run(0, 80, StopFlag::Never());
    for (const Failure& failure : *failures) frames.insert(failure.frame);
    return frames;
  };
  const std::set<int64_t> plain = lost_by(LpMethod::kPlain);
  for (const LpMethod method : kWithCuts) {
    const std::set<int64_t> lost = lost_by(method);
    EXPECT_TRUE(std::ranges::includes(plain, lost));
    EXPECT_LT(lost.size(), plain.size());
  }
}

TEST(LpDecoder, EachRoundRaisesTheCost) {
  const Experiment experiment = LpOnTanner(LpMethod::kPlain, 0);
  const TannerGraph graph(experiment.code);
  Receiver receiver(experiment);
  const std::span<const float> llrs = receiver.Receive(0, nullptr);
  for (const LpMethod method : kWithCuts) {
    std::vector<double> costs(4);
    for (int rounds = 0; rounds < std::ssize(costs); ++rounds) {
      costs[rounds] =
          CostOf(LpDecoding(graph, method, rounds).Decode(llrs, 1, StopFlag::Never()), llrs);
    }
    EXPECT_TRUE(std::ranges::is_sorted(costs, [](double a, double b) { return a < b - 1e-4; }));
    EXPECT_GT(costs.back(), costs.front() + 1e-3);
  }
}

TEST(LpDecoder, CountsDependOnNeitherThreadsNorInstructionSet) {
  Experiment experiment = LpOnTanner(LpMethod::kAcgAlp, 1.5);
  experiment.decoder.rounds = 3;
  const ErrorCount count = Simulate(experiment, {.errors = 5}, 1);
  for (const std::string& name : InstructionSets()) {
    UseInstructionSet(name);
    EXPECT_EQ(Simulate(experiment, {.errors = 5}, 3), count) << name;
  }
  UseInstructionSet("");
}

}  // namespace
}  // namespace qclift
