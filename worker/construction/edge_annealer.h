// Annealing of a graph's edges, for few shortest cycles and few sets (after Sariduman, thesis,
// 2020, sections 4.3 and 4.5).
//
// The thesis deletes a batch of edges and grows them again. Here a step takes one edge and rates
// all its other places at once, as RandPEG would, which makes millions of steps a second. Where
// check degrees leave no room, two edges trade checks. No step closes a cycle below the girth, and
// once the shortest cycles are gone the girth rises.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <string>

#include "common/support/clock.h"
#include "common/support/random.h"
#include "common/support/status.h"
#include "worker/construction/defects.h"
#include "worker/construction/edge_growth.h"
#include "worker/construction/edge_mover.h"

namespace qclift {

// How well a graph meets a blueprint. What has not been counted is as bad as can be.
struct Score {
  int girth_missing = 0;
  int64_t forbidden = INT64_MAX;
  double cost = std::numeric_limits<double>::infinity();
  int girth = 0;
  int64_t cycles = INT64_MAX;  // Of that length.

  static Score Uncounted(const Blueprint& blueprint, int girth);
  bool MeetsBlueprint() const { return girth_missing == 0 && forbidden == 0; }
  bool IsBetterThan(const Score& other) const;
  // Such as "girth 8, 301 shortest cycles, 2 sets to avoid".
  std::string Describe() const;
};

struct ScoredGraph {
  Grown grown;
  Score score;
};

// For one thread.
class EdgeAnnealer {
 public:
  // The blueprint and the flag outlive it.
  EdgeAnnealer(const Blueprint& blueprint, Grown start, uint64_t seed, const StopFlag& stop);

  // This comes first. Fails if there are too many defects, and with Cancelled if it is stopped.
  // The shortest cycles are counted unless they are `known`.
  absl::Status Count(int64_t known = INT64_MAX);
  // Heats and cools once, over so many steps for each edge, or faster to end at the deadline. It
  // ends early, and needs Count again, when the shortest cycles are gone; it then returns true.
  bool Anneal(double sweeps, Clock::time_point deadline);

  // Of all the graphs that it has passed through.
  const ScoredGraph& Best();

 private:
  Score score() const;
  void Step(double temperature);
  void Move(int variable, int from, int to, int change, double allowed);
  void Trade(int variable, int from, int to, int change, double allowed);
  bool Settle(std::span<const int> moved, int change, double allowed);
  bool MayMove(int variable) const;
  bool KeepsLowDegreeGirths(int variable, int from, int to);
  void KeepIfBest();

  const Blueprint& blueprint_;
  const StopFlag& stop_;
  const int least_load_;
  const int most_load_;
  Random random_;
  Grown now_;
  Neighbourhood around_;
  std::optional<EdgeMover> mover_;
  std::optional<Defects> defects_;
  int64_t cycles_ = 0;
  int64_t uphill_ = 0;  // Steps that were.
  ScoredGraph best_;
};

}  // namespace qclift
