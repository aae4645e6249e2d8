// No cycle shorter than `girth`.

#include "common/problem/constraint.h"
#include "common/problem/family.h"
#include "common/support/limits.h"

namespace qclift {
namespace {

class Girth final : public Constraint {
 public:
  bool IsPartOf(const Problem& /*problem*/) const override { return true; }

  absl::Status Validate(const Problem& problem) const override {
    QCLIFT_RETURN_IF_ERROR(ValidateGirthIsEven(problem.girth));
    if (const int most = FamilyOf(problem).UnavoidableCycle(problem.base); problem.girth > most) {
      return BadInput(
          "girth {} is impossible at every N: each lift of a fully connected {} base has "
          "unavoidable cycles of length {}",
          problem.girth, problem.base.Describe(), most);
    }
    if (problem.girth < kMinGirth || problem.girth > kMaxGirth) {
      return PastLimit("girth {} is outside the limits of {} to {}", problem.girth, kMinGirth,
                       kMaxGirth);
    }
    return absl::OkStatus();
  }

  std::string Describe(const Problem& problem) const override {
    return fmt::format("girth {}", problem.girth);
  }
  std::string Options(const Problem& problem) const override {
    return fmt::format("--girth {}", problem.girth);
  }
  std::string Key(const Identity& identity) const override {
    return fmt::format("g{:02}/", identity.problem.girth);
  }

  bool IsImplied(const Identity& strong, const Identity& weak) const override {
    return strong.problem.girth >= weak.problem.girth;
  }
  bool HoldsWithoutRows(const Identity& /*identity*/) const override { return true; }

  Violation FindViolation(const Problem& problem, const TannerGraph& graph,
                          const StopFlag& /*stop*/) const override {
    return {.cycle = ShortestCycle(graph, problem.girth)};
  }
};

}  // namespace

const Constraint& GirthConstraint() {
  static const Girth girth;
  return girth;
}

}  // namespace qclift
