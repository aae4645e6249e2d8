#include "worker/simulation/floor_sets.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "worker/harm/harmful_sets.h"
#include "worker/simulation/error_floor.h"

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
                                      Crew& crew) {
  FloorSets sets;
  std::vector<SetOrbit> leafless = LeaflessSets(code, {}, steps, crew.stop());
  absl::StatusOr<Census> census =
      range.empty() ? Census{}
                    : TakeCensus(TannerGraph(code), {.range = range, .keep_sets = true}, crew);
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
    std::ranges::move(census->orbits, std::back_inserter(leafless));
  }
  sets.has_range = !crew.stop().raised();
  sets.orbits = WithLeaves(code, {}, std::move(leafless), crew.stop());
  return sets;
}

}  // namespace qclift
