#include "common/checker/taps.h"

#include <algorithm>
#include <cstdlib>
#include <vector>

namespace qclift {
namespace {

// Meets each once, with `a` the latest of its four places. Returns whether `take` passed them all.
template <class Take>
bool AllDoubleDifferences(std::span<const int> taps, Take take) {
  for (int a = static_cast<int>(taps.size()) - 1; a > 0; --a) {
    for (int b = 0; b <= a; ++b) {
      for (int c = 0; c < a; ++c) {
        for (int d = 0; d <= c && c != b; ++d) {
          if (d != b && !take(std::abs(taps[a] + taps[b] - taps[c] - taps[d]))) return false;
        }
      }
    }
  }
  return true;
}

}  // namespace

bool AreDoublyOrthogonal(std::span<const int> taps, bool simplified) {
  std::vector<bool> taken((2 * std::ranges::max(taps)) + 1);
  taken[0] = true;
  const auto take = [&](int difference, bool for_good) {
    if (taken[difference]) return false;
    taken[difference] = for_good;
    return true;
  };
  for (size_t a = 0; a < taps.size(); ++a) {
    for (size_t b = 0; b < a; ++b) {
      if (!take(std::abs(taps[a] - taps[b]), true)) return false;
    }
  }
  return AllDoubleDifferences(taps, [&](int difference) { return take(difference, !simplified); });
}

int DistinctDoubleDifferences(std::span<const int> taps) {
  std::vector<bool> met((2 * std::ranges::max(taps)) + 1);
  AllDoubleDifferences(taps, [&](int difference) {
    met[difference] = true;
    return true;
  });
  return static_cast<int>(std::ranges::count(met, true));
}

}  // namespace qclift
