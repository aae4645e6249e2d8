#pragma once

#include <cstdint>
#include <vector>

#include "common/harm/harm.h"
#include "common/support/status.h"

namespace qclift {

inline constexpr int kMaxReshiftedCirculants = 4096;
inline constexpr int kMaxReshiftedEdges = 1 << 20;
inline constexpr int kMaxReshiftingRuns = 24;  // Side by side.

// A request for new shifts. The same request always gives the same code.
struct Reshifting {
  Code code;
  std::vector<bool> free;  // For each block column.
  Harm harm;
  // The weight of short cycles beside the harm, in a code with random shifts. Cycles among bits of
  // a high degree are in no small set, but they blur the waterfall.
  double cycle_share = 0;
  uint64_t seed = 0;
  int64_t steps = 0;  // Of a few nanoseconds each.
};

// Both are for a code whose circulants are in order within its size.
absl::Status CanBeReshifted(const Code& code);
absl::Status Validate(const Reshifting& request);

// Fails unless the code differs from the request's in nothing but shifts of the free columns.
absl::Status CheckAnswers(const Reshifting& request, const Code& code);

}  // namespace qclift
