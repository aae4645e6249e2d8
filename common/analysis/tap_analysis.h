// The figures of the systematic convolutional code of rate 1/2 with some taps (Baque, thesis,
// 2008).
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "common/support/crew.h"
#include "common/support/status.h"

namespace qclift {

struct TapAnalysis {
  enum class Kind : char { kWide, kSimplified, kNeither };

  std::vector<int> taps;  // In order, and less the least of them.
  Kind kind = Kind::kNeither;
  int doubles = 0;        // The double differences,
  int equal_doubles = 0;  // and how many of them repeat an earlier one.
  // By length. The thesis counts in the window where bit i joins check i + tap, up to the span.
  std::map<int, int64_t> window_cycles;
  std::map<int, int64_t> cycles_per_bit;  // Of the endless code, for each information bit.

  double delta() const { return equal_doubles / static_cast<double>(doubles); }
};

// Both counts are empty if the crew is stopped.
absl::StatusOr<TapAnalysis> AnalyzeTaps(std::vector<int> taps, int longest_cycle, Crew& crew);

}  // namespace qclift
