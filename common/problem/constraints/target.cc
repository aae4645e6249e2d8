// No LETS of the `target`. Every problem has one, since its key says so even if it is empty.

#include <fmt/format.h>

#include <algorithm>

#include "common/checker/set_finder.h"
#include "common/problem/constraint.h"
#include "common/problem/family.h"
#include "common/support/random.h"

namespace qclift {
namespace {

// A shortest cycle is a LETS: a check shared by two of its nodes would close a shorter one.
bool ForbidsEveryCycleUpTo(int length, const Problem& problem) {
  for (int nodes = problem.girth / 2; 2 * nodes <= length; ++nodes) {
    Structure cycle{.degrees = std::vector<int>(nodes, problem.base.rows)};
    for (int v = 0; v < nodes; ++v) cycle.edges.emplace_back(v, (v + 1) % nodes);
    if (!problem.target.Covers(cycle)) return false;
  }
  return true;
}

class LetsTarget final : public Constraint {
 public:
  bool IsPartOf(const Problem& /*problem*/) const override { return true; }

  absl::Status Validate(const Problem& problem) const override {
    const Family& family = FamilyOf(problem);
    const int cycle = family.UnavoidableCycle(problem.base);
    if (cycle != Family::kNoCycle && ForbidsEveryCycleUpTo(cycle, problem)) {
      return BadInput(
          "the target {} is impossible at every N: each lift of a fully connected {} base has "
          "unavoidable cycles of length at most {}, and the shortest is a LETS in the target",
          problem.target.Describe(), problem.base.Describe(), cycle);
    }
    return family.LeastTargets(problem).status();
  }

  std::string Describe(const Problem& problem) const override {
    return problem.target.empty() ? "" : "avoiding " + problem.target.Describe();
  }

  std::string Options(const Problem& problem) const override {
    const Target& target = problem.target;
    std::vector<std::string> words;
    words.reserve(target.ranges.size() + target.classes.size() + target.structures.size());
    for (const auto [a, b] : target.ranges) words.push_back(fmt::format("--avoid {},{}", a, b));
    for (const auto [a, b] : target.classes) {
      words.push_back(fmt::format("--avoid-class {},{}", a, b));
    }
    for (const std::string& id : target.structures) words.push_back("--avoid-structure " + id);
    return fmt::to_string(fmt::join(words, " "));
  }

  std::string Key(const Identity& identity) const override {
    uint64_t high = 1;
    uint64_t low = 2;
    for (const std::string& id : identity.least_targets) {
      for (const char letter : id + ' ') {
        high = Mix(high, letter);
        low = Mix(low, high);
      }
    }
    return identity.least_targets.empty() ? "none" : fmt::format("{:016x}{:016x}", high, low);
  }

  bool IsImplied(const Identity& strong, const Identity& weak) const override {
    if (ExcusesSomething(strong.problem) && !weak.problem.excuse_fixed) {
      return weak.least_targets.empty();
    }
    return std::ranges::all_of(weak.least_targets, [&](const std::string& member) {
      return FamilyOf(strong.problem).RulesOut(strong, member);
    });
  }
  // Dropping a row changes b in every set.
  bool HoldsWithoutRows(const Identity& identity) const override {
    return identity.least_targets.empty();
  }

  bool LooksForSets(const Problem& problem) const override { return !problem.target.empty(); }

  Violation FindViolation(const Problem& problem, const TannerGraph& graph,
                          const StopFlag& stop) const override {
    const auto accepts = [&](const TrappingSet& set) {
      return problem.target.Covers(set.structure) && !IsExcused(problem, set, graph.lift());
    };
    return {.set = FindSmallestSet(graph, {problem.target, false, accepts}, stop)};
  }
};

}  // namespace

const Constraint& TargetConstraint() {
  static const LetsTarget target;
  return target;
}

}  // namespace qclift
