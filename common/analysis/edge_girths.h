// The shortest cycle through each edge (Baque, thesis, 2008, section 5.3). A node's local girth is
// the least of its edges'.
#pragma once

#include <optional>
#include <vector>

#include "common/code/code.h"
#include "common/support/crew.h"

namespace qclift {

// For each circulant, in the code's order: the length, or 0 if there is none up to kMaxCycleLength.
// Nothing if the crew is stopped.
std::optional<std::vector<int>> EdgeGirths(const Code& code, Crew& crew);

// From those, for each block column or block row: `node` is Circulant::column or Circulant::row.
std::vector<int> NodeGirths(const Code& code, const std::vector<int>& edge_girths,
                            int Circulant::* node);

// Of those that are not 0.
std::optional<double> MeanGirth(const std::vector<int>& girths);

}  // namespace qclift
