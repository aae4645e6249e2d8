// The taps of a doubly orthogonal convolutional code, by the definitions (Baque, thesis, 2008,
// chapter 6). It shares no code with the search.
//
// Simple differences are |a - b| for two taps. Double differences are |a + b - c - d| for two
// multisets {a,b} and {c,d} that share no tap. In the wide sense all are distinct. In the
// simplified sense the double ones may repeat among themselves.
#pragma once

#include <span>

namespace qclift {

constexpr int DoubleDifferences(int taps) {
  return taps * (taps - 1) * ((taps * taps) - taps + 2) / 8;
}

// For both, there is a tap, and none is negative.
bool AreDoublyOrthogonal(std::span<const int> taps, bool simplified);
int DistinctDoubleDifferences(std::span<const int> taps);

}  // namespace qclift
