#include "common/structure/small_graph.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "common/support/bits.h"

namespace qclift {
namespace {

struct Colouring {
  std::vector<std::pair<int, int>> edges;
  std::array<uint32_t, kMaxStructureSize> free_at{};

  uint32_t FreeOn(const std::pair<int, int>& edge) const {
    return free_at[edge.first] & free_at[edge.second];
  }

  // Colours the edges from `done` on, the most constrained first. Colours from `used` on are on no
  // edge yet, so only the first of them needs trying.
  bool Complete(size_t done, int used) {
    if (done == edges.size()) return true;
    const auto choices = [&](const auto& edge) { return std::popcount(FreeOn(edge)); };
    const auto next = edges.begin() + static_cast<ptrdiff_t>(done);
    std::iter_swap(next, std::ranges::min_element(next, edges.end(), {}, choices));
    const auto [u, v] = *next;
    for (const int colour : BitsOf(FreeOn(*next) & ((2U << used) - 1))) {
      free_at[u] ^= 1U << colour;
      free_at[v] ^= 1U << colour;
      if (Complete(done + 1, std::max(used, colour + 1))) return true;
      free_at[u] ^= 1U << colour;
      free_at[v] ^= 1U << colour;
    }
    return false;
  }
};

}  // namespace

std::optional<SmallGraph> SmallGraph::Of(const Structure& structure) {
  SmallGraph graph;
  graph.size_ = static_cast<int>(structure.degrees.size());
  for (const auto& [u, v] : structure.edges) {
    if ((graph.neighbours_[u] & Only(v)) != 0) return std::nullopt;
    graph.neighbours_[u] |= Only(v);
    graph.neighbours_[v] |= Only(u);
  }
  return graph;
}

int SmallGraph::EdgesWithin(NodeSet set) const {
  int ends = 0;
  for (const int node : BitsOf(set)) ends += std::popcount(neighbours_[node] & set);
  return ends / 2;
}

SetClass SmallGraph::ClassOf(NodeSet set, int degree) const {
  const int a = std::popcount(set);
  return {a, (a * degree) - (2 * EdgesWithin(set))};
}

Structure SmallGraph::AsStructure(int degree) const {
  Structure structure{.degrees = std::vector<int>(size_, degree)};
  for (int v = 0; v < size_; ++v) {
    for (const int u : BitsOf(neighbours_[v] & (Only(v) - 1))) structure.edges.emplace_back(u, v);
  }
  return structure;
}

SmallGraph SmallGraph::With(NodeSet neighbours) const {
  SmallGraph grown = *this;
  for (const int node : BitsOf(neighbours)) grown.neighbours_[node] |= Only(size_);
  grown.neighbours_[grown.size_++] = neighbours;
  return grown;
}

SmallGraph SmallGraph::Induced(NodeSet set) const {
  SmallGraph induced;
  for (const int node : BitsOf(set)) {
    for (const int other : BitsOf(neighbours_[node] & set)) {
      induced.neighbours_[induced.size_] |= Only(std::popcount(set & (Only(other) - 1)));
    }
    ++induced.size_;
  }
  return induced;
}

NodeSet SmallGraph::Ball(NodeSet start, int distance, NodeSet within) const {
  NodeSet ball = start;
  for (NodeSet rim = start; rim != 0 && distance > 0; --distance) {
    NodeSet next = 0;
    for (const int node : BitsOf(rim)) next |= neighbours_[node];
    rim = next & within & ~ball;
    ball |= rim;
  }
  return ball;
}

NodeSet SmallGraph::Core(NodeSet set) const {
  for (NodeSet before = 0; before != set;) {
    before = set;
    for (const int node : BitsOf(before)) {
      const NodeSet around = neighbours_[node] & set;
      if ((around & (around - 1)) == 0) set &= ~Only(node);
    }
  }
  return set;
}

bool SmallGraph::HasGirth(int nodes) const {
  // A short cycle is a node with a short path between two of its neighbours among the lower nodes.
  for (int top = 0; top < size_; ++top) {
    const NodeSet lower = Only(top) - 1;
    const NodeSet around = neighbours_[top] & lower;
    for (const int first : BitsOf(around)) {
      if ((Ball(Only(first), nodes - 3, lower) & around) != Only(first)) return false;
    }
  }
  return true;
}

bool SmallGraph::IsEdgeColourable(int colours) const {
  // Each colour is a matching. Backtracking is slowest on the graphs that this count settles.
  if (edges() > colours * (size_ / 2)) return false;
  Colouring colouring{.edges = AsStructure(colours).edges};
  colouring.free_at.fill((1U << colours) - 1);
  return colouring.Complete(0, 0);
}

}  // namespace qclift
