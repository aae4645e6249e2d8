// Which finder to run next, at which N, and for how long.
//
// The methods share the time by fixed weights, with more for the one that found the best matrix so
// far. Most work just below the best N. The symmetric one ranges over all open N, since its
// successes lie scattered, and returns to those where it came close. No clock enters, so one thread
// with one seed sees the same units each time.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "common/support/random.h"
#include "server/records/verdicts.h"

namespace qclift {

class Portfolio {
 public:
  static constexpr double kSecondsInAStep = 6e-9;  // Roughly.

  struct Choice {
    int lift = 0;
    v1::FinderUnit unit;
  };

  // The verdicts outlive the portfolio.
  Portfolio(const v1::JobSpec& spec, uint64_t seed, const Verdicts& verdicts);

  // The N at which a matrix is still wanted. It may be empty, and may hold refuted N.
  LiftRange Wanted() const;
  // Wanted is not empty.
  Choice Next();
  void Note(const v1::Unit& unit, const v1::Report& report);

  // Of a weighted search.
  std::optional<double> BestCost() const;
  // Of a search from a start with no objective: what it has reached from there. No stored matrix
  // answers such a search.
  const std::optional<v1::Matrix>& mended() const { return mended_; }

 private:
  struct Share {
    v1::Method method;
    double weight;
    double time = 0;  // Its steps so far, each divided by its weight then.
  };

  struct Attempts {
    int64_t count = 0;
    int64_t steps = 0;
    int columns = 0;
    std::vector<uint64_t> leads;
  };

  int LiftFor(v1::Method method, LiftRange wanted);
  int MostPromisingLift(LiftRange wanted);
  const v1::Optimum* optimum() const { return verdicts_.OptimumAt(range_.least, objective_); }

  v1::JobSpec spec_;
  LiftRange range_;
  Objective objective_;
  const Verdicts& verdicts_;
  bool is_monotone_;
  Random random_;
  std::vector<Share> shares_;
  v1::Method last_winner_ = v1::METHOD_AUTO;
  std::map<std::pair<v1::Method, int>, Attempts> attempts_;
  std::optional<v1::Matrix> mended_;
  int64_t steps_ = 0;
  int64_t most_steps_ = 0;  // Of one unit.
  double rung_ = 1;         // Until there is a matrix: the next N, as a multiple of the least.
  double stride_ = 0.2;     // After that: how far below the best to try, as a share of it.
};

}  // namespace qclift
