#include "common/problem/plans.h"

#include <algorithm>

#include "common/problem/family.h"
#include "common/problem/stretch.h"
#include "common/support/random.h"
#include "common/support/recent.h"

namespace qclift {
namespace {

// Most tests are made one column short of a code, at a few times the least N that girth allows.
int TypicalColumns(const Problem& problem) { return std::max(3, problem.base.columns - 1); }
int TypicalLift(const Problem& problem) { return 3 * BestTheorem(problem).least_lift; }

}  // namespace

absl::StatusOr<Problem> AsPlanned(const Problem& problem) {
  if (!problem.is_fully_connected() || problem.absorbing.empty()) return problem;
  Problem planned = problem;
  planned.absorbing.clear();
  const int degree = problem.base.rows;
  const int most_odd = (degree - 1) / 2;  // At one bit.
  Target classes;
  for (const auto [most_a, most_b] : problem.absorbing) {
    // Up to degree 3, two checks of degree 2 are more than half.
    if (degree <= 3) planned.target.ranges.insert({most_a, most_b});
    for (int a = 1; a <= most_a && degree > 3; ++a) {
      for (int b = 0; b <= std::min(most_b, a * most_odd); ++b) classes.classes.insert({a, b});
    }
  }
  const auto catalogue = CatalogueOf(degree, problem.girth, classes);
  if (!catalogue.ok()) {
    return PastLimit(
        "the absorbing sets of {} at degree {} and girth {} are past the limit of the catalogue; "
        "choose a smaller a or b",
        Target{problem.absorbing}.Describe(), degree, problem.girth);
  }
  for (const CatalogueEntry& entry : (*catalogue)->entries) {
    bool absorbs = entry.quasi_cyclic;
    for (int v = 0; v < entry.graph.size(); ++v) {
      absorbs &= degree - entry.graph.Degree(v) <= most_odd;
    }
    if (absorbs) planned.target.structures.insert(entry.id);
  }
  return planned;
}

absl::StatusOr<std::shared_ptr<const Plan>> PlanFor(const Problem& problem) {
  static Recent<Problem, Plan> recent;
  return recent.Get(problem, [&]() -> absl::StatusOr<Plan> {
    if (!problem.is_fully_connected()) return Plan{};
    const int rows = problem.base.rows;
    QCLIFT_ASSIGN_OR_RETURN(const Problem planned, AsPlanned(problem));
    QCLIFT_ASSIGN_OR_RETURN(const auto catalogue, CatalogueOf(rows, problem.girth, planned.target));
    return MakePlan(*catalogue, TypicalColumns(problem), TypicalLift(problem));
  });
}

absl::StatusOr<std::shared_ptr<const Plan>> QuickPlanFor(const Problem& problem) {
  static Recent<Problem, Plan> recent;
  QCLIFT_ASSIGN_OR_RETURN(auto plan, PlanFor(problem));
  if (plan->layers == 0) return plan;
  return recent.Get(problem, [&]() -> absl::StatusOr<Plan> {
    return WithoutRareSteps(*plan, TypicalColumns(problem), TypicalLift(problem));
  });
}

absl::StatusOr<uint64_t> TreeSignature(const Problem& problem) {
  QCLIFT_ASSIGN_OR_RETURN(const auto plan, PlanFor(problem));
  const uint64_t signature = Mix(plan->signature, kEngineVersion);
  if (!problem.is_fully_connected() || problem.coupling != Coupling::kNone) return signature;
  QCLIFT_ASSIGN_OR_RETURN(const auto quick, QuickPlanFor(problem));
  return Mix(Mix(signature, quick->signature), kColumnTreeVersion);
}

}  // namespace qclift
