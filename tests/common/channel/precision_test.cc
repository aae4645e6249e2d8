// The vector decoders against plain ones in doubles, over whole runs on the same noise. Faults of
// range and rounding show only after many iterations, and on bits of high degree.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <span>
#include <utility>
#include <vector>

#include "common/channel/decoding/decoder.h"
#include "common/channel/encoding/encoder.h"
#include "tests/support/in_place.h"
#include "tests/support/oracles.h"

namespace qclift {
namespace {

// What a check tells each of its bits, given what they told it.
std::vector<double> PlainAnswers(const DecoderSettings& decoder, const std::vector<double>& heard) {
  const double largest = decoder.bits == 0 ? 1e4 : std::exp2(decoder.bits - 1) - 1;
  std::vector<double> terms = heard;
  for (double& term : terms) term = decoder.sum_product ? std::tanh(term / 2) : term;
  std::vector<double> answers(heard.size());
  for (size_t to = 0; to < heard.size(); ++to) {
    double product = 1;
    double least = largest;
    for (size_t from = 0; from < heard.size(); ++from) {
      if (from == to) continue;
      product *= decoder.sum_product ? terms[from] : std::copysign(1.0, terms[from]);
      least = std::min(least, std::abs(terms[from]));
    }
    answers[to] = decoder.sum_product
                      ? std::clamp(std::log((1 + product) / (1 - product)), -30.0, 30.0)
                      : product * std::max(0.0, (least * decoder.scale) - decoder.offset);
  }
  return answers;
}

// The word that it decides on. A coin decides each tie.
std::vector<bool> DecidePlainly(const TannerGraph& graph, const DecoderSettings& decoder,
                                std::vector<double> beliefs, Random& coins) {
  std::vector<double> messages(graph.edges());
  std::vector<bool> on_a_tie(beliefs.size());
  for (auto&& coin : on_a_tie) coin = coins.Below(2) == 0;
  std::vector<bool> word(beliefs.size());
  for (int iteration = 0; iteration < decoder.iterations; ++iteration) {
    const std::vector<double> before = beliefs;
    double* message = messages.data();
    for (int check = 0; check < graph.checks(); ++check) {
      const std::span<const int> bits = graph.VariablesOf(check);
      std::vector<double> heard(bits.size());
      for (size_t i = 0; i < bits.size(); ++i) {
        heard[i] = (decoder.layered ? beliefs : before)[bits[i]] - message[i];
      }
      const std::vector<double> answers = PlainAnswers(decoder, heard);
      for (size_t i = 0; i < bits.size(); ++i) {
        beliefs[bits[i]] += answers[i] - std::exchange(*message++, answers[i]);
      }
    }
    for (size_t v = 0; v < word.size(); ++v) {
      word[v] = beliefs[v] == 0 ? on_a_tie[v] : beliefs[v] < 0;
    }
    bool is_codeword = true;
    for (int check = 0; check < graph.checks() && is_codeword; ++check) {
      is_codeword =
          std::ranges::count_if(graph.VariablesOf(check), [&](int v) { return word[v]; }) % 2 == 0;
    }
    if (is_codeword) break;
  }
  return word;
}

// The zero word is sent unless another is given.
std::vector<double> PlainLlrs(const Experiment& experiment, std::span<const float> noise,
                              const std::vector<bool>& word = {}) {
  const DecoderSettings& decoder = experiment.decoder;
  const double top = std::exp2(decoder.bits - 1) - 1;
  std::vector<double> llrs;
  for (const float one : noise) {
    const double received =
        (!word.empty() && word[llrs.size()] ? -1 : 1) + (experiment.sigma * one);
    const bool sent = experiment.code.punctured.empty() ||
                      !experiment.code.punctured[llrs.size() / experiment.code.lift];
    const double llr = decoder.bits == 0
                           ? 2 * received / (experiment.sigma * experiment.sigma)
                           : std::clamp(std::round(received * top / decoder.clip), -top, top);
    llrs.push_back(sent ? llr : 0);
  }
  return llrs;
}

// Rate 1/2, with a staircase of degree 2 and two block columns that meet every block row.
Code ShortIrregularCode(bool punctured) {
  constexpr int kRows = 10;
  Random random(5);
  Code code{.lift = 7, .block_rows = kRows, .block_columns = 2 * kRows};
  for (int row = 0; row < kRows; ++row) {
    for (int column = 0; column < 2 * kRows; ++column) {
      const int step = (row - column + (2 * kRows)) % kRows;
      if (column >= kRows ? step < 2 : column < 2 || step == 0 || step == 3 || step == 7) {
        code.circulants.push_back({row, column, random.Below(code.lift)});
      }
    }
  }
  if (punctured) {
    code.punctured.resize(code.block_columns);
    code.punctured[0] = true;
  }
  return code;
}

void ExpectAgreement(const Experiment& experiment, int frames) {
  const TannerGraph graph(experiment.code);
  const auto decoder = Decoder::Make(experiment, graph);
  std::vector<bool> failed(frames);
  const auto failures = decoder->Run(0, frames, StopFlag::Never());
  for (const Failure& failure : *failures) failed[failure.frame] = true;
  Random coins(1);
  int only_ours = 0;
  int only_plain = 0;
  for (int frame = 0; frame < frames; ++frame) {
    const std::vector<double> llrs = PlainLlrs(experiment, decoder->NoiseOf(frame));
    const bool plain =
        std::ranges::count(DecidePlainly(graph, experiment.decoder, llrs, coins), true) > 0;
    only_ours += failed[frame] && !plain ? 1 : 0;
    only_plain += plain && !failed[frame] ? 1 : 0;
  }
  // Rounding may turn a frame that hangs in the balance, but either way alike (McNemar's test).
  EXPECT_LE(std::abs(only_ours - only_plain), 3 * std::sqrt(only_ours + only_plain));
  EXPECT_LE(only_ours + only_plain, failures->size() / 2);
  EXPECT_GE(failures->size(), 20);
}

TEST(DecoderPrecision, EveryDecoderAgreesWithDoubles) {
  for (const bool punctured : {false, true}) {
    for (const bool layered : {false, true}) {
      int kind = 0;
      for (DecoderSettings decoder : {DecoderSettings{},
                                      {.sum_product = false},
                                      {.sum_product = false, .scale = 0.75},
                                      {.sum_product = false, .offset = 0.5},
                                      {.sum_product = false, .bits = 5}}) {
        SCOPED_TRACE(testing::Message() << punctured << layered << kind++);
        decoder.layered = layered;
        ExpectAgreement({.code = ShortIrregularCode(punctured),
                         .decoder = decoder,
                         .sigma = punctured ? 0.72 : 0.75},
                        decoder.sum_product ? 1500 : 600);
      }
    }
  }
}

// As in 5G NR: the first block column is punctured, and each further row has a bit of degree 1.
Code WithBitsOfDegreeOne() {
  Code code = ShortIrregularCode(true);
  for (int added = 0; added < 10; ++added) {
    for (const int column : {0, 1 + (added % 9), code.block_columns++}) {
      code.circulants.push_back({code.block_rows, column, (added * column) % code.lift});
    }
    ++code.block_rows;
    code.punctured.push_back(false);
  }
  return code;
}

ErrorCount SendRandomWords(const Experiment& experiment, int frames) {
  const TannerGraph graph(experiment.code);
  const Encoder encoder = Encoder::For(experiment.code).value();
  std::mt19937_64 engine(7);
  std::normal_distribution<float> normal;
  Random coins(1);
  ErrorCount count{frames};
  for (int frame = 0; frame < frames; ++frame) {
    std::vector<uint64_t> message(encoder.dimension());
    for (uint64_t& bit : message) bit = engine() % 2;
    const std::vector<uint64_t> bits = encoder.Encode(message);
    const std::vector<bool> word(bits.begin(), bits.end());
    std::vector<float> noise(word.size());
    for (float& one : noise) one = normal(engine);
    const std::vector<bool> decided =
        DecidePlainly(graph, experiment.decoder, PlainLlrs(experiment, noise, word), coins);
    const auto wrong = std::ranges::count_if(encoder.information_positions(),
                                             [&](int v) { return decided[v] != word[v]; });
    if (wrong > 0) count.Add({frame, static_cast<int>(wrong)});
  }
  return count;
}

// A bit of degree 1 ties with a saturated message, which loses a parity bit and no information.
TEST(DecoderPrecision, InformationBitsFareAsThoseOfRandomWords) {
  for (const DecoderSettings& decoder :
       {DecoderSettings{.sum_product = false, .bits = 5, .clip = 1, .iterations = 12},
        {.sum_product = false, .bits = 3, .layered = true, .iterations = 8}}) {
    Experiment experiment{.code = WithBitsOfDegreeOne(), .decoder = decoder, .sigma = 0.9};
    const double over_all_bits = Simulate(experiment, {.frames = 20'000}, 1).Fer();
    experiment.information = InformationBitsOf(experiment.code, StopFlag::Never()).value();
    const ErrorCount ours = Simulate(experiment, {.frames = 40'000}, 1);
    const ErrorCount plain = SendRandomWords(experiment, 3000);
    EXPECT_GT(plain.frame_errors, 150);
    EXPECT_NEAR(ours.Fer() / plain.Fer(), 1, 3 / std::sqrt(plain.frame_errors));
    EXPECT_NEAR(ours.Ber(70) / plain.Ber(70), 1, 4 / std::sqrt(plain.frame_errors));
    EXPECT_GT(over_all_bits, 1.3 * ours.Fer());
  }
}

// The totals of its bits of degree 16 pass the range of a float.
TEST(DecoderPrecision, LayeredSumProductHasNoFloorOfItsOwn) {
  Experiment experiment{.code = PublishedCode("irregular_16x32_23"),
                        .decoder = {.iterations = 100},
                        .sigma = SigmaAt(2.25, 0.5)};
  const ErrorCount flooding = Simulate(experiment, {.errors = 200}, 2);
  experiment.decoder = {.layered = true, .iterations = 50};
  EXPECT_LE(Simulate(experiment, {.frames = flooding.frames}, 2).frame_errors, 1.3 * 200);
}

// Stored counts are continued, so a change to any of these needs a new DecoderRevision.
TEST(DecoderPrecision, FramesFareAsTheirRevisionSays) {
  struct Signature {
    DecoderSettings decoder;
    int revision;
    int bit_errors;
  };
  for (const auto& [decoder, revision, bit_errors] :
       std::vector<Signature>{{{}, 0, 947},
                              {{.layered = true}, 1, 636},
                              {{.sum_product = false}, 0, 2716},
                              {{.sum_product = false, .scale = 0.75, .layered = true}, 0, 1534},
                              {{.sum_product = false, .bits = 5, .layered = true}, 0, 1598}}) {
    const Experiment experiment{
        .code = PublishedCode("irregular_16x32_23"), .decoder = decoder, .sigma = SigmaAt(2, 0.5)};
    EXPECT_EQ(DecoderRevision(experiment), revision);
    EXPECT_EQ(Simulate(experiment, {.frames = 1000}, 1).bit_errors, bit_errors);
  }
}

}  // namespace
}  // namespace qclift
