// The shortest cycle through each edge (Baque, thesis, 2008, section 5.3). A node's local girth is
// the least of its edges'.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "common/code/tanner_graph.h"
#include "common/support/crew.h"

namespace qclift {

// For each block column that the crew takes, and each of its circulants in order: the length, or 0
// if there is none up to kMaxCycleLength. It lacks some if the crew is stopped.
std::vector<int> EdgeGirthsByColumn(const TannerGraph& graph, Crew& crew);
// Those of all columns, in the code's order of circulants.
std::vector<int> InOrderOfCirculants(const Code& code, std::span<const int> by_column);

// From those, for each block column or block row: `node` is Circulant::column or Circulant::row.
std::vector<int> NodeGirths(const Code& code, const std::vector<int>& edge_girths,
                            int Circulant::* node);

// Of those that are not 0.
std::optional<double> MeanGirth(const std::vector<int>& girths);

}  // namespace qclift
