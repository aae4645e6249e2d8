// The search for the harmful sets of several codes, each on a thread.
#pragma once

#include <cmath>
#include <optional>
#include <vector>

#include "common/analysis/census.h"
#include "proto/work/director.h"

namespace qclift {

struct HarmfulSets {
  std::vector<SetOrbit> leafless;  // The most harmful first.
  std::vector<SetOrbit> pushed;    // To sample the floor with.
  std::vector<int> light_word;     // Empty if none was found.
  bool is_whole = false;           // The search was not cut short.
};

// The work is set by steps, so that all codes are searched equally far. The time is a last resort.
struct SetSearch {
  int64_t steps = 0;
  double seconds = INFINITY;          // That the steps should take on each code.
  std::vector<SetOrbit> known;        // Further leafless sets, if there is one code.
  std::optional<uint64_t> word_seed;  // If it is set, a light codeword is looked for too.
};

// A code that was not reached before the stop has no sets.
absl::StatusOr<std::vector<HarmfulSets>> FindHarmfulSets(const std::vector<Code>& codes,
                                                         const SetSearch& search,
                                                         Director& director, const StopFlag& stop);

}  // namespace qclift
