#include "common/channel/decoding/experiment.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

namespace qclift {
namespace {

absl::Status ValidateLp(const Experiment& experiment) {
  const Code& code = experiment.code;
  if (experiment.channel == Channel::kBec || experiment.decoder.bits != 0) {
    return BadInput("LP decoders are not for the erasure channel, nor for quantised values");
  }
  if (std::max(code.length(), code.checks()) > kMaxLpSize) {
    return PastLimit(
        "LP decoders are limited to {} bits and as many checks; this code has {} and {}",
        kMaxLpSize, code.length(), code.checks());
  }
  if (experiment.decoder.lp != LpMethod::kHalp) return absl::OkStatus();
  std::vector<int> degrees(code.block_rows);
  for (const Circulant& circulant : code.circulants) ++degrees[circulant.row];
  int bits = code.length();
  for (const int degree : degrees) bits += code.lift * std::max(0, degree - 3);
  if (bits <= kMaxLpSize) return absl::OkStatus();
  return PastLimit(
      "halp splits this code's checks into triples with {} bits, and is limited to {}; try acg-alp",
      bits, kMaxLpSize);
}

}  // namespace

int Experiment::CountedBits() const {
  return information.empty() ? code.length()
                             : static_cast<int>(std::ranges::count(information, true));
}

int Experiment::CountedAmong(const std::vector<int>& bits) const {
  return static_cast<int>(std::ranges::count_if(bits, [&](int bit) { return Counts(bit); }));
}

absl::Status CheckCirculants(const Code& code) {
  const auto is_outside = [&](const Circulant& one) {
    return std::min({one.row, one.column, one.shift}) < 0 || one.row >= code.block_rows ||
           one.column >= code.block_columns || one.shift >= code.lift;
  };
  if (std::min({code.lift, code.block_rows, code.block_columns}) < 1 ||
      std::ranges::any_of(code.circulants, is_outside) ||
      std::ranges::adjacent_find(code.circulants, std::ranges::greater_equal()) !=
          code.circulants.end() ||
      !(code.punctured.empty() || std::ssize(code.punctured) == code.block_columns)) {
    return BadInput("the code's circulants are not in order within its size");
  }
  return absl::OkStatus();
}

absl::Status Validate(const Experiment& experiment) {
  const Code& code = experiment.code;
  const auto within = [](double value, double least, double most) {
    return value >= least && value <= most;
  };
  QCLIFT_RETURN_IF_ERROR(CheckCirculants(code));
  if (std::max({int64_t{code.block_rows}, int64_t{code.block_columns},
                std::ssize(code.circulants)}) > kMaxDecodedEdges / code.lift) {
    return PastLimit("simulation is limited to codes with {} ones, bits and checks",
                     kMaxDecodedEdges);
  }
  const DecoderSettings& decoder = experiment.decoder;
  if (!within(decoder.iterations, 1, kMaxIterations) || !within(decoder.scale, 0.01, 1) ||
      !within(decoder.offset, 0, 100) || !(decoder.bits == 0 || within(decoder.bits, 2, 14)) ||
      !within(decoder.clip, 0.01, 100) || !within(decoder.rounds, 1, kMaxIterations)) {
    return BadInput("a setting of the decoder is out of its range");
  }
  if (!within(experiment.sigma, 1e-3, 1e4) || !within(experiment.rician_k, 0, 1e6) ||
      !within(experiment.erasure, 0, 1)) {
    return BadInput("the noise, the fading or the erasure probability is out of its range");
  }
  return decoder.lp == LpMethod::kNone ? absl::OkStatus() : ValidateLp(experiment);
}

int DecoderRevision(const Experiment& experiment) {
  const DecoderSettings& decoder = experiment.decoder;
  if (experiment.channel == Channel::kBsc && decoder.RoundsTheSignalAway()) return 1;
  return decoder.lp == LpMethod::kNone && decoder.sum_product && decoder.layered ? 1 : 0;
}

absl::Status CheckPoints(const std::vector<double>& ebn0s, double rate) {
  constexpr double kMostDecibels = 100;
  const auto is_level = [](double ebn0) { return std::abs(ebn0) <= kMostDecibels; };
  if (rate > 0 && std::isfinite(rate) && std::ranges::all_of(ebn0s, is_level)) {
    return absl::OkStatus();
  }
  return BadInput("a rate is above 0, and an Eb/N0 is within {} dB of 0", kMostDecibels);
}

double SigmaAt(double ebn0_db, double rate) {
  return 1 / std::sqrt(2 * rate * std::pow(10, ebn0_db / 10));
}

double CrossoverOf(double sigma) { return std::erfc(1 / (sigma * std::numbers::sqrt2)) / 2; }

double EbN0OfCrossover(double crossover, double rate) {
  double ebn0 = 0;
  for (int halving = 0; halving < 48; ++halving) {
    ebn0 += std::ldexp(CrossoverOf(SigmaAt(ebn0, rate)) > crossover ? 32 : -32, -halving);
  }
  return ebn0;
}

}  // namespace qclift
