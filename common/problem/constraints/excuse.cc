// `excuse_fixed` forbids nothing. It narrows the constraints on sets, which ask here.

#include <algorithm>

#include "common/problem/constraint.h"

namespace qclift {
namespace {

class Excuse final : public Constraint {
 public:
  bool IsPartOf(const Problem& problem) const override { return problem.excuse_fixed; }

  absl::Status Validate(const Problem& /*problem*/) const override { return absl::OkStatus(); }
  std::string Describe(const Problem& /*problem*/) const override {
    return "fixed columns excused";
  }
  std::string Options(const Problem& /*problem*/) const override { return "--excuse-fixed"; }
  std::string Key(const Identity& /*identity*/) const override { return "_x"; }

  bool IsImplied(const Identity& /*strong*/, const Identity& /*weak*/) const override {
    return true;
  }
  bool HoldsWithoutRows(const Identity& /*identity*/) const override { return true; }

  Violation FindViolation(const Problem& /*problem*/, const TannerGraph& /*graph*/,
                          const StopFlag& /*stop*/) const override {
    return {};
  }
};

}  // namespace

bool ExcusesSomething(const Problem& problem) {
  for (int j = 0; j < problem.base.columns && problem.excuse_fixed; ++j) {
    if (problem.base.IsFixed(j)) return true;
  }
  return false;
}

bool IsExcused(const Problem& problem, const TrappingSet& set, int lift) {
  return problem.excuse_fixed && std::ranges::all_of(set.variables, [&](int variable) {
           return problem.base.IsFixed(variable / lift);
         });
}

const Constraint& ExcuseConstraint() {
  static const Excuse excuse;
  return excuse;
}

}  // namespace qclift
