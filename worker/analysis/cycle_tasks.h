// Local girths and cycle counts as tasks. Both fail as cancelled if they are stopped.
#pragma once

#include <cstdint>
#include <vector>

#include "common/analysis/cycles.h"
#include "worker/analysis/stage.h"

namespace qclift {

// For each circulant, as in edge_girths.h.
absl::StatusOr<std::vector<int>> EdgeGirths(const Code& code, const Stage& stage);

// As in cycles.h. It is past a limit if it takes more than `most_steps`.
absl::StatusOr<std::vector<CycleCount>> CountCycles(const Code& code, int longest,
                                                    const Stage& stage, int64_t most_steps);

}  // namespace qclift
