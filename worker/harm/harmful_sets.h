// A code's most harmful sets, to sample its floor with and to show.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "common/analysis/census.h"
#include "common/harm/harm.h"
#include "common/support/stop.h"

namespace qclift {

// For each of a few ways to count odd checks, the greatest reach at which a walk takes about so
// many steps. The one that finds the most harm comes first.
std::vector<Reach> ReachesWithin(const Code& code, const Harm& harm, int64_t steps,
                                 const StopFlag& stop);

// The most harmful leafless sets that HarmWalk finds within any of the reaches, the worst
// first, and no more than a floor can be sampled with.
std::vector<SetOrbit> LeaflessSets(const Code& code, const Harm& harm,
                                   const std::vector<Reach>& reaches, const StopFlag& stop);

// Those that a walk and then an ever wider census find, in about so many steps.
std::vector<SetOrbit> LeaflessSets(const Code& code, const Harm& harm, int64_t steps,
                                   const StopFlag& stop);

// The classes of these sets that no other is below in both a and b, with their counts.
std::map<SetClass, int64_t> WorstClasses(const std::vector<SetOrbit>& orbits);

// The leafless sets, with the bits of degree 1 on their odd checks; the least rare trees; and the
// least rare of the sets that leaves make of them. These are the sets to sample a floor with. If it
// is stopped, it grows no more leaves.
std::vector<SetOrbit> WithLeaves(const Code& code, const Harm& harm, std::vector<SetOrbit> leafless,
                                 const StopFlag& stop);

}  // namespace qclift
