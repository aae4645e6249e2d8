#include "common/checker/set_finder.h"

#include <algorithm>
#include <climits>
#include <map>

#include "common/checker/lets_walk.h"

namespace qclift {
namespace {

class SetFinder final : public LetsVisitor {
 public:
  SetFinder(const TannerGraph& graph, const SetsSought& sought, const StopFlag& stop)
      : graph_(graph), sought_(sought), stop_(stop) {}

  bool Enters(std::span<const int> /*variables*/) override { return !stop_.raised(); }

  bool Found(std::span<const int> variables, int odd) override {
    const SetClass set_class{static_cast<int>(variables.size()), odd};
    if (!sought_.classes.CoversClass(set_class) && !sought_.classes.NamesStructureOf(set_class)) {
      return true;
    }
    TrappingSet set{.variables = {variables.begin(), variables.end()}};
    std::ranges::sort(set.variables);
    set.structure = StructureOf(graph_, set.variables);
    if (!sought_.accepts(set)) return true;

    std::map<int, int> members_on;
    for (const int variable : variables) {
      for (const int check : graph_.ChecksOf(variable)) ++members_on[check];
    }
    for (const auto& [check, members] : members_on) {
      if (members == 1) set.odd_checks.push_back(check);
    }
    found_ = std::move(set);
    return false;
  }

  const std::optional<TrappingSet>& found() const { return found_; }

 private:
  const TannerGraph& graph_;
  const SetsSought& sought_;
  const StopFlag& stop_;
  std::optional<TrappingSet> found_;
};

}  // namespace

std::optional<TrappingSet> FindSmallestSet(const TannerGraph& graph, const SetsSought& sought,
                                           const StopFlag& stop) {
  if (sought.classes.empty()) return std::nullopt;
  const std::optional<int> girth = GirthOf(graph);
  SetFinder finder(graph, sought, stop);
  for (int a = 2; (girth || sought.with_leaves) && a <= sought.classes.MostNodes(); ++a) {
    std::vector<int> most_odd(a + 1, -1);
    most_odd[a] = sought.classes.MostOddChecks(a);
    if (most_odd[a] < 0) continue;
    if (!LetsWalk(graph, girth.value_or(INT_MAX), most_odd, sought.with_leaves).Run(finder)) break;
  }
  return finder.found();
}

}  // namespace qclift
