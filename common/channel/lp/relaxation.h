// Feldman's relaxation of decoding (Feldman, Wainwright and Karger, 2005). For each check and each
// odd subset of its bits, the point is at least 1 away from the word that is 1 on just that subset.
// A check has at most one such inequality that is violated, and only that is ever written down
// (Taghavi and Siegel, 2008).
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "common/channel/lp/dual_simplex.h"
#include "common/support/stop.h"

namespace qclift {

// The bits of each.
using ParityChecks = std::vector<std::vector<int>>;

// How far a value is from being whole.
inline double DoubtOf(double value) { return std::min(value, 1 - value); }

// By how much the point violates an inequality of this check. It is not positive if none is.
double CutDepth(std::span<const int> check, std::span<const double> x);

class Relaxation {
 public:
  explicit Relaxation(ParityChecks checks);

  // Forgets the checks that were added.
  void Restart(std::span<const double> costs);
  // Sums of the first checks, which every codeword obeys too. They are kept while they are of use.
  void Add(ParityChecks redundant);
  // Returns false as DualSimplex::Enforce does.
  bool Solve(const StopFlag& stop);

  std::span<const double> point() const { return simplex_.point(); }
  bool IsIntegral() const;
  std::span<const std::vector<int>> own_checks() const { return std::span(checks_).first(own_); }

 private:
  size_t FindCuts();

  ParityChecks checks_;
  size_t own_;
  std::vector<int> idle_;  // For each check, the calls of Add since it last gave a cut.
  std::vector<Inequality> cuts_;
  DualSimplex simplex_;
};

}  // namespace qclift
