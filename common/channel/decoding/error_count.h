// The errors among the first so many frames of an experiment, and how sure their rates are.
#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>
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

// Hands out blocks of frames, and takes their failures back in any order. It counts in the order of
// the frames and stops at the very frame that meets a limit, so blocks and threads leave no trace.
class ErrorCounter {
 public:
  struct Limits {
    int64_t errors = INT64_MAX;
    int64_t frames = INT64_MAX;
  };

  struct Block {
    int64_t first = 0;
    int64_t count = 0;
  };

  // It goes on from `count`.
  ErrorCounter(ErrorCount count, Limits limits, const DecoderSettings& decoder);

  std::optional<Block> Lend(int threads);
  void Return(Block block) { returned_.push_back(block); }
  // The failures are in order, and within the block.
  void Settle(Block block, std::vector<Failure> failures);
  // The block took so many seconds. Later ones are cut to take no more than about `wanted`.
  void Pace(Block block, double seconds, double wanted);

  bool done() const {
    return count_.frame_errors >= limits_.errors || count_.frames >= limits_.frames;
  }
  const ErrorCount& count() const { return count_; }
  double ShareDone() const;

 private:
  ErrorCount count_;
  Limits limits_;
  int64_t smallest_block_;
  int64_t largest_block_;
  int64_t next_;
  std::vector<Block> returned_;
  std::map<int64_t, std::pair<int64_t, std::vector<Failure>>>
      early_;  // By first frame: count, failures.
};

}  // namespace qclift
