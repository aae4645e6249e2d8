#include "common/channel/results/improvement.h"

#include <fmt/format.h>

#include <algorithm>

namespace qclift {

std::string VerdictOf(const Improvement& improvement) {
  const std::vector<Measurement>& before = improvement.original.compared;
  if (before.empty()) {
    return fmt::format("Not improved: the time ran out while {}. Give it more --time.",
                       improvement.last_stage);
  }
  if (improvement.improved) {
    std::vector<std::string> points;
    for (size_t i = 0; i < before.size(); ++i) {
      if (DifferenceFrom(before[i].count, improvement.best->compared[i].count) ==
          Difference::kBetter) {
        points.push_back(fmt::format("{:.4g}", before[i].ebn0));
      }
    }
    return fmt::format("Improved at {} dB: errors counted on fresh noise put the intervals apart.",
                       fmt::join(points, ", "));
  }
  if (std::ranges::count(improvement.free, true) == 0) {
    return "Not improved: no column is free; see --free.";
  }
  if (improvement.best && before[0].count.frames == 0) {
    return "Not improved: no frame was counted in time. Give it more --time, or workers.";
  }
  if (improvement.best) {
    return "Not improved: no candidate was counted to be better and nowhere worse. More --time may "
           "help.";
  }
  return improvement.of_another_rank > 0 ? "Not improved: every candidate had another rank."
                                         : "Not improved: annealing found no other shifts.";
}

}  // namespace qclift
