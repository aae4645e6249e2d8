#include "common/problem/constraint.h"

#include <algorithm>

namespace qclift {

std::vector<const Constraint*> ConstraintsOf(const Problem& problem) {
  std::vector<const Constraint*> constraints = {
      &GirthConstraint(),  &TargetConstraint(),   &AbsorbingConstraint(),
      &ExcuseConstraint(), &DistanceConstraint(),
  };
  std::erase_if(constraints, [&](const Constraint* one) { return !one->IsPartOf(problem); });
  return constraints;
}

bool LooksForSets(const Problem& problem) {
  return std::ranges::any_of(ConstraintsOf(problem),
                             [&](const Constraint* one) { return one->LooksForSets(problem); });
}

std::string DescribeBesideGirth(const Problem& problem) {
  std::string text = problem.target.empty() ? "" : problem.target.Describe();
  for (const Constraint* constraint : ConstraintsOf(problem)) {
    if (constraint == &GirthConstraint() || constraint == &TargetConstraint()) continue;
    text += (text.empty() ? "" : ", ") + constraint->Describe(problem);
  }
  return text;
}

std::string ConstraintOptions(const Problem& problem) {
  std::string options;
  for (const Constraint* constraint : ConstraintsOf(problem)) {
    const std::string own = constraint->Options(problem);
    options += (options.empty() || own.empty() ? "" : " ") + own;
  }
  return options;
}

}  // namespace qclift
