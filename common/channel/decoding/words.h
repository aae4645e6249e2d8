// Decoding words that the caller has received, with the decoders that the simulations use.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "common/channel/decoding/experiment.h"
#include "common/code/tanner_graph.h"
#include "common/support/crew.h"

namespace qclift {

// `llrs` has a log-likelihood ratio for each bit of each word, which is positive for a likely 0.
// The quantised decoder puts its largest level at a ratio of `clip`. It returns the hard decisions
// of the first iteration that satisfies all checks, or else of the last. A word's decisions do not
// depend on the other words. Fails as cancelled on a stop.
absl::StatusOr<std::vector<uint8_t>> DecodeWords(const Code& code, const DecoderSettings& decoder,
                                                 std::vector<float> llrs, Crew& crew);

// Its part for message passing, on one thread. The values are already finite and quantised.
void PassMessages(const Experiment& experiment, const TannerGraph& graph,
                  std::span<const float> values, std::span<uint8_t> bits, const StopFlag& stop);

}  // namespace qclift
