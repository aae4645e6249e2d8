// Decoding by linear programming. The relaxation holds every codeword, so an integral optimum is
// the most likely one. A fractional optimum is a failure, unless further cuts remove it: a round
// finds sums of checks that it violates, adds them, and solves again.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "common/channel/decoding/decoder.h"
#include "common/channel/lp/relaxation.h"

namespace qclift {

// For one thread.
class LpDecoding {
 public:
  LpDecoding(const TannerGraph& graph, LpMethod method, int rounds);

  // The last optimum, valid until the next call. The seed decides ties. The answer means nothing
  // once `stop` is raised.
  std::span<const double> Decode(std::span<const float> llrs, uint64_t seed, const StopFlag& stop);

 private:
  LpMethod method_;
  int rounds_;
  Relaxation plain_;
  std::optional<Relaxation> split_;  // For HALP.
  int split_bits_;
};

std::unique_ptr<Decoder> MakeLpDecoder(const Experiment& experiment, const TannerGraph& graph);

}  // namespace qclift
