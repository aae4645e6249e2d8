// An upper bound on the minimum distance, by a random walk over information sets (Canteaut and
// Chabaud, 1998).
#pragma once

#include <cstdint>
#include <vector>

#include "common/code/tanner_graph.h"
#include "common/support/crew.h"
#include "common/support/status.h"

namespace qclift {

// Fails if the code is too long for FindLightCodeword.
absl::Status CheckLightWordLimit(const TannerGraph& graph);

// As many as take a few seconds at most. The dimension is not 0.
int64_t DefaultTries(const TannerGraph& graph, int dimension);

// The positions of the lightest codeword seen, in order; empty if the code has only the zero word.
// With `tries` 0 it takes a few seconds at most. The answer does not depend on the threads. A crew
// that is stopped gives the lightest so far, or fails as cancelled if it has seen none.
absl::StatusOr<std::vector<int>> FindLightCodeword(const TannerGraph& graph, int64_t tries,
                                                   uint64_t seed, Crew& crew);

}  // namespace qclift
