#include "common/structure/catalogue.h"

#include <algorithm>
#include <climits>
#include <tuple>

#include <absl/container/flat_hash_set.h>

#include "common/support/bits.h"
#include "common/support/recent.h"

namespace qclift {
namespace {

// Builds graphs node by node. Every graph is a smaller one plus a node of least degree, so only
// such nodes are added; that also bounds from below the edges that the smaller graph must have.
class Generator {
 public:
  Generator(int degree, int girth, const Target& target)
      : degree_(degree), girth_(girth), whole_{.ranges = target.ranges, .classes = target.classes} {
    const int most = whole_.MostNodes();
    least_edges_.assign(most + 2, INT_MAX);
    for (int a = most; a >= 1; --a) {
      if (const int above = least_edges_[a + 1]; above != INT_MAX) {
        least_edges_[a] = above - (2 * above / (a + 1));
      }
      if (const int b = whole_.MostOddChecks(a); b >= 0) {
        least_edges_[a] = std::min(least_edges_[a], std::max(a, ((a * degree) - b + 1) / 2));
      }
    }
  }

  // The members of the target's ranges and classes, or nothing if the limit is passed.
  std::optional<std::vector<SmallGraph>> Run() {
    std::vector<SmallGraph> members;
    absl::flat_hash_set<SmallGraph> level = {SmallGraph().With(0)};
    for (int a = 2; a <= whole_.MostNodes(); ++a) {
      next_.clear();
      for (const SmallGraph& graph : level) {
        NodeSet open = 0;
        for (int v = 0; v < graph.size(); ++v) {
          if (graph.Degree(v) < degree_) open |= Only(v);
        }
        Attach(graph, 0, open, least_edges_[a] - graph.edges());
        if (examined_ > kMaxCatalogueGraphs) return std::nullopt;
      }
      level.swap(next_);
      std::ranges::copy_if(level, std::back_inserter(members), [&](const SmallGraph& graph) {
        return graph.IsConnectedAndLeafless(graph.nodes()) &&
               whole_.CoversClass(graph.ClassOf(graph.nodes(), degree_));
      });
      if (members.size() > kMaxCatalogueStructures) return std::nullopt;
    }
    return members;
  }

 private:
  // Tries a new node on `chosen`, and on `chosen` plus any of `open`.
  void Attach(const SmallGraph& graph, NodeSet chosen, NodeSet open, int least_degree) {
    const int degree = std::popcount(chosen);
    bool is_least = true;
    for (int v = 0; v < graph.size(); ++v) {
      if (graph.Degree(v) + 1 < degree) return;
      is_least = is_least && graph.Degree(v) + static_cast<int>(chosen >> v & 1) >= degree;
    }
    if (is_least && degree >= least_degree) {
      ++examined_;
      next_.insert(Canonical(graph.With(chosen)).graph);
    }
    if (degree == degree_) return;
    for (const int v : BitsOf(open)) {
      const NodeSet too_near = graph.Ball(Only(v), (girth_ / 2) - 3, graph.nodes());
      Attach(graph, chosen | Only(v), open & ~too_near & ~(Only(v) - 1), least_degree);
    }
  }

  int degree_;
  int girth_;
  Target whole_;
  std::vector<int> least_edges_;  // By the number of nodes.
  absl::flat_hash_set<SmallGraph> next_;
  int examined_ = 0;
};

// Grows a connected part by taking in or leaving out one neighbour at a time. Each edge to a node
// that is left out stays an odd check, so few parts can still reach the target.
class PartSearch {
 public:
  PartSearch(const SmallGraph& graph, int degree, const Target& target)
      : graph_(graph), degree_(degree), target_(target), most_odd_(target.MostOddChecksBySize()) {
    most_odd_.resize(std::min<size_t>(most_odd_.size(), graph.size()));  // A part is smaller.
    for (int a = static_cast<int>(most_odd_.size()) - 2; a >= 0; --a) {
      most_odd_[a] = std::max(most_odd_[a], most_odd_[a + 1]);
    }
  }

  NodeSet Grow(NodeSet part, NodeSet left_out) const {
    const auto size = static_cast<size_t>(std::popcount(part));
    if (size >= most_odd_.size()) return 0;
    int odd = 0;
    NodeSet open = 0;
    for (const int node : BitsOf(part)) {
      const NodeSet kept = graph_.Neighbours(node) & ~left_out;
      if (std::popcount(kept) < 2) return 0;
      odd += degree_ - std::popcount(kept);
      open |= kept & ~part;
    }
    if (odd > most_odd_[size]) return 0;
    if (open == 0) return InducesTarget(graph_, part, degree_, target_) ? part : 0;
    const NodeSet next = open & -open;
    const NodeSet larger = Grow(part | next, left_out);
    return larger != 0 ? larger : Grow(part, left_out | next);
  }

 private:
  const SmallGraph& graph_;
  int degree_;
  const Target& target_;
  std::vector<int> most_odd_;  // Among the members of at least each size.
};

absl::StatusOr<Catalogue> Generate(int degree, int girth, const Target& target) {
  if (target.MostNodes() > kMaxStructureSize) {
    return PastLimit("the target {} has sets of {} nodes; the limit is {}", target.Describe(),
                     target.MostNodes(), kMaxStructureSize);
  }
  std::optional<std::vector<SmallGraph>> graphs = Generator(degree, girth, target).Run();
  if (!graphs) {
    return PastLimit(
        "the catalogue of {} at degree {} and girth {} is past the limit of {} structures "
        "(or {} graphs examined); choose a smaller a or b",
        target.Describe(), degree, girth, kMaxCatalogueStructures, kMaxCatalogueGraphs);
  }
  for (const std::string& id : target.structures) {
    QCLIFT_ASSIGN_OR_RETURN(const Structure structure, ParseStructureId(id));
    if (std::ranges::count(structure.degrees, degree) != std::ssize(structure.degrees)) {
      return BadInput("structure {} is not of variable degree {}", id, degree);
    }
    const std::optional<SmallGraph> graph = SmallGraph::Of(structure);
    if (graph && graph->HasGirth(girth / 2) && !target.CoversClass(structure.Class())) {
      graphs->push_back(*graph);
    }
  }

  Catalogue catalogue{.degree = degree, .girth = girth, .target = target};
  for (const SmallGraph& graph : *graphs) {
    const Structure structure = graph.AsStructure(degree);
    const bool quasi_cyclic = graph.IsEdgeColourable(degree);
    catalogue.entries.push_back({graph, IdOf(structure), structure.Class(), quasi_cyclic,
                                 quasi_cyclic && TargetWithin(graph, degree, target) == 0});
  }
  std::ranges::sort(catalogue.entries, {}, [](const CatalogueEntry& entry) {
    return std::tie(entry.set_class, entry.id);
  });
  return catalogue;
}

}  // namespace

std::vector<const CatalogueEntry*> Catalogue::LeastTargets() const {
  std::vector<const CatalogueEntry*> least;
  for (const CatalogueEntry& entry : entries) {
    if (entry.least) least.push_back(&entry);
  }
  return least;
}

absl::StatusOr<std::shared_ptr<const Catalogue>> CatalogueOf(int degree, int girth,
                                                             const Target& target) {
  static Recent<std::tuple<int, int, Target>, Catalogue> recent;
  return recent.Get({degree, girth, target}, [&] { return Generate(degree, girth, target); });
}

bool InducesTarget(const SmallGraph& graph, NodeSet set, int degree, const Target& target) {
  const SetClass set_class = graph.ClassOf(set, degree);
  return target.CoversClass(set_class) || (target.NamesStructureOf(set_class) &&
                                           target.Covers(graph.Induced(set).AsStructure(degree)));
}

NodeSet TargetWithin(const SmallGraph& graph, int degree, const Target& target) {
  PartSearch search(graph, degree, target);
  for (int root = 0; root < graph.size(); ++root) {
    if (const NodeSet part = search.Grow(Only(root), Only(root) - 1)) return part;
  }
  return 0;
}

}  // namespace qclift
