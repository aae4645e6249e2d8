// No elementary absorbing set in the ranges `absorbing`. Such a set is connected, no check meets
// more than two of its bits, and each bit has more checks of degree 2 than of degree 1. So only a
// bit of degree 1 can be a leaf in it.

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <ranges>

#include "common/checker/set_finder.h"
#include "common/problem/constraint.h"
#include "common/problem/plans.h"
#include "common/support/limits.h"

namespace qclift {
namespace {

bool IsAbsorbing(const Structure& structure) {
  std::vector<int> margin = structure.degrees;
  for (const auto& [u, v] : structure.edges) {
    margin[u] -= 2;
    margin[v] -= 2;
  }
  return std::ranges::max(margin) < 0;
}

// Nothing unless the variables, each given by its checks, are connected and elementary.
std::optional<Structure> ElementaryStructure(const std::vector<std::vector<int>>& variables) {
  Structure structure;
  std::map<int, std::vector<int>> members_on;
  for (int v = 0; v < std::ssize(variables); ++v) {
    structure.degrees.push_back(static_cast<int>(variables[v].size()));
    for (const int check : variables[v]) members_on[check].push_back(v);
  }
  std::vector<int> part(variables.size());
  std::iota(part.begin(), part.end(), 0);
  for (const auto& [check, members] : members_on) {
    if (members.size() > 2) return std::nullopt;
    if (members.size() < 2) continue;
    structure.edges.emplace_back(members[0], members[1]);
    std::ranges::replace(part, int{part[members[1]]}, int{part[members[0]]});
  }
  if (part.empty() || std::ranges::count(part, part[0]) != std::ssize(part)) return std::nullopt;
  return structure;
}

bool HasColumnOfDegreeOne(const Base& base) {
  for (int j = 0; j < base.columns; ++j) {
    if (base.Degree(j) == 1) return true;
  }
  return false;
}

class Absorbing final : public Constraint {
 public:
  bool IsPartOf(const Problem& problem) const override { return !problem.absorbing.empty(); }

  absl::Status Validate(const Problem& problem) const override {
    if (problem.absorbing.size() > kMaxTargetParts) {
      return PastLimit("absorbing sets are limited to {} ranges", kMaxTargetParts);
    }
    QCLIFT_ASSIGN_OR_RETURN(const Problem planned, AsPlanned(problem));
    return TargetConstraint().Validate(planned);
  }

  std::string Describe(const Problem& problem) const override {
    return "avoiding absorbing " + Target{problem.absorbing}.Describe();
  }

  std::string Options(const Problem& problem) const override {
    std::vector<std::string> words;
    words.reserve(problem.absorbing.size());
    for (const auto [a, b] : problem.absorbing) {
      words.push_back(fmt::format("--avoid-absorbing {},{}", a, b));
    }
    return fmt::to_string(fmt::join(words, " "));
  }

  // Only the ranges that no other holds.
  std::string Key(const Identity& identity) const override {
    const std::set<SetClass>& ranges = identity.problem.absorbing;
    std::string key;
    int most_b = -1;
    for (const auto [a, b] : std::views::reverse(ranges)) {
      if (b > most_b) key += fmt::format("_a{}.{}", a, b);
      most_b = std::max(most_b, b);
    }
    return key;
  }

  bool IsImplied(const Identity& strong, const Identity& weak) const override {
    if (ExcusesSomething(strong.problem) && !weak.problem.excuse_fixed) return false;
    Target absent{strong.problem.absorbing};
    if (!HasColumnOfDegreeOne(weak.problem.base)) {
      absent.ranges.insert(strong.problem.target.ranges.begin(),
                           strong.problem.target.ranges.end());
    }
    return std::ranges::all_of(weak.problem.absorbing,
                               [&](SetClass range) { return absent.CoversClass(range); });
  }

  bool LooksForSets(const Problem& /*problem*/) const override { return true; }

  Violation FindViolation(const Problem& problem, const TannerGraph& graph,
                          const StopFlag& stop) const override {
    SetsSought sought{.classes = {problem.absorbing}};
    for (int v = 0; v < graph.variables(); v += graph.lift()) {
      sought.with_leaves |= graph.Degree(v) == 1;
    }
    sought.accepts = [&](const TrappingSet& set) {
      return IsAbsorbing(set.structure) && !IsExcused(problem, set, graph.lift());
    };
    Violation violation{.set = FindSmallestSet(graph, sought, stop)};
    if (violation.set) violation.set->is_absorbing = true;
    return violation;
  }

  bool IsWitness(const Problem& problem,
                 const std::vector<std::vector<int>>& variables) const override {
    const std::optional<Structure> structure = ElementaryStructure(variables);
    return structure && IsAbsorbing(*structure) &&
           Target{problem.absorbing}.CoversClass(structure->Class());
  }
};

}  // namespace

const Constraint& AbsorbingConstraint() {
  static const Absorbing absorbing;
  return absorbing;
}

}  // namespace qclift
