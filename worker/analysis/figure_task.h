// The figures that cannot be shared among threads, each as a task of one piece. All fail as
// cancelled if they are stopped, and otherwise as the functions of the same names in common/.
#pragma once

#include <optional>

#include "common/channel/thresholds/threshold.h"
#include "worker/analysis/stage.h"

namespace qclift {

absl::StatusOr<std::optional<int>> GirthOf(const Code& code, const Stage& stage);
absl::StatusOr<int> RankOf(const Code& code, const Stage& stage);
absl::StatusOr<Threshold> ThresholdOf(const Code& code, const Stage& stage);

}  // namespace qclift
