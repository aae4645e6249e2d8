// The threshold of a protograph under sum-product on the binary-input Gaussian channel, by density
// evolution (Richardson and Urbanke, 2001; Thorpe, 2003): the greatest noise at which ever longer
// lifts decode.
#pragma once

#include "common/code/code.h"
#include "common/support/status.h"
#include "common/support/stop.h"

namespace qclift {

inline constexpr int kMaxEvolvedEdges = 1000;  // Once nodes that look alike are merged.

struct Threshold {
  double sigma = 0;
  double ebn0 = 0;  // At the design rate: columns less rows, over the columns that are sent.
};

// Of the code's base, whatever its shifts. Fails if it has none, past the limit, and as cancelled
// if it is stopped.
absl::StatusOr<Threshold> ThresholdOf(const Code& code, const StopFlag& stop);

// Fails quickly if the code is past that limit.
absl::Status CheckThresholdLimit(const Code& code, const StopFlag& stop);

}  // namespace qclift
