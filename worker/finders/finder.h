// The methods that look for a matrix and prove nothing. Each is a function of its task alone: the
// same task gives the same answer, unless it is stopped.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "common/harm/harm.h"
#include "common/problem/family.h"
#include "common/problem/objective.h"
#include "common/support/random.h"
#include "common/support/stop.h"

namespace qclift {

// Work, counted in steps of a few nanoseconds so that no clock enters a search.
class Budget {
 public:
  Budget(int64_t steps, const StopFlag& stop) : left_(steps), stop_(stop) {}

  void Spend(int64_t steps) { left_ -= steps; }
  int64_t left() const { return left_; }
  bool spent() const { return left_ <= 0 || stop_.raised(); }
  const StopFlag& stop() const { return stop_; }

 private:
  int64_t left_;
  const StopFlag& stop_;
};

// The harm of all sets within a reach, times a weight.
struct HarmObjective {
  // It has the puncturing. A matrix gives the first circulant of each block; any others stay.
  Code code;
  Harm harm;
  Reach reach;
  double weight = 1;
  int64_t most_steps = 0;  // A move whose count takes more is refused.
};

// The problem is valid, and so is the objective.
struct Task {
  Problem problem;
  int lift = 0;
  uint64_t seed = 0;

  // For FindSymmetric: symmetries that came close before.
  std::vector<uint64_t> leads;

  // For Anneal.
  Objective objective;
  std::optional<double> cost_to_beat;
  std::optional<ExponentMatrix> start;  // It fits the base.
  // In place of a target and of the objective's classes. The girth may then be 4.
  std::optional<HarmObjective> harm;

  // For the methods that set one entry at a time: if not 0, only shifts below this are chosen.
  int choices = 0;
};

struct Finding {
  std::optional<ExponentMatrix> matrix;
  double cost = 0;
  int columns = 0;  // The most that stood together, for the methods that add columns.
  std::vector<uint64_t> leads;

  // Keeps a solution. Returns whether it is connected; if not, a finder goes on looking.
  bool Offer(ExponentMatrix solution);
};

// Of one run under a prescribed symmetry.
struct RunOutcome {
  bool solved = false;     // With a connected matrix.
  bool exhausted = false;  // Nothing is left under this symmetry.
  int columns = 0;         // The most that stood together,
  int64_t times = 0;       // and how often they did.

  // So many columns stand together. Returns whether that is this run's record.
  bool Reach(int count, Finding& finding);
};

// 1, 1, 2, 1, 1, 2, 4, ...: restarts of these lengths lose only a logarithmic factor to the best
// fixed length (Luby, Sinclair and Zuckerman, 1993). `run` counts from 1.
int64_t Luby(int64_t run);

// These are for QC codes with no pre-lift. The first runs any of the others.
absl::StatusOr<Finding> FindCyclic(Finder finder, const Task& task, Budget& budget);
absl::StatusOr<Finding> Backtrack(const Task& task, Budget& budget);
// For a fully connected base.
absl::StatusOr<Finding> FindSymmetric(const Task& task, Budget& budget);
absl::StatusOr<Finding> Anneal(const Task& task, Budget& budget);
absl::StatusOr<Finding> GrowEdges(const Task& task, Budget& budget);

}  // namespace qclift
