#include "common/channel/decoding/erasure_decoder.h"

#include <algorithm>
#include <cstdint>
#include <vector>

#include "common/channel/decoding/receiver.h"
#include "common/support/bits.h"

namespace qclift {
namespace {

// Each bit of a word belongs to another frame.
class ErasureDecoder final : public Decoder {
 public:
  ErasureDecoder(const Experiment& experiment, const TannerGraph& graph)
      : experiment_(experiment), graph_(graph), receiver_(experiment) {}

  std::span<float> NoiseOf(int64_t frame) override { return receiver_.NoiseOf(frame); }

  std::optional<std::vector<Failure>> Run(int64_t first, int64_t count, const StopFlag& stop,
                                          const Bias& bias) override {
    std::vector<Failure> failures;
    for (const int64_t end = first + count; first < end; first += kFrames) {
      erased_.assign(graph_.variables(), 0);
      for (int lane = 0; lane < std::min<int64_t>(kFrames, end - first); ++lane) {
        const std::span<const float> values = receiver_.Receive(first + lane, bias);
        for (size_t v = 0; v < values.size(); ++v) erased_[v] |= uint64_t{values[v] == 0} << lane;
      }
      int left = experiment_.decoder.iterations;
      while (left > 0 && !stop.raised() && Iterate()) --left;
      uint64_t failed = 0;
      for (int v = 0; v < graph_.variables(); ++v) failed |= experiment_.Counts(v) ? erased_[v] : 0;
      for (const int lane : BitsOf(failed)) {
        if (!stop.raised()) failures.push_back(FailureOf(first + lane, lane));
      }
      if (stop.raised()) return std::nullopt;
    }
    return failures;
  }

 private:
  static constexpr int kFrames = 64;

  // Returns whether any bit was filled in.
  bool Iterate() {
    const bool layered = experiment_.decoder.layered;
    if (!layered) before_ = erased_;
    const std::vector<uint64_t>& heard = layered ? erased_ : before_;
    uint64_t any = 0;
    for (int check = 0; check < graph_.checks(); ++check) {
      uint64_t one = 0;
      uint64_t several = 0;
      for (const int v : graph_.VariablesOf(check)) {
        several |= one & heard[v];
        one |= heard[v];
      }
      const uint64_t solved = one & ~several;
      for (const int v : graph_.VariablesOf(check)) erased_[v] &= ~solved;
      any |= solved;
    }
    return any != 0;
  }

  Failure FailureOf(int64_t frame, int lane) const {
    std::vector<int> left;
    for (int v = 0; v < graph_.variables(); ++v) {
      if ((erased_[v] & BitInWord(lane)) != 0) left.push_back(v);
    }
    Failure failure{frame, experiment_.CountedAmong(left)};
    Classify(graph_, left, failure);
    return failure;
  }

  const Experiment& experiment_;
  const TannerGraph& graph_;
  Receiver receiver_;
  std::vector<uint64_t> erased_;
  std::vector<uint64_t> before_;
};

}  // namespace

std::unique_ptr<Decoder> MakeErasureDecoder(const Experiment& experiment,
                                            const TannerGraph& graph) {
  return std::make_unique<ErasureDecoder>(experiment, graph);
}

}  // namespace qclift
