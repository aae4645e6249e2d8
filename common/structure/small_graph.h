// Simple graphs on a few nodes: the normal graphs of codes with one variable degree and no
// 4-cycles.
#pragma once

#include <array>
#include <bit>
#include <compare>
#include <cstdint>
#include <optional>

#include "common/structure/structure.h"
#include "common/support/limits.h"

namespace qclift {

using NodeSet = uint32_t;

constexpr NodeSet Only(int node) { return NodeSet{1} << node; }

class SmallGraph {
 public:
  // Nothing if the structure has parallel edges.
  static std::optional<SmallGraph> Of(const Structure& structure);

  int size() const { return size_; }
  NodeSet nodes() const { return Only(size_) - 1; }
  NodeSet Neighbours(int node) const { return neighbours_[node]; }
  int Degree(int node) const { return std::popcount(neighbours_[node]); }
  int EdgesWithin(NodeSet set) const;
  int edges() const { return EdgesWithin(nodes()); }

  // The class of `set` in a code whose variables have this degree.
  SetClass ClassOf(NodeSet set, int degree) const;
  Structure AsStructure(int degree) const;

  // A copy with one more node, joined to `neighbours`.
  SmallGraph With(NodeSet neighbours) const;
  // The induced subgraph, renumbered in order.
  SmallGraph Induced(NodeSet set) const;

  // The nodes of `within` at most `distance` edges from `start`, by paths that stay within it.
  NodeSet Ball(NodeSet start, int distance, NodeSet within) const;
  // The component of the lowest node of `within`, which is not empty.
  NodeSet Component(NodeSet within) const { return Ball(within & -within, size_, within); }
  // What remains of `set` when leaves are stripped for as long as there are any.
  NodeSet Core(NodeSet set) const;
  bool IsConnectedAndLeafless(NodeSet set) const {
    return set != 0 && Core(set) == set && Component(set) == set;
  }

  // Whether every cycle has at least this many nodes.
  bool HasGirth(int nodes) const;
  bool IsEdgeColourable(int colours) const;

  auto operator<=>(const SmallGraph&) const = default;

  template <class Hash>
  friend Hash AbslHashValue(Hash hash, const SmallGraph& graph) {
    return Hash::combine_contiguous(std::move(hash), graph.neighbours_.data(), graph.size_);
  }

 private:
  int size_ = 0;
  std::array<NodeSet, kMaxStructureSize> neighbours_{};
};

struct CanonicalGraph {
  SmallGraph graph;                             // The same for all isomorphic graphs.
  std::array<int, kMaxStructureSize> source{};  // For each of its nodes, the node that it was.
  double automorphisms = 1;
};

// The labelling is nauty's, and may differ between its versions: never store it.
CanonicalGraph Canonical(const SmallGraph& graph);

}  // namespace qclift
