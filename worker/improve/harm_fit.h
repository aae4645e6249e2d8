// Fitting the harm to a sampled floor.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "common/analysis/census.h"
#include "common/channel/results/floor_estimate.h"
#include "common/harm/harm.h"

namespace qclift {

inline constexpr int kPartsOfAnOddCheck = 2;

// The same sets, each in the class of what is left of it without its leaves, so that a floor that
// is sampled with them credits a failure to the leafless set behind it. As in the rarity, a counts
// sent bits and checks with a bit of degree 1, and b the worth of the other odd checks, in parts.
// Trees are in (0,0).
std::vector<SetOrbit> ClassedByCore(const Code& code, std::vector<SetOrbit> orbits);

// The harm that best explains how such a floor is shared among the leafless sets, classed in the
// same way, the fixed ones apart. The less the floor tells, the nearer it stays to the default.
Harm FitHarm(const FloorEstimate& floor, const std::vector<SetOrbit>& leafless);

}  // namespace qclift
