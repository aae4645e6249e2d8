#include "worker/harm/harmful_sets.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <optional>
#include <set>
#include <utility>

#include "common/code/shift_orbit.h"
#include "common/support/random.h"
#include "worker/harm/harm_walk.h"

namespace qclift {
namespace {

// Weighing a failure against this many takes about as long as decoding it.
size_t MostOrbits(const Code& code) { return 200 + (8 * code.circulants.size()); }

// Orbits in order of rarity. Equals stand in the order of a hash, so that a cut favours no column.
class RankedSets {
 public:
  RankedSets(const Code& code, const Harm& harm)
      : graph_(code), costs_(code, harm.odd_check), members_on_(graph_.checks()) {}

  const TannerGraph& graph() const { return graph_; }
  size_t size() const { return ranked_.size(); }

  // Keeps the set if it is new and elementary.
  void Offer(std::span<const int> variables) {
    const int lift = graph_.lift();
    SetOrbit orbit{{static_cast<int>(variables.size()), 0}};
    float rarity = 0;
    bool is_elementary = true;
    for (const int v : variables) {
      rarity += costs_.of_bit[v / lift];
      for (const int check : graph_.ChecksOf(v)) {
        const int sign = ++members_on_[check] == 1 ? 1 : -1;
        is_elementary = is_elementary && members_on_[check] <= 2;
        orbit.set_class.b += sign;
        rarity += static_cast<float>(sign) * costs_.of_check[check / lift];
      }
    }
    for (const int v : variables) {
      for (const int check : graph_.ChecksOf(v)) members_on_[check] = 0;
    }
    if (!is_elementary ||
        (ranked_.size() >= room_ && Key(rarity) > ranked_.rbegin()->first.first)) {
      return;
    }
    ShiftOrbit shifts = ShiftOrbitOf(variables, lift);
    orbit.variables = std::move(shifts.least);
    orbit.size = shifts.size;
    uint64_t hash = 0;
    for (const int v : orbit.variables) hash = Mix(hash, v);
    if (!known_.insert(hash).second) return;
    ranked_.emplace(std::pair(Key(rarity), hash), std::move(orbit));
    if (ranked_.size() > room_) ranked_.erase(std::prev(ranked_.end()));
  }

  void KeepAtMost(size_t room) { room_ = std::max<size_t>(1, room); }

  SetOrbit TakeFirst() { return std::move(ranked_.extract(ranked_.begin()).mapped()); }

  std::vector<SetOrbit> TakeAll() {
    std::vector<SetOrbit> sets;
    while (size() > 0) sets.push_back(TakeFirst());
    return sets;
  }

 private:
  static int Key(float rarity) { return static_cast<int>(std::lrint(rarity * 64)); }

  TannerGraph graph_;
  RarityCosts costs_;
  std::vector<int> members_on_;
  size_t room_ = SIZE_MAX;
  std::set<uint64_t> known_;
  std::map<std::pair<int, uint64_t>, SetOrbit> ranked_;
};

// The bits outside the set that are on its odd checks.
std::vector<int> NeighboursOf(const TannerGraph& graph, const std::vector<int>& set) {
  std::vector<int> neighbours;
  const auto is_member = [&](int v) { return std::ranges::binary_search(set, v); };
  for (const int member : set) {
    for (const int check : graph.ChecksOf(member)) {
      const std::span<const int> on = graph.VariablesOf(check);
      if (std::ranges::count_if(on, is_member) != 1) continue;
      std::ranges::remove_copy(on, std::back_inserter(neighbours), member);
    }
  }
  return neighbours;
}

// The decoder can hardly hold a set's bits wrong unless those of degree 1 beside them are too.
void AddBitsOfDegreeOne(const TannerGraph& graph, SetOrbit& orbit) {
  std::set<int> checks;
  for (const int v : NeighboursOf(graph, orbit.variables)) {
    if (graph.Degree(v) != 1 || !checks.insert(graph.ChecksOf(v)[0]).second) continue;
    orbit.variables.push_back(v);
    ++orbit.set_class.a;
    --orbit.set_class.b;
  }
  std::ranges::sort(orbit.variables);
}

// Takes so many sets from the queue, and puts in it what one more bit makes of each.
void GrowLeaves(RankedSets& queue, size_t count, const StopFlag& stop,
                std::vector<SetOrbit>& sets) {
  queue.KeepAtMost(count);
  for (; count > 0 && queue.size() > 0; --count) {
    std::vector<int> grown = sets.emplace_back(queue.TakeFirst()).variables;
    if (stop.raised()) continue;
    const std::vector<int> neighbours = NeighboursOf(queue.graph(), grown);
    grown.emplace_back();
    for (const int v : neighbours) {
      grown.back() = v;
      if (queue.graph().Degree(v) > 1) queue.Offer(grown);
    }
  }
}

// The harm through some of the circulants, or nothing if that takes more steps for each.
std::optional<double> HarmWithin(const Code& code, const Harm& harm, const Reach& reach,
                                 int64_t steps) {
  constexpr int kTried = 12;
  if (code.circulants.empty()) return std::nullopt;
  HarmWalk walk(code, harm, reach);
  const auto circulants = static_cast<int>(code.circulants.size());
  double total = 0;
  int64_t left = steps * kTried;
  for (int i = 0; i < kTried; ++i) {
    // Steps of the golden section fall evenly on rows and on columns.
    const auto circulant = static_cast<int>(std::fmod((i + 1) * std::numbers::phi, 1) * circulants);
    const bool ended = walk.Run(circulant, left, [&](const HarmWalk::Found& found) {
      total += found.harm / found.even_edges;
      return true;
    });
    if (!ended) return std::nullopt;
    left -= walk.steps();
  }
  return total;
}

void OfferWalked(const Code& code, const Harm& harm, const std::vector<Reach>& reaches,
                 const StopFlag& stop, RankedSets& ranked) {
  constexpr int64_t kMostSteps = 30'000'000;
  for (const Reach& reach : reaches) {
    if (stop.raised()) return;
    HarmWalk walk(code, harm, reach);
    for (int k = 0; k < std::ssize(code.circulants) && !stop.raised(); ++k) {
      walk.Run(k, kMostSteps, [&](const HarmWalk::Found& found) {
        ranked.Offer(found.variables);
        return !stop.raised();
      });
    }
  }
}

// Annealing drives a code's harm into the dense sets that HarmWalk misses, so a floor that is
// sampled without them can be ten times too low. The census misses none, and its cost goes with
// a + b.
void OfferCensus(int64_t steps, const StopFlag& stop, RankedSets& ranked) {
  constexpr int kMostOddChecks = 3;
  constexpr int kWidest = 20;
  constexpr int64_t kStepsInACensusStep = 50;
  Crew crew(1, nullptr, stop);
  for (int width = 6; width <= kWidest; ++width) {
    CensusRequest request{.keep_sets = true, .most_steps = steps / kStepsInACensusStep};
    for (int b = 0; b <= kMostOddChecks; ++b) request.range.ranges.insert({width - b, b});
    const absl::StatusOr<Census> census = TakeCensus(ranked.graph(), request, crew);
    if (!census.ok()) return;
    for (const SetOrbit& orbit : census->orbits) {
      if (!stop.raised()) ranked.Offer(orbit.variables);
    }
  }
}

}  // namespace

std::vector<Reach> ReachesWithin(const Code& code, const Harm& harm, int64_t steps,
                                 const StopFlag& stop) {
  constexpr double kFarthest = 120;
  std::vector<std::pair<double, Reach>> found;
  for (const double odd_check : {2.0, 1.25, 2.75, 0.75, 0.5}) {
    auto& [total, reach] = found.emplace_back(0, Reach{odd_check, 2});
    for (const double step : {2.0, 0.5}) {
      while (reach.rarity < kFarthest && !stop.raised()) {
        const auto farther = HarmWithin(code, harm, {odd_check, reach.rarity + step}, steps);
        if (!farther) break;
        total = *farther;
        reach.rarity += step;
      }
    }
  }
  std::ranges::stable_sort(found, {}, [](const auto& one) { return -one.first; });
  std::vector<Reach> reaches(found.size());
  std::ranges::transform(found, reaches.begin(), [](const auto& one) { return one.second; });
  return reaches;
}

std::vector<SetOrbit> LeaflessSets(const Code& code, const Harm& harm,
                                   const std::vector<Reach>& reaches, const StopFlag& stop) {
  RankedSets ranked(code, harm);
  ranked.KeepAtMost(MostOrbits(code));
  OfferWalked(code, harm, reaches, stop, ranked);
  return ranked.TakeAll();
}

std::vector<SetOrbit> LeaflessSets(const Code& code, const Harm& harm, int64_t steps,
                                   const StopFlag& stop) {
  constexpr int kWalks = 4;
  // A longer search is for a longer sample, which gains more from further sets than they cost it.
  constexpr int64_t kStepsForAnOrbit = 20'000;
  RankedSets ranked(code, harm);
  ranked.KeepAtMost(
      std::clamp<size_t>(steps / kStepsForAnOrbit, MostOrbits(code), 5 * MostOrbits(code)));
  const int64_t each = steps / kWalks / (std::ssize(code.circulants) + 50);
  OfferWalked(code, harm, ReachesWithin(code, harm, each, stop), stop, ranked);
  OfferCensus(steps, stop, ranked);
  return ranked.TakeAll();
}

std::map<SetClass, int64_t> WorstClasses(const std::vector<SetOrbit>& orbits) {
  std::map<SetClass, int64_t> classes;
  for (const SetOrbit& orbit : orbits) classes[orbit.set_class] += orbit.size;
  int fewest_odd = INT32_MAX;
  for (auto at = classes.begin(); at != classes.end();) {
    const bool is_worst = at->first.b < fewest_odd;
    fewest_odd = std::min(fewest_odd, at->first.b);
    at = is_worst ? std::next(at) : classes.erase(at);
  }
  return classes;
}

std::vector<SetOrbit> WithLeaves(const Code& code, const Harm& harm, std::vector<SetOrbit> leafless,
                                 const StopFlag& stop) {
  const size_t more = MostOrbits(code) * 2 / 3;
  std::vector<SetOrbit> sets;
  RankedSets trees(code, harm);
  const TannerGraph& graph = trees.graph();
  bool has_degree_one = false;
  for (int v = 0; v < graph.variables(); v += code.lift) {
    has_degree_one = has_degree_one || graph.Degree(v) == 1;
    if (graph.Degree(v) > 1) trees.Offer(std::vector{v});
    if (graph.Degree(v) <= 1) sets.push_back({{1, graph.Degree(v)}, {v}, code.lift});
  }
  GrowLeaves(trees, more / 2, stop, sets);
  RankedSets others(code, harm);
  others.KeepAtMost(more / 2);
  for (const SetOrbit& orbit : leafless) others.Offer(orbit.variables);
  GrowLeaves(others, more / 2, stop, sets);
  std::ranges::move(leafless, std::back_inserter(sets));
  std::ranges::sort(sets, {}, &SetOrbit::variables);
  sets.erase(std::ranges::unique(sets, {}, &SetOrbit::variables).begin(), sets.end());
  for (SetOrbit& orbit : sets) {
    if (has_degree_one) AddBitsOfDegreeOne(graph, orbit);
  }
  std::ranges::sort(sets);
  return sets;
}

}  // namespace qclift
