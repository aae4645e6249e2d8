// The annealer's counts of trapping sets.
#pragma once

#include <cmath>
#include <memory>
#include <optional>

#include "worker/entries/partial_lift.h"
#include "worker/finders/finder.h"

namespace qclift {

struct SetCost {
  // Orbits of the target's sets, the small ones counted more. It is 0 if there is none.
  double forbidden = 0;
  double cost = 0;  // By the objective. It is exact whenever `forbidden` is 0.
};

class SetCounter {
 public:
  // The task and the budget outlive the counter.
  static absl::StatusOr<std::unique_ptr<SetCounter>> Make(const Task& task, Budget& budget);
  virtual ~SetCounter() = default;

  // Which sets Count sees. On a fully connected base it is all: most sets touch every column there,
  // and the layered test is much the fastest way to them. Counts through an entry are not exact.
  enum class Scope : char { kAll, kColumn, kEntry };
  virtual Scope scope() const = 0;

  // Of the sets that the entry bears on, in a matrix that has the girth. It gives up, with nothing,
  // once forbidden * forbidden_weight + cost passes `limit`.
  virtual std::optional<SetCost> Count(const ExponentMatrix& matrix, Entry entry,
                                       double forbidden_weight, double limit) = 0;

  // Of all sets. Nothing if it is stopped.
  virtual std::optional<SetCost> CountAll(const ExponentMatrix& matrix) {
    return Count(matrix, {}, 0, INFINITY);
  }
};

}  // namespace qclift
