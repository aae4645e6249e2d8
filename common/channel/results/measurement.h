// A frame error rate, counted or sampled, and what two of them say beside each other. A sampled
// rate misses the sets that it does not push on, and annealing removes just those that it does. So
// it may help to choose a code, but only counts are compared here.
#pragma once

#include <optional>
#include <vector>

#include "common/channel/decoding/error_count.h"
#include "common/channel/results/floor_estimate.h"

namespace qclift {

struct Measurement {
  double ebn0 = 0;
  ErrorCount count;                    // It has no frames if the rate was sampled,
  std::optional<FloorEstimate> floor;  // and then this is set.

  double Fer() const { return floor ? floor->fer : count.Fer(); }
  // The standard error over the rate. Infinite if no failure was seen.
  double RelativeError() const;
};

// Of one code against another, at the same noise.
enum class Difference : char {
  kBetter,   // Their intervals are apart.
  kSame,     // Their intervals overlap, and a loss of a quarter is ruled out.
  kWorse,    // At a one-sided 95%, which is sooner than the intervals part.
  kUnknown,  // Too few errors were counted to tell.
};
Difference DifferenceFrom(const ErrorCount& before, const ErrorCount& after);

// Better somewhere, worse nowhere, and known at the first point, which has the most errors. Both
// are at the same points.
bool IsImprovement(const std::vector<Measurement>& before, const std::vector<Measurement>& after);

}  // namespace qclift
