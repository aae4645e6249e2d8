// Iterative decoding, with one frame in each lane of the processor's vectors. A lane takes the next
// frame as soon as its own is done.
//
// A frame's noise is a function of the seed and its number, and the kernels use only arithmetic
// that IEEE 754 defines exactly. So its fate does not depend on lanes, threads or the instruction
// set.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "common/channel/decoding/experiment.h"
#include "common/code/tanner_graph.h"
#include "common/support/stop.h"

namespace qclift {

class Decoder {
 public:
  // May change a frame's noise before it is used.
  using Bias = std::function<void(int64_t frame, std::span<float> noise)>;

  // The experiment is valid. It and its graph outlive the decoder, which is for one thread.
  static std::unique_ptr<Decoder> Make(const Experiment& experiment, const TannerGraph& graph);
  virtual ~Decoder() = default;

  // The failures among these frames, in order. Nothing if it is stopped.
  virtual std::optional<std::vector<Failure>> Run(int64_t first, int64_t count,
                                                  const StopFlag& stop,
                                                  const Bias& bias = nullptr) = 0;

  // One standard normal value for each bit, valid until the next call.
  virtual std::span<float> NoiseOf(int64_t frame) = 0;
};

// Fills in a, b and is_lets.
void Classify(const TannerGraph& graph, const std::vector<int>& errors, Failure& failure);

}  // namespace qclift
