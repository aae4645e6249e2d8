#include "worker/construction/prune.h"

#include <algorithm>
#include <queue>
#include <tuple>
#include <utility>

#include "common/support/random.h"
#include "worker/construction/editable_graph.h"
#include "worker/construction/neighbourhood.h"

namespace qclift {
namespace {

// The graph has no shorter cycle. Counts and degrees only fall, so an edge is rated again only when
// it comes to the top.
void RemoveCycles(int length, EditableGraph& graph, Random& random, const StopFlag& stop,
                  std::vector<RemovedEdge>& removed) {
  Neighbourhood around(graph);
  const auto rate = [&](int variable, int check) {
    around.Start(variable, check);
    while (around.hops() < HopsToClose(length) && around.Hop()) continue;
    return std::pair(around.PathsTo(check), graph.Degree(variable));
  };
  std::priority_queue<std::tuple<std::pair<int, int>, uint64_t, int, int>> queue;
  for (int v = 0; v < graph.variables(); ++v) {
    for (const int check : graph.ChecksOf(v)) {
      if (stop.raised()) return;
      const auto rating = rate(v, check);
      if (rating.first > 0) queue.emplace(rating, random.Bits(), v, check);
    }
  }
  while (!queue.empty() && !stop.raised()) {
    const auto [old, lot, variable, check] = queue.top();
    queue.pop();
    if (const auto rating = rate(variable, check); rating == old) {
      graph.Unlink(variable, check);
      removed.push_back({check, variable});
    } else if (rating.first > 0) {
      queue.emplace(rating, lot, variable, check);
    }
  }
}

}  // namespace

absl::StatusOr<Pruned> Prune(const Code& code, int girth, uint64_t seed, Crew& crew) {
  const StopFlag& stop = crew.stop();
  const int64_t edges = std::ssize(code.circulants) * code.lift;
  if (edges > kMaxPrunedEdges) return PastLimit("pruning is limited to {} ones", kMaxPrunedEdges);
  EditableGraph graph = EditableGraph::Of(TannerGraph(code));
  std::vector<std::vector<RemovedEdge>> tries(std::clamp<int64_t>(100'000 / (edges + 1), 1, 32));
  crew.Run(std::ssize(tries), [&](int /*thread*/) {
    for (int64_t piece = 0; (piece = crew.Take()) < std::ssize(tries);) {
      EditableGraph copy = graph;
      Random random(Mix(seed, piece));
      for (int length = 4; length < girth; length += 2) {
        RemoveCycles(length, copy, random, stop, tries[piece]);
      }
    }
  });
  if (stop.raised()) return absl::CancelledError("it ended before the girth was reached");

  Pruned pruned{code, *std::ranges::min_element(tries, {}, std::ranges::size)};
  if (pruned.removed.empty()) return pruned;
  for (const auto [check, variable] : pruned.removed) graph.Unlink(variable, check);
  pruned.code = graph.ToCode();
  pruned.code.name = code.name;
  for (const bool punctured : code.punctured) {
    pruned.code.punctured.insert(pruned.code.punctured.end(), code.lift, punctured);
  }
  return pruned;
}

}  // namespace qclift
