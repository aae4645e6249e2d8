#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <map>
#include <ranges>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "common/channel/decoding/decoder.h"
#include "common/support/instruction_set.h"
#include "tests/support/in_place.h"
#include "tests/support/oracles.h"
#include "worker/simulation/error_floor.h"

namespace qclift {
namespace {

Experiment OnTanner(double ebn0, DecoderSettings decoder = {}) {
  return {.code = PublishedCode("tanner_3x5_31"),
          .decoder = decoder,
          .sigma = SigmaAt(ebn0, 64.0 / 155)};
}

bool Covers(Interval interval, double value) {
  return interval.low <= value && value <= interval.high;
}

// The textbook's decoders, in doubles. Returns the wrong bits.
int DecodePlainly(const TannerGraph& graph, const DecoderSettings& decoder,
                  const std::vector<double>& llrs) {
  std::map<std::pair<int, int>, double> messages;
  std::vector<double> beliefs = llrs;
  int wrong = 0;
  for (int iteration = 0; iteration < decoder.iterations; ++iteration) {
    const std::vector<double> before = beliefs;
    for (int check = 0; check < graph.checks(); ++check) {
      std::map<int, double> heard;
      for (const int v : graph.VariablesOf(check)) {
        heard[v] = (decoder.layered ? beliefs : before)[v] - messages[{check, v}];
      }
      for (const int v : graph.VariablesOf(check)) {
        double product = 1;
        double least = 1e4;
        for (const auto& [other, belief] : heard) {
          product *= other == v ? 1 : std::tanh(belief / 2);
          least = other == v ? least : std::min(least, std::abs(belief));
        }
        const double message =
            decoder.sum_product
                ? std::clamp(2 * std::atanh(product), -30.0, 30.0)
                : std::copysign(std::max(0.0, (least * decoder.scale) - decoder.offset), product);
        beliefs[v] += message - std::exchange(messages[{check, v}], message);
      }
    }
    const auto is_wrong = [&](int v) { return beliefs[v] < 0; };
    wrong =
        static_cast<int>(std::ranges::count_if(std::views::iota(0, graph.variables()), is_wrong));
    if (std::ranges::all_of(std::views::iota(0, graph.checks()), [&](int c) {
          return std::ranges::count_if(graph.VariablesOf(c), is_wrong) % 2 == 0;
        })) {
      break;
    }
  }
  return wrong;
}

// The random codes have checks of degree 0 and 1, and variables of degree 0 and 1.
TEST(Decoder, AgreesWithTheTextbook) {
  Random random(1);
  int failures = 0;
  int differences = 0;
  for (int round = 0; round < 120; ++round) {
    const DecoderSettings settings{.sum_product = round % 4 == 0,
                                   .scale = round % 4 == 1 ? 0.8 : 1,
                                   .offset = round % 4 == 2 ? 0.3 : 0,
                                   .layered = round % 8 < 4,
                                   .iterations = 3};
    const Experiment experiment{.code = RandomCode(24, random), .decoder = settings, .sigma = 1.2};
    const TannerGraph graph(experiment.code);
    const auto decoder = Decoder::Make(experiment, graph);
    std::vector<int> wrong(40);
    const auto failed = decoder->Run(0, 40, StopFlag::Never());
    for (const Failure& failure : *failed) wrong[failure.frame] = failure.bit_errors;
    for (int frame = 0; frame < 40; ++frame) {
      std::vector<double> llrs;
      for (const float noise : decoder->NoiseOf(frame)) {
        llrs.push_back(2 * (1 + (1.2 * noise)) / (1.2 * 1.2));
      }
      // Plain min-sum can cancel exactly, and then a coin decides.
      if (round % 4 != 3) {
        differences += DecodePlainly(graph, settings, llrs) != wrong[frame] ? 1 : 0;
      }
      failures += wrong[frame] > 0 ? 1 : 0;
    }
  }
  EXPECT_LE(differences, 2);
  EXPECT_GT(failures, 1000);
}

TEST(Decoder, HasTheKnownRateOnTheTannerCode) {
  EXPECT_TRUE(Covers(Simulate(OnTanner(3), {.errors = 1000}, 2).FerInterval(), 0.0148));
}

// With no check, the bit error rate is the channel's own.
TEST(Decoder, ChannelsHaveTheirTextbookRates) {
  for (const auto& [channel, sigma, ber] :
       {std::tuple(Channel::kAwgn, 0.25, 3.167e-5),
        {Channel::kBsc, 1.0, 0.15866},
        {Channel::kRician, 0.5, (1 - std::sqrt(2.0 / 3)) / 2}}) {
    const ErrorCount count =
        Simulate({.code = {100, 1, 1}, .channel = channel, .sigma = sigma}, {.errors = 4000}, 1);
    EXPECT_NEAR(count.Ber(100) / ber, 1, 0.04);
  }
}

TEST(Decoder, TiesDoNotFavourTheZeroWord) {
  // A punctured bit that no check sees; and a repetition code on the BSC, which ties after one
  // flip.
  for (const DecoderSettings& decoder :
       {DecoderSettings{}, {.sum_product = false}, {.sum_product = false, .bits = 4}}) {
    EXPECT_NEAR(Simulate({.code = {1, 1, 2, {}, {true, false}}, .decoder = decoder, .sigma = 0.01},
                         {.frames = 4000}, 1)
                    .Fer(),
                0.5, 0.03);
    const Experiment repetition{
        .code = {1, 1, 2, {{0, 0, 0}, {0, 1, 0}}}, .decoder = decoder, .channel = Channel::kBsc};
    EXPECT_NEAR(Simulate(repetition, {.frames = 20000}, 1).Ber(2), CrossoverOf(1), 0.01);
  }
}

// With no check, each bit errs on its own.
TEST(Decoder, EveryKindCountsOnlyTheInformationBits) {
  for (const auto& [channel, lp] : {std::pair(Channel::kAwgn, LpMethod::kNone),
                                    {Channel::kBec, LpMethod::kNone},
                                    {Channel::kBsc, LpMethod::kPlain}}) {
    Experiment experiment{.code = {10, 1, 1}, .decoder = {.lp = lp}, .channel = channel};
    experiment.erasure = CrossoverOf(experiment.sigma);
    experiment.information.resize(10);
    experiment.information[3] = experiment.information[7] = true;
    const ErrorCount count = Simulate(experiment, {.frames = 20'000}, 1);
    EXPECT_NEAR(count.Fer(), 1 - std::pow(1 - experiment.erasure, 2), 0.01);
    EXPECT_NEAR(count.Ber(experiment.CountedBits()), experiment.erasure, 0.01);
  }
}

TEST(Decoder, NoQuantiserErasesAHardDecision) {
  for (int bits = 2; bits <= 14; ++bits) {
    for (const double clip : {0.01, 2.0, 6.0, 100.0}) {
      Experiment experiment = OnTanner(12, {.sum_product = false, .bits = bits, .clip = clip});
      experiment.channel = Channel::kBsc;
      EXPECT_EQ(Simulate(experiment, {.frames = 500}, 1).frame_errors, 0) << bits << " " << clip;
    }
  }
}

TEST(Decoder, CountsDependOnNeitherThreadsNorInstructionSet) {
  for (Experiment experiment :
       {OnTanner(2.5), OnTanner(2.5, {.sum_product = false, .bits = 5, .layered = true})}) {
    if (experiment.decoder.layered) experiment.channel = Channel::kRician;
    const ErrorCount count = Simulate(experiment, {.errors = 50}, 1);
    for (const std::string& name : InstructionSets()) {
      UseInstructionSet(name);
      EXPECT_EQ(Simulate(experiment, {.errors = 50}, 3), count) << name;
    }
    UseInstructionSet("");
  }
}

TEST(ErrorCount, HasExactIntervals) {
  EXPECT_NEAR((ErrorCount{100, 10}.FerInterval().low), 0.04900, 1e-5);
  EXPECT_NEAR((ErrorCount{100, 10}.FerInterval().high), 0.17622, 1e-5);
  EXPECT_NEAR((ErrorCount{1'000'000'000'000, 0}.FerInterval().high), 2.9957e-12, 1e-15);
  EXPECT_NEAR((ErrorCount{1'000'000'000'000, 1}.FerInterval().high), 5.5716e-12, 1e-15);
}

TEST(ErrorFloor, IsNearTheSimulatedRate) {
  const Experiment experiment = OnTanner(5, {.sum_product = false, .bits = 5});
  Crew crew(2);
  JobDirector director({.own_threads = 2});
  const Census census = TakeCensus(TannerGraph(experiment.code),
                                   {.range = {.ranges = {{10, 3}}}, .keep_sets = true}, crew)
                            .value();
  const double estimate =
      SampleFloor(experiment, census.orbits, {200'000}, director, StopFlag::Never()).value().fer;
  EXPECT_NEAR(std::log2(estimate / Simulate(experiment, {.errors = 60}, 2).Fer()), 0, 1);
}

}  // namespace
}  // namespace qclift
