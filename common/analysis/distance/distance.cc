#include "common/analysis/distance/distance.h"

#include <algorithm>
#include <optional>

#include "common/analysis/distance/tableau.h"
#include "common/support/limits.h"

namespace qclift {

absl::Status CheckLightWordLimit(const TannerGraph& graph) {
  if (std::max(graph.variables(), graph.checks()) <= kMaxDistanceLength) return absl::OkStatus();
  return PastLimit("the search for light codewords is limited to {} bits and as many checks",
                   kMaxDistanceLength);
}

int64_t DefaultTries(const TannerGraph& graph, int dimension) {
  constexpr int64_t kWork = 2'000'000'000;
  constexpr int64_t kMost = 200'000;
  return std::min(kMost, kWork / Tableau::WorkOfOneTry(graph, dimension));
}

absl::StatusOr<std::vector<int>> FindLightCodeword(const TannerGraph& graph, int64_t tries,
                                                   uint64_t seed, Crew& crew) {
  QCLIFT_RETURN_IF_ERROR(CheckLightWordLimit(graph));
  const std::optional<Tableau> start = Tableau::Of(graph, crew.stop());
  if (!start) return absl::CancelledError("the search for light codewords was stopped");
  if (start->dimension() == 0) return std::vector<int>();
  return start->Search(tries > 0 ? tries : DefaultTries(graph, start->dimension()), seed, crew);
}

}  // namespace qclift
