// Message passing on the erasure channel. A message is either sure or says nothing, so every rule
// comes to the same: a check with one erased bit fills it in. What is left is a stopping set,
// unless the iterations run out first.
#pragma once

#include <memory>

#include "common/channel/decoding/decoder.h"

namespace qclift {

std::unique_ptr<Decoder> MakeErasureDecoder(const Experiment& experiment, const TannerGraph& graph);

}  // namespace qclift
