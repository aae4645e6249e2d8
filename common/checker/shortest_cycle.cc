#include "common/checker/shortest_cycle.h"

#include <algorithm>

namespace qclift {
namespace {

// Breadth-first search from one variable of each block. A block that has been searched is deleted,
// and so is any node left with one neighbour: no shorter cycle can pass through them.
class CycleSearch {
 public:
  explicit CycleSearch(const TannerGraph& graph)
      : graph_(graph),
        degree_(graph.variables() + graph.checks()),
        depth_(degree_.size(), kUnreached),
        parent_(degree_.size()) {
    for (int node = 0; node < std::ssize(degree_); ++node) {
      ForEachNeighbour(node, [&](int) { ++degree_[node]; });
    }
    for (int node = 0; node < std::ssize(degree_); ++node) {
      if (degree_[node] == 1) Delete(node);
    }
  }

  std::optional<Cycle> Run(int below, const StopFlag& stop) {
    below_ = below;
    for (int root = 0; root < graph_.variables() && !stop.raised(); root += graph_.lift()) {
      if (degree_[root] == 0) continue;
      SearchFrom(root);
      for (int t = 0; t < graph_.lift(); ++t) Delete(root + t);
    }
    return shortest_;
  }

 private:
  static constexpr int kUnreached = -1;

  // Nodes are the variables, then the checks.
  template <class Visit>
  void ForEachNeighbour(int node, Visit visit) const {
    if (node < graph_.variables()) {
      for (const int check : graph_.ChecksOf(node)) visit(graph_.variables() + check);
    } else {
      for (const int variable : graph_.VariablesOf(node - graph_.variables())) visit(variable);
    }
  }

  void Delete(int first) {
    for (std::vector<int> doomed = {first}; !doomed.empty();) {
      const int node = doomed.back();
      doomed.pop_back();
      if (degree_[node] == 0) continue;
      degree_[node] = 0;
      ForEachNeighbour(node, [&](int other) {
        if (degree_[other] > 0 && --degree_[other] == 1) doomed.push_back(other);
      });
    }
  }

  void SearchFrom(int root) {
    std::vector<int> queue = {root};
    depth_[root] = 0;
    for (size_t at = 0; at < queue.size() && 2 * (depth_[queue[at]] + 1) < below_; ++at) {
      const int node = queue[at];
      ForEachNeighbour(node, [&](int other) {
        if (degree_[other] == 0) return;
        if (depth_[other] == kUnreached) {
          depth_[other] = depth_[node] + 1;
          parent_[other] = node;
          queue.push_back(other);
        } else if (depth_[other] > depth_[node] && 2 * depth_[other] < below_) {
          Record(node, other);
        }
      });
    }
    for (const int node : queue) depth_[node] = kUnreached;
  }

  // `far` is reached both through `near` and through its own parent.
  void Record(int near, int far) {
    std::vector<int> nodes = {far};
    std::vector<int> way_back;
    int other = parent_[far];
    for (; near != other; near = parent_[near], other = parent_[other]) {
      nodes.push_back(near);
      way_back.push_back(other);
    }
    nodes.push_back(near);
    nodes.insert(nodes.end(), way_back.rbegin(), way_back.rend());
    if (far >= graph_.variables()) std::ranges::rotate(nodes, nodes.begin() + 1);

    Cycle cycle;
    for (size_t i = 0; i < nodes.size(); i += 2) {
      cycle.variables.push_back(nodes[i]);
      cycle.checks.push_back(nodes[i + 1] - graph_.variables());
    }
    below_ = cycle.length();
    shortest_ = std::move(cycle);
  }

  const TannerGraph& graph_;
  std::vector<int> degree_;  // 0 once deleted.
  std::vector<int> depth_;
  std::vector<int> parent_;
  int below_ = 0;
  std::optional<Cycle> shortest_;
};

}  // namespace

std::optional<Cycle> ShortestCycle(const TannerGraph& graph, int below, const StopFlag& stop) {
  return stop.raised() ? std::nullopt : CycleSearch(graph).Run(below, stop);
}

std::optional<int> GirthOf(const TannerGraph& graph, const StopFlag& stop) {
  const std::optional<Cycle> cycle = ShortestCycle(graph, INT_MAX, stop);
  return cycle ? std::optional(cycle->length()) : std::nullopt;
}

}  // namespace qclift
