// For a fixed N and b, the largest a whose range (a,b) can be kept clear (Karimi and Banihashemi's
// problem (b)). It is a series of ordinary searches, so each step is stored like any other.
#pragma once

#include <optional>
#include <string>

#include "client/api/session.h"

namespace qclift {

struct LargestRange {
  int b = 0;
  std::optional<int> a;  // Nothing if no matrix was found at all.
  bool proven = false;   // The next range, or the first, is impossible.
  std::string note;      // Why it is not, if it is not.
  v1::JobUpdate update;  // Of the last search that found a matrix, or else of the first.
};

// The spec's own target is avoided too, and its time is for the whole series.
absl::StatusOr<LargestRange> FindLargestRange(Session& session, v1::JobSpec spec, int b);

}  // namespace qclift
