// The errors among the first so many frames of an experiment, and how sure their rates are.
#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <utility>
#include <vector>

#include "common/channel/decoding/experiment.h"

namespace qclift {

struct Interval {
  double low = 0;
  double high = 0;
};

struct ErrorCount {
  struct Ending {
    int a = 0;  // 0 for all large sets together.
    int b = 0;
    bool is_lets = false;
    auto operator<=>(const Ending&) const = default;
  };

  int64_t frames = 0;
  int64_t frame_errors = 0;
  int64_t bit_errors = 0;
  double bit_errors_squared = 0;  // Summed over the frames.
  std::map<Ending, int64_t> endings;
  int64_t ml_errors = 0;  // Frames that a maximum-likelihood decoder is known to lose too.

  void Add(const Failure& failure);

  double Fer() const;
  double Ber(int counted_bits) const {
    return static_cast<double>(bit_errors) /
           std::max(1.0, static_cast<double>(frames) * counted_bits);
  }
  // At 95%, by Clopper and Pearson's method. With no error, it is the one-sided upper bound.
  Interval FerInterval() const;
  // Bits fail in bursts, so it is that of as many equal bursts as have the same variance.
  Interval BerInterval(int counted_bits) const;

  bool operator==(const ErrorCount&) const = default;
};

// Ranges (a,b) that hold nine in ten of the failures that ended in a LETS small enough to search
// against: up to (12,4).
std::vector<std::pair<int, int>> RangesToAvoid(
    const std::map<ErrorCount::Ending, int64_t>& endings);

// A count ends at the very frame that meets either.
struct CountLimits {
  int64_t errors = INT64_MAX;
  int64_t frames = INT64_MAX;
};

}  // namespace qclift
