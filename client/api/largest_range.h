// For a fixed N and b, the largest a whose range (a,b) can be kept clear (Karimi and Banihashemi's
// problem (b)). It is a series of ordinary searches, so each step is stored like any other.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "common/problem/problem.h"
#include "common/support/status.h"
#include "qclift/v1/search.pb.h"

namespace qclift {

struct LargestRange {
  int b = 0;
  std::optional<int> a;  // Nothing if no matrix was found at all.
  bool proven = false;   // The next range, or the first, is impossible.
  std::string note;      // Why it is not, if it is not.
  v1::JobUpdate update;  // Of the last search that found a matrix, or else of the first.
};

using Searcher = std::function<absl::StatusOr<v1::JobUpdate>(const v1::JobSpec&)>;
// Validates a problem within so many seconds, unless that is 0.
using Preparer = std::function<absl::Status(const Problem&, double seconds)>;

// The spec's own target is avoided too, and its time is for the whole series.
absl::StatusOr<LargestRange> FindLargestRange(v1::JobSpec spec, int b, const Preparer& prepare,
                                              const Searcher& search);

}  // namespace qclift
