#include "common/analysis/tap_analysis.h"

#include <algorithm>

#include "common/analysis/cycles.h"
#include "common/checker/taps.h"
#include "common/support/limits.h"

namespace qclift {

absl::StatusOr<TapAnalysis> AnalyzeTaps(std::vector<int> taps, int longest_cycle, Crew& crew) {
  constexpr int kMostTaps = 32;
  constexpr int kLongestTap = 100'000;
  std::ranges::sort(taps);
  if (taps.size() < 2 || taps[0] < 0 || std::ranges::adjacent_find(taps) != taps.end()) {
    return BadInput("there must be two taps or more, all distinct, and none negative");
  }
  if (taps.size() > kMostTaps || taps.back() > kLongestTap) {
    return PastLimit("the limit is {} taps, up to {}", kMostTaps, kLongestTap);
  }
  for (const int least = taps[0]; int& tap : taps) tap -= least;

  TapAnalysis analysis{.taps = taps, .doubles = DoubleDifferences(static_cast<int>(taps.size()))};
  analysis.equal_doubles = analysis.doubles - DistinctDoubleDifferences(taps);
  if (AreDoublyOrthogonal(taps, true)) analysis.kind = TapAnalysis::Kind::kSimplified;
  if (AreDoublyOrthogonal(taps, false)) analysis.kind = TapAnalysis::Kind::kWide;

  // Parity bits have degree 1, and lie on no cycle. No cycle goes round a ring of this length.
  const int span = taps.back();
  Code window{.block_rows = span + 1, .block_columns = span + 1};
  Code ring{.lift = (span * (longest_cycle / 2)) + 1, .block_rows = 1, .block_columns = 1};
  for (const int tap : taps) {
    for (int i = 0; i + tap <= span; ++i) window.circulants.push_back({i + tap, i, 0});
    ring.circulants.push_back({0, 0, tap});
  }
  std::ranges::sort(window.circulants);
  const auto in_window = CountCycles(window, longest_cycle, crew);
  const auto in_ring = CountCycles(ring, longest_cycle, crew);
  if (!in_window || !in_ring) return analysis;
  for (size_t k = 0; k < in_ring->size(); ++k) {
    const CycleCount& cycles = (*in_ring)[k];
    if (cycles.length == 4 && cycles.count == 0 && longest_cycle > 4) continue;
    analysis.window_cycles[cycles.length] = (*in_window)[k].count;
    analysis.cycles_per_bit[cycles.length] = cycles.count / ring.lift;
  }
  return analysis;
}

}  // namespace qclift
