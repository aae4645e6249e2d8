// A frame error rate by importance sampling. worker/simulation/error_floor.h has the method.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>

#include "common/structure/target.h"

namespace qclift {

struct FloorEstimate {
  struct Share {
    int64_t sets = 0;
    double fer = 0;  // Each failure is shared among the pushes by how likely they were to cause it.
    double standard_error = 0;
    // Of those sets and of that rate, what lies wholly in the request's fixed columns.
    int64_t fixed_sets = 0;
    double fixed_fer = 0;
  };

  int64_t frames = 0;
  int64_t failures = 0;
  double fer = 0;
  double standard_error = 0;
  std::map<SetClass, Share> classes;
  double elsewhere = 0;  // The part of `fer` that is in no class: that of the whole word's pushes.

  double FixedFer() const;
  // The low end of its 95% interval, which holds whatever the pushes miss. Nothing if the failures
  // are too few to keep that above 0.
  std::optional<double> AtLeast() const;
  // Why it should not be trusted, or "" if nothing speaks against it.
  std::string Doubt() const;
};

}  // namespace qclift
