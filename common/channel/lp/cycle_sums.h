// HALP (Sariduman, thesis, 2020, section 3.2): sums of checks along cycles of fractional bits.
//
// Each check is first split into a chain of checks of three bits, joined by new bits. Summing round
// a cycle cancels the bits on it, and leaves each check's third bit. The fewer of those are
// fractional, the likelier the sum is to cut. The thesis's lemmas on which sums must cut have
// exceptions, so each is tested.
#pragma once

#include <span>
#include <vector>

#include "common/channel/lp/relaxation.h"

namespace qclift {

// The new bits are numbered from `bits` on, which is raised past them.
ParityChecks SplitIntoTriples(std::span<const std::vector<int>> checks, int& bits);

// For each fractional bit, a cutting sum along a cycle that a search from it closes, with the
// fewest fractional third bits. No check has more than three bits.
ParityChecks CuttingCycles(std::span<const std::vector<int>> triples, std::span<const double> x);

}  // namespace qclift
