// Each block is a sum of any number of circulants, whose shifts are free or fixed.

#include <algorithm>
#include <cstdint>
#include <optional>

#include "common/checker/shortest_cycle.h"
#include "common/problem/constraint.h"
#include "common/problem/families/girth_bounds.h"
#include "common/problem/family.h"
#include "common/support/limits.h"

namespace qclift {
namespace {

class Protograph final : public Family {
 public:
  // At a large enough N, the shifts of a short walk add up to 0 only if they do so at every N.
  absl::Status RefuseUnsolvable(const Problem& problem) const override {
    const Base& base = problem.base;
    QCLIFT_RETURN_IF_ERROR(CheckEdgeCountsAllow(base, problem.girth));
    const int64_t lift =
        (int64_t{std::max(1, std::ranges::max(base.entries))} * problem.girth / 2) + 1;
    if (lift > MostSize({base})) return absl::OkStatus();
    ExponentMatrix fixed{static_cast<int>(lift), base.rows, base.columns, base.entries};
    std::ranges::replace(fixed.shifts, Base::kFree, ExponentMatrix::kZeroBlock);
    const std::optional<Cycle> cycle = ShortestCycle(TannerGraph(fixed), problem.girth);
    if (!cycle) return absl::OkStatus();
    return BadInput(
        "girth {} is impossible at every N: the base's fixed shifts make a cycle of length {} "
        "through column {} (counted from 1)",
        problem.girth, cycle->length(), 1 + (cycle->variables[0] / lift));
  }

  Theorem BestTheorem(const Problem& problem) const override {
    Theorem best;
    ApplyBoundsOfParts(problem, best);
    if (problem.base.layers() > 1) ApplyMultiEdgeBounds(problem, best);
    return best;
  }

  int MostProvedSize(const Problem& problem) const override {
    const Base& base = problem.base;
    if (!LooksForSets(problem)) return MostSize(problem);
    return kMaxBitWalkLength / std::max(base.rows, base.columns);
  }
  int MostSizeWithSets(const Base& base) const override {
    return kMaxLengthWithSets / std::max(base.rows, base.columns);
  }

  std::vector<FinderShare> Finders(const Problem& problem) const override {
    // Multi-edge bases are small and tight, where backtracking does best.
    if (problem.base.layers() > 1) {
      return {{Finder::kPeg, 0.1}, {Finder::kAnneal, 0.15}, {Finder::kBacktrack, 0.75}};
    }
    return {{Finder::kPeg, 0.3}, {Finder::kAnneal, 0.5}, {Finder::kBacktrack, 0.2}};
  }

  // There is no catalogue: they are the target's classes as "A.B", and the IDs of its other
  // structures, in order.
  absl::StatusOr<std::vector<std::string>> LeastTargets(const Problem& problem) const override {
    const Target& target = problem.target;
    std::vector<std::string> members;
    for (int a = problem.girth / 2; a <= target.MostNodes(); ++a) {
      for (int b = 0, most = target.MostOddChecks(a); b <= most; ++b) {
        if (target.CoversClass({a, b})) members.push_back(fmt::format("{}.{}", a, b));
      }
    }
    for (const std::string& id : target.structures) {
      if (!target.CoversClass(ParseStructureId(id).value_or(Structure{}).Class())) {
        members.push_back(id);
      }
    }
    std::ranges::sort(members);
    return members;
  }

  bool RulesOut(const Identity& identity, const std::string& member) const override {
    return std::ranges::binary_search(identity.least_targets, member) ||
           std::ranges::binary_search(identity.least_targets, member.substr(0, member.find('-')));
  }

  std::string SeriesOf(const Base& base) const override { return KeyPrefixOf(base); }
  bool HasCorner(const Base& large, const Base& small) const override { return large == small; }
};

}  // namespace

const Family& ProtographFamily() {
  static const Protograph family;
  return family;
}

}  // namespace qclift
