#include "worker/simulation/floor_sets.h"

#include <algorithm>
#include <utility>

#include "common/support/stop_timer.h"
#include "worker/analysis/census_task.h"
#include "worker/simulation/error_floor.h"
#include "worker/simulation/set_search.h"

namespace qclift {
namespace {

std::vector<SetClass> LargestRangesWithout(const std::vector<SetClass>& classes,
                                           const Target& range) {
  const auto is_free = [&](int a, int b) {
    return range.CoversClass({a, b}) &&
           std::ranges::none_of(classes, [&](SetClass one) { return one.a <= a && one.b <= b; });
  };
  std::vector<SetClass> ranges;
  for (int a = 3; a <= range.MostNodes(); ++a) {
    for (int b = 0; is_free(a, b); ++b) {
      if (!is_free(a + 1, b) && !is_free(a, b + 1)) ranges.push_back({a, b});
    }
  }
  return ranges;
}

}  // namespace

int64_t StepsForSets(int64_t frames, double seconds) {
  const double affordable = std::min(1e3 * static_cast<double>(frames), 2.5e7 * seconds);
  return static_cast<int64_t>(std::clamp(affordable, 1e7, 2e8));
}

absl::StatusOr<FloorSets> FloorSetsOf(const Code& code, const Target& range, int64_t steps,
                                      double seconds, Director& director) {
  FloorSets sets;
  SetSearch search{steps, seconds / 4};
  absl::StatusOr<Census> census =
      range.empty() ? Census{}
                    : TakeCensus(code, {.range = range, .keep_sets = true},
                                 {director, StopTimer(0.75 * seconds, director.stop()).flag()});
  if (!absl::IsCancelled(census.status())) {
    QCLIFT_RETURN_IF_ERROR(census.status());
    int64_t count = 0;
    for (const auto& [set_class, of_class] : census->classes) {
      count += of_class.sets;
      sets.leafless.push_back(set_class);
    }
    if (count > kMaxFloorSets) {
      return PastLimit("that range has more than {} sets; narrow it", kMaxFloorSets);
    }
    sets.lacked = LargestRangesWithout(sets.leafless, range);
    search.known = std::move(census->orbits);
  }
  QCLIFT_ASSIGN_OR_RETURN(auto found, FindHarmfulSets({code}, search, director, director.stop()));
  sets.has_range = census.ok() && found[0].is_whole;
  sets.orbits = std::move(found[0].pushed);
  return sets;
}

}  // namespace qclift
