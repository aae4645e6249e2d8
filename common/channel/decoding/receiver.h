// What a decoder is given for each frame. The values are a function of the seed and the frame's
// number, on any processor.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "common/channel/decoding/decoder.h"

namespace qclift {

class Receiver {
 public:
  // Spans of values are followed by spare room, up to a multiple of this.
  static constexpr int kPadding = 32;

  // The experiment outlives the receiver, which is for one thread.
  explicit Receiver(const Experiment& experiment);

  // One standard normal value for each bit, valid until the next call of either.
  std::span<float> NoiseOf(int64_t frame);
  // Each bit's log-likelihood ratio, or its quantiser level. It is 0 for a punctured or erased bit,
  // and 1 for any other on the erasure channel.
  std::span<float> Receive(int64_t frame, const Decoder::Bias& bias);
  // Random bits for the frame's ties.
  uint64_t CoinsOf(int64_t frame) const;

  // The experiment's settings, as the vector code takes them.
  struct Settings {
    Channel channel;
    float sigma;
    float reliability;  // What turns a received value into a ratio or into levels.
    float top_level;    // 0 if values are not quantised.
    float direct;       // The amplitudes of a fading channel's paths.
    float scattered;
    float erased_below;  // The noise that erases a bit.
  };

 private:
  const Experiment& experiment_;
  Settings settings_;
  int padded_;
  std::vector<float> values_;  // The noise, and then the two parts of the fading.
};

}  // namespace qclift
