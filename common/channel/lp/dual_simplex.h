// A dual simplex for the linear programs of decoding: least cost over the unit cube, under cuts
// that are found one by one.
//
// Invariants:
// 1. The point is where as many inequalities meet as there are bits. Each fills a slot.
// 2. No slot's price is negative, so the point is the cheapest that obeys those inequalities, and
//    its cost is a lower bound that never falls.
// 3. A bit is either held, by a slot that holds one of its own bounds, or loose. Only a loose bit
//    needs a row, which says how it moves as each slot's inequality is slackened.
//
// An inequality that is not tight is not kept, so there is nothing to add, delete or factorise
// between two cuts. It uses only arithmetic that IEEE 754 defines exactly.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "common/support/stop.h"

namespace qclift {

// Values within this of 0 or 1 count as whole, and so small a violation counts as none.
inline constexpr double kLpTolerance = 1e-6;

// The sum of the literals is at least `least`. Literal 2v stands for x[v], and 2v + 1 for 1 - x[v].
struct Inequality {
  std::vector<int> literals;
  int least = 1;

  double ViolationAt(std::span<const double> x) const;
};

class DualSimplex {
 public:
  // Goes to the cheapest corner of the cube.
  void Restart(std::span<const double> costs);

  // Moves on until the point obeys these cuts and lies in the cube. It may then violate earlier
  // cuts again. Returns false if it is stopped, or if rounding leaves it no way on.
  bool Enforce(std::span<const Inequality> cuts, const StopFlag& stop);

  std::span<const double> point() const { return x_; }
  int64_t pivots() const { return pivots_; }

 private:
  static constexpr int kNone = -1;

  double* RowAt(size_t place) { return &rows_[place * x_.size()]; }
  void Hold(int slot, int literal);
  const Inequality* Entering(std::span<const Inequality> cuts);
  void SumSlopes(const Inequality& inequality);
  void FindSlopes(const Inequality& inequality);
  int CheapestSlot() const;
  void Pivot(const Inequality& inequality, int slot);
  bool Rebuild(const StopFlag& stop);

  std::vector<double> costs_;
  std::vector<double> x_;
  std::vector<int> slot_of_;   // For each bit, or kNone if it is loose.
  std::vector<int> place_of_;  // For each loose bit, in `loose_` and `rows_`.
  std::vector<int> loose_;
  std::vector<double> rows_;

  // For each slot.
  std::vector<Inequality> tight_;
  std::vector<double> prices_;
  std::vector<double> slopes_;  // Of the inequality that is entering.
  std::vector<int> sloped_;     // The slots where that is not 0.

  // The negated violation, and a cut's place or the complement of a bit that is out of bounds.
  std::vector<std::pair<double, int>> violated_;
  Inequality bound_{{0}, 0};
  int64_t pivots_ = 0;
};

}  // namespace qclift
