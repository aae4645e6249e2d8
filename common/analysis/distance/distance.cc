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

absl::StatusOr<std::vector<int>> FindLightCodeword(const TannerGraph& graph, int64_t tries,
                                                   uint64_t seed, Crew& crew) {
  QCLIFT_RETURN_IF_ERROR(CheckLightWordLimit(graph));
  const std::optional<Tableau> start = Tableau::Of(graph, crew.stop());
  if (!start) return absl::CancelledError("the search for light codewords was stopped");
  if (start->dimension() == 0) return std::vector<int>();
  constexpr int64_t kDefaultWork = 2'000'000'000;
  constexpr int64_t kMostByDefault = 200'000;
  if (tries == 0) tries = std::min(kMostByDefault, kDefaultWork / start->WorkOfOneTry());
  return start->Search(tries, seed, crew);
}

}  // namespace qclift
