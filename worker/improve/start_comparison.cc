#include "worker/improve/start_comparison.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "common/analysis/census.h"
#include "common/analysis/distance/distance.h"
#include "common/analysis/distance/exact_distance.h"
#include "common/checker/shortest_cycle.h"
#include "common/support/stop_timer.h"

namespace qclift {
namespace {

using ClassCounts = std::map<SetClass, int64_t>;

bool IsAsBadAs(SetClass one, SetClass other) { return one.a <= other.a && one.b <= other.b; }

std::optional<ClassCounts> CountsWithin(const Code& code, SetClass range, Crew& crew) {
  const absl::StatusOr<Census> census = TakeCensus(TannerGraph(code), {Target{{range}}}, crew);
  if (!census.ok()) return std::nullopt;
  ClassCounts counts;
  for (const auto& [set_class, count] : census->classes) counts[set_class] = count.sets;
  return counts;
}

StartComparison::Side SideOf(const Code& code, double seconds, const Crew& outer) {
  const TannerGraph graph(code);
  StartComparison::Side side{GirthOf(graph)};
  const StopTimer timer(seconds, outer.stop());
  Crew crew(outer.threads(), nullptr, timer.flag());
  const auto word = FindLightCodeword(graph, 0, 1, crew).value_or(std::vector<int>());
  if (!word.empty()) side.distance_at_most = word.size();
  return side;
}

// Dense checks and bits of degree 1 leave a code no LETS with few odd checks, so b grows as well
// for as long as none is found.
void CountSets(const std::optional<Code>& before, const Code& after, const Objective& objective,
               Crew& crew, StartComparison& comparison) {
  constexpr int kMostOddChecks = 12;
  SetClass widest{10, 3};
  for (const auto& [set_class, weight] : objective.classes) {
    widest = {std::max(widest.a, set_class.a), std::max(widest.b, set_class.b)};
  }
  for (SetClass range{3, widest.b}; range.a <= widest.a;) {
    const auto now = CountsWithin(after, range, crew);
    const auto then = before ? CountsWithin(*before, range, crew) : ClassCounts();
    if (!now || !then) return;
    comparison.range = range;
    comparison.after.sets = *now;
    if (before) comparison.before->sets = *then;
    ++(now->empty() && then->empty() && range.a >= 6 && range.b < kMostOddChecks ? range.b
                                                                                 : range.a);
  }
}

// The classes that no other of them is as bad as.
ClassCounts WorstOf(const ClassCounts& sets) {
  ClassCounts worst;
  for (const auto& one : sets) {
    const auto is_worse = [&](const auto& other) { return IsAsBadAs(other.first, one.first); };
    if (std::ranges::none_of(worst, is_worse)) worst.insert(one);
  }
  return worst;
}

// Two upper bounds cannot be compared, so the earlier code is searched for a word that is as light.
bool DistanceHasFallen(const Code& before, const StartComparison& comparison, double seconds,
                       const StopFlag& stop) {
  const std::optional<int> weight = comparison.after.distance_at_most;
  if (!weight || *weight >= comparison.before->distance_at_most.value_or(0)) return false;
  const StopTimer timer(seconds, stop);
  return !SomeWordBelow(TannerGraph(before), *weight + 1, timer.flag()) && !timer.flag().raised();
}

std::vector<std::string> WarningsAgainst(const StartComparison::Side& before,
                                         const StartComparison::Side& after) {
  std::vector<std::string> warnings;
  if (after.girth && *after.girth < before.girth.value_or(INT32_MAX)) {
    warnings.push_back(fmt::format("the girth has fallen to {}", *after.girth));
  }
  for (const auto& [set_class, count] : WorstOf(after.sets)) {
    int64_t as_bad = 0;
    for (const auto& [other, sets] : before.sets) as_bad += IsAsBadAs(other, set_class) ? sets : 0;
    if (as_bad == 0) {
      warnings.push_back(fmt::format(
          "{} sets of class ({},{}) have appeared; before, none had so few bits and odd checks",
          count, set_class.a, set_class.b));
    } else if (count > as_bad) {
      warnings.push_back(fmt::format("there are {} sets of class ({},{}); before, {} were as bad",
                                     count, set_class.a, set_class.b, as_bad));
    }
  }
  return warnings;
}

std::vector<std::string> WarningsOfUncounted(const ClassCounts& sets, const Objective& objective) {
  std::vector<std::string> warnings;
  for (const auto& one : WorstOf(sets)) {
    const auto milder = std::ranges::find_if(
        objective.classes, [&](const auto& term) { return IsAsBadAs(one.first, term.first); });
    if (milder == objective.classes.end() || objective.classes.contains(one.first)) continue;
    warnings.push_back(fmt::format(
        "it has {} sets of class ({},{}), which are worse than ({},{}) and were not counted",
        one.second, one.first.a, one.first.b, milder->first.a, milder->first.b));
  }
  return warnings;
}

}  // namespace

StartComparison CompareWithStart(const std::optional<Code>& before, const Code& after,
                                 const Objective& objective, double seconds, const Crew& crew) {
  StartComparison comparison;
  if (before) comparison.before = SideOf(*before, seconds / 8, crew);
  comparison.after = before == after ? *comparison.before : SideOf(after, seconds / 8, crew);
  const StopTimer timer(seconds * 3 / 4, crew.stop());
  Crew census_crew(crew.threads(), nullptr, timer.flag());
  CountSets(before, after, objective, census_crew, comparison);
  comparison.warnings = before ? WarningsAgainst(*comparison.before, comparison.after)
                               : WarningsOfUncounted(comparison.after.sets, objective);
  if (before && DistanceHasFallen(*before, comparison, seconds / 4, crew.stop())) {
    comparison.warnings.push_back(
        fmt::format("a codeword of weight {} has appeared; before, none was so light",
                    *comparison.after.distance_at_most));
  }
  return comparison;
}

}  // namespace qclift
