// The sets that `simulate --floor` pushes on.
#pragma once

#include <vector>

#include "common/analysis/census.h"
#include "proto/work/director.h"

namespace qclift {

struct FloorSets {
  std::vector<SetOrbit> orbits;
  bool has_range = false;  // The search was not stopped.
  // Within the range: the classes that have LETSs, and the largest ranges that have none.
  std::vector<SetClass> leafless;
  std::vector<SetClass> lacked;
};

// Few enough that looking for sets is the lesser part of a sample with these limits.
int64_t StepsForSets(int64_t frames, double seconds);

// Every LETS of the range, which may be empty, and the harmful sets that so many steps find
// (harmful_sets.h), with and without leaves. So a range that is too narrow does little harm. After
// about so many seconds it gives what it has. Fails if the range has more than kMaxFloorSets.
absl::StatusOr<FloorSets> FloorSetsOf(const Code& code, const Target& range, int64_t steps,
                                      double seconds, Director& director);

}  // namespace qclift
