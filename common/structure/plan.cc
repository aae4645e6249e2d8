#include "common/structure/plan.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <map>
#include <set>
#include <string>
#include <tuple>
#include <utility>

#include "common/support/bits.h"
#include "common/support/random.h"

namespace qclift {
namespace {

// The node of each port of a graph, in the order of the ports.
std::vector<int> PortOwners(const SmallGraph& graph, int degree) {
  std::vector<int> owners;
  for (int v = 0; v < graph.size(); ++v) owners.insert(owners.end(), degree - graph.Degree(v), v);
  return owners;
}

// Visits every set of `count` ports. They lie on different nodes unless `may_share`.
void ForEachPortSet(const std::vector<int>& owners, int count, bool may_share,
                    const std::function<void(const PortSet&)>& visit, PortSet chosen = {}) {
  if (chosen.count == count) {
    visit(chosen);
    return;
  }
  const int last = chosen.count == 0 ? -1 : chosen.ports[chosen.count - 1];
  for (int port = last + 1; port < std::ssize(owners); ++port) {
    if (!may_share && last >= 0 && owners[port] == owners[last]) continue;
    PortSet more = chosen;
    more.ports[more.count++] = static_cast<uint8_t>(port);
    ForEachPortSet(owners, count, may_share, visit, more);
  }
}

SmallGraph Expanded(SmallGraph graph, const std::vector<int>& owners, const PortSet& joined,
                    Expansion expansion) {
  NodeSet neighbours = Only(owners[joined.ports[0]]);
  for (int i = 1; i < expansion.nodes; ++i) {
    graph = graph.With(neighbours);
    neighbours = Only(graph.size() - 1);
  }
  for (int i = 1; i < joined.count; ++i) neighbours |= Only(owners[joined.ports[i]]);
  return graph.With(neighbours);
}

// The sets of this shape to expect in a random lift, up to the cyclic shift: the ways to give rows
// to the edges and columns to the nodes, of which one in N closes each independent cycle.
double ExpectedSets(const SmallGraph& graph, double automorphisms, int degree, int columns,
                    int lift) {
  double sets = columns / automorphisms;
  for (int v = 0; v < graph.size(); ++v) {
    for (int i = 0; i < graph.Degree(v); ++i) sets *= degree - i;
  }
  sets *= std::pow(columns, graph.size() - 1) *
          std::pow((columns - 1.0) / columns / degree, graph.edges());
  return sets / std::pow(lift, graph.edges() - graph.size() + 1);
}

// The work of one step from one set, and that of entering the set that it finds.
double Lookups(Expansion expansion, int degree, int columns) {
  return std::pow((degree - 1.0) * (columns - 1), std::max(0, expansion.nodes - 2));
}
constexpr double kWorkToEnterASet = 6;

// Chooses a parent for each least target, and for each of those in turn. A target takes the
// cheapest chain down to a structure that is in the plan already: a greedy Steiner tree.
class ParentChooser {
 public:
  ParentChooser(int degree, int columns, int lift)
      : degree_(degree), columns_(columns), lift_(lift) {
    plan_.degree = degree;
    plan_.states.push_back({.graph = SmallGraph().With(0)});
    shapes_[ShapeOf(plan_.states[0].graph)].state = 0;
  }

  // Structures come smallest first, and each size is a layer.
  Plan::State& Add(const SmallGraph& graph) {
    ++round_;
    if (graph.size() != std::exchange(last_size_, graph.size())) ++plan_.layers;
    const int shape = ShapeOf(graph);
    Price(shape);
    const int state = Adopt(shape, plan_.layers - 1);
    return plan_.states[state];
  }

  Plan Take() { return std::move(plan_); }

 private:
  struct Link {
    int parent = 0;
    Expansion expansion;
    int ways = 0;  // In which the child is that expansion of that parent.
  };
  struct Shape {
    SmallGraph graph;
    std::string id;
    double automorphisms = 1;
    std::vector<Link> links;
    int state = -1;
    int priced_in = 0;  // The round that `price` and `best` are of.
    double price = 0;
    Link best;
  };

  int ShapeOf(const SmallGraph& graph) {
    const CanonicalGraph canonical = Canonical(graph);
    if (const auto known = index_.find(canonical.graph); known != index_.end()) {
      return known->second;
    }
    std::map<std::pair<int, Expansion>, int> ways;
    for (const Parent& parent : ParentsOf(canonical.graph)) {
      ++ways[{ShapeOf(canonical.graph.Induced(parent.nodes)), parent.expansion}];
    }
    Shape shape{.graph = canonical.graph,
                .id = IdOf(graph.AsStructure(degree_)),
                .automorphisms = canonical.automorphisms};
    for (const auto& [link, count] : ways) shape.links.push_back({link.first, link.second, count});
    // The first link wins a tie, so their order must not depend on nauty's labelling.
    std::ranges::sort(shape.links, {}, [&](const Link& link) {
      return std::tie(shapes_[link.parent].id, link.expansion);
    });
    shapes_.push_back(std::move(shape));
    return index_[canonical.graph] = static_cast<int>(shapes_.size()) - 1;
  }

  double Expected(const Shape& shape) const {
    return ExpectedSets(shape.graph, shape.automorphisms, degree_, columns_, lift_);
  }

  // The work to find the sets of this shape, given those of the states in the plan.
  double Price(int index) {
    Shape& shape = shapes_[index];
    if (shape.state >= 0) return 0;
    if (shape.priced_in == round_) return shape.price;
    shape.priced_in = round_;
    shape.price = std::numeric_limits<double>::infinity();
    for (const Link& link : shape.links) {
      const Shape& parent = shapes_[link.parent];
      const double steps = link.ways * parent.automorphisms / shape.automorphisms;
      const double lookups = Lookups(link.expansion, degree_, columns_);
      const double price = Price(link.parent) + (Expected(parent) * steps * lookups) +
                           (kWorkToEnterASet * Expected(shape) * (link.ways + 1));
      // Nor may rounding decide a tie.
      constexpr double kClearlyLess = 1 - 1e-9;
      if (price < kClearlyLess * shape.price) {
        shape.price = price;
        shape.best = link;
      }
    }
    return shape.price;
  }

  int Adopt(int index, int layer) {
    Shape& shape = shapes_[index];
    if (shape.state < 0) {
      const int parent = Adopt(shape.best.parent, layer);
      shape.state = static_cast<int>(plan_.states.size());
      plan_.states.push_back({.graph = shape.graph,
                              .parent = parent,
                              .expansion = shape.best.expansion,
                              .layer = layer,
                              .repeats = shape.best.ways > 1});
    }
    return shape.state;
  }

  int degree_;
  int columns_;
  int lift_;
  int round_ = 0;
  int last_size_ = 0;
  std::vector<Shape> shapes_;
  std::map<SmallGraph, int> index_;
  Plan plan_;
};

std::vector<uint8_t> PortSources(std::vector<int> owners, const PortSet& joined,
                                 const SmallGraph& grown, int old_size,
                                 const CanonicalGraph& canonical, int degree) {
  for (int i = 0; i < joined.count; ++i) owners[joined.ports[i]] = -1;
  for (int v = old_size; v < grown.size(); ++v) {
    owners.insert(owners.end(), degree - grown.Degree(v), v);
  }
  std::vector<uint8_t> source;
  for (int v = 0; v < grown.size(); ++v) {
    for (size_t port = 0; port < owners.size(); ++port) {
      if (owners[port] == canonical.source[v]) source.push_back(static_cast<uint8_t>(port));
    }
  }
  return source;
}

// Every choice of ports that yields a child becomes a step, so the order in which a set's ports
// happen to be held, among those that its automorphisms allow, makes no difference.
void AddSteps(Plan& plan, int index, const std::vector<uint32_t>& layers_below) {
  std::map<Expansion, std::map<SmallGraph, int>> children;
  for (int child = index + 1; child < std::ssize(plan.states); ++child) {
    const Plan::State& state = plan.states[child];
    if (state.parent == index && !(state.target && state.expansion.is_dot())) {
      children[state.expansion][state.graph] = child;
    }
  }
  Plan::State& state = plan.states[index];
  const std::vector<int> owners = PortOwners(state.graph, plan.degree);
  for (const auto& [expansion, wanted] : children) {
    ForEachPortSet(owners, expansion.joins, expansion.nodes > 1, [&](const PortSet& joined) {
      const SmallGraph grown = Expanded(state.graph, owners, joined, expansion);
      const CanonicalGraph canonical = Canonical(grown);
      const auto child = wanted.find(canonical.graph);
      if (child == wanted.end()) return;
      state.steps.push_back(
          {expansion, joined, child->second, layers_below[child->second],
           PortSources(owners, joined, grown, state.graph.size(), canonical, plan.degree)});
    });
  }
}

// Any member of the target will do, least or not: it ends the test sooner, and sieves more.
void AddClosings(Plan::State& state, const Catalogue& catalogue) {
  const int degree = catalogue.degree;
  const Target& target = catalogue.target;
  const std::vector<int> owners = PortOwners(state.graph, degree);
  for (int joins = 2; joins <= degree; ++joins) {
    const SetClass closed{state.graph.size() + 1,
                          static_cast<int>(owners.size()) + degree - (2 * joins)};
    if (!target.CoversClass(closed) && !target.NamesStructureOf(closed)) continue;
    bool tolerant = true;
    for (int b = closed.b; b >= 0; b -= 2) tolerant = tolerant && target.CoversClass({closed.a, b});
    const std::vector<Plan::Closing> smaller = state.closings;
    ForEachPortSet(owners, joins, false, [&](const PortSet& joined) {
      const auto implies = [&](const Plan::Closing& other) {
        return other.tolerant &&
               std::includes(joined.ports.begin(), joined.ports.begin() + joined.count,
                             other.joined.ports.begin(),
                             other.joined.ports.begin() + other.joined.count);
      };
      if (std::ranges::any_of(smaller, implies)) return;
      const SmallGraph grown = Expanded(state.graph, owners, joined, {1, joins});
      if (grown.IsConnectedAndLeafless(grown.nodes()) && grown.HasGirth(catalogue.girth / 2) &&
          InducesTarget(grown, grown.nodes(), degree, target) && grown.IsEdgeColourable(degree)) {
        state.closings.push_back({joined, tolerant});
      }
    });
  }
}

// From the largest states down, so that each knows which layers need its children.
void AddAllSteps(Plan& plan) {
  std::vector<uint32_t> layers_below(plan.states.size());
  for (int index = static_cast<int>(plan.states.size()) - 1; index >= 0; --index) {
    Plan::State& state = plan.states[index];
    layers_below[index] |= 1U << state.layer;
    if (state.target && state.expansion.is_dot()) continue;
    if (state.parent >= 0) layers_below[state.parent] |= layers_below[index];
    if (!state.target) AddSteps(plan, index, layers_below);
  }
}

void Sign(Plan& plan) {
  for (const Plan::State& state : plan.states) {
    for (const char letter :
         fmt::format("{} {} {} {} {} {} {}", IdOf(state.graph.AsStructure(plan.degree)),
                     state.parent, state.expansion.Name(), state.layer, state.target,
                     state.steps.size(), state.closings.size())) {
      plan.signature = Mix(plan.signature, letter);
    }
  }
}

}  // namespace

Plan MakeCountingPlan(const std::vector<SmallGraph>& structures, int degree, int columns,
                      int lift) {
  ParentChooser chooser(degree, columns, lift);
  for (int index = 0; index < std::ssize(structures); ++index) {
    chooser.Add(structures[index]).counted = index;
  }
  Plan plan = chooser.Take();
  AddAllSteps(plan);
  return plan;
}

Plan MakePlan(const Catalogue& catalogue, int columns, int lift) {
  ParentChooser chooser(catalogue.degree, columns, lift);
  for (const CatalogueEntry* entry : catalogue.LeastTargets()) {
    chooser.Add(entry->graph).target = true;
  }
  Plan plan = chooser.Take();
  AddAllSteps(plan);
  for (Plan::State& state : plan.states) {
    if (!state.target) AddClosings(state, catalogue);
  }
  Sign(plan);
  return plan;
}

Plan WithoutRareSteps(Plan plan, int columns, int lift) {
  // What each state costs in one test, and how many members of the target it finds.
  const size_t states = plan.states.size();
  std::vector<double> work(states);
  std::vector<double> found(states);
  double best = 0;
  for (size_t index = 0; index < states; ++index) {
    const Plan::State& state = plan.states[index];
    if (state.target && state.expansion.is_dot()) continue;
    const double sets =
        ExpectedSets(state.graph, Canonical(state.graph).automorphisms, plan.degree, columns, lift);
    work[index] += sets * ((2 * kWorkToEnterASet) + static_cast<double>(state.closings.size()));
    found[index] = state.target ? sets : 0;
    for (const Plan::Closing& closing : state.closings) {
      found[index] += sets * columns / std::pow(lift, closing.joined.count - 1);
    }
    for (const Plan::Step& step : state.steps) {
      work[step.child] += sets * Lookups(step.expansion, plan.degree, columns);
    }
  }
  // A step stays if what lies below it comes near the best return of any chain from the root.
  std::vector<std::pair<double, double>> chain(states);
  for (size_t index = 1; index < states; ++index) {
    const auto [found_before, work_before] = chain[plan.states[index].parent];
    chain[index] = {found_before + found[index], work_before + work[index]};
    if (found[index] > 0) best = std::max(best, chain[index].first / chain[index].second);
  }
  constexpr double kLeastReturn = 0.2;
  std::vector<double> gain(states);
  for (size_t index = states - 1; index > 0; --index) {
    gain[index] += found[index] - (kLeastReturn * best * work[index]);
    gain[plan.states[index].parent] += std::max(0.0, gain[index]);
  }
  for (Plan::State& state : plan.states) {
    std::erase_if(state.steps, [&](const Plan::Step& step) { return gain[step.child] <= 0; });
  }
  plan.signature = 0;
  Sign(plan);
  return plan;
}

}  // namespace qclift
