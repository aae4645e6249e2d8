// Sums of checks that cut off a fractional point, found by elimination. A sum cuts only if the
// doubts of its bits add up to less than 1. So H is reduced on the most doubtful bits first, which
// leaves each row with few of them.
#pragma once

#include <span>
#include <vector>

#include "common/channel/lp/relaxation.h"

namespace qclift {

// ACG-ALP (Zhang and Siegel, 2012): the rows of the reduced matrix that cut.
ParityChecks CuttingRows(std::span<const std::vector<int>> checks, std::span<const double> x);

// IALP (Sariduman, thesis, 2020, section 3.1): the sums that cut deepest. His integer programme
// asks for a word of the dual code with the least doubt, which is found here by branch and bound on
// the reduced matrix. Sums of few rows come first, and the search ends after a fixed number of
// sums. Unlike the programme, it also finds the cuts that turn a bit.
ParityChecks DeepestSums(std::span<const std::vector<int>> checks, std::span<const double> x);

}  // namespace qclift
