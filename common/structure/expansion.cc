#include "common/structure/expansion.h"

#include "common/support/bits.h"

namespace qclift {

std::string Expansion::Name() const {
  if (is_leaf()) return "leaf";
  return is_dot() ? fmt::format("dot{}", joins) : fmt::format("path{}", nodes);
}

std::vector<Parent> ParentsOf(const SmallGraph& graph) {
  const NodeSet all = graph.nodes();
  std::vector<Parent> parents;
  NodeSet thin = 0;
  for (const int node : BitsOf(all)) {
    if (graph.Degree(node) == 1) parents.push_back({all & ~Only(node), {1, 1}});
    if (graph.Degree(node) == 2) thin |= Only(node);
  }
  if (!parents.empty()) return parents;
  if (thin == all) {
    for (const int node : BitsOf(all)) parents.push_back({Only(node), {graph.size() - 1, 2}});
    return parents;
  }
  // One of the two loops finds a parent. In an end block, any run of nodes of degree 2 can go; and
  // if there is no such run, any node but the block's cut node can.
  for (NodeSet rest = thin; rest != 0;) {
    const NodeSet run = graph.Component(rest);
    rest &= ~run;
    if (graph.Component(all & ~run) == (all & ~run)) {
      parents.push_back({all & ~run, {std::popcount(run), 2}});
    }
  }
  for (const int node : BitsOf(all & ~thin)) {
    if (graph.IsConnectedAndLeafless(all & ~Only(node))) {
      parents.push_back({all & ~Only(node), {1, graph.Degree(node)}});
    }
  }
  return parents;
}

}  // namespace qclift
