// How far the noise has gone towards each of many sets. Weighing a failure is mostly this.
#pragma once

#include <vector>

namespace qclift {

// So many values past the last that is summed must be there to read.
inline constexpr int kDeviationPadding = 16;

// For each set and each shift below `shifts`, in that order: minus the sum of `noise` at the set's
// places plus the shift, over the root of their number. Only those of at least `least` are given.
// The result is the same on every processor.
std::vector<float> SetDeviations(const float* noise, const std::vector<std::vector<int>>& sets,
                                 int shifts, float least);

}  // namespace qclift
