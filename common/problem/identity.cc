#include "common/problem/identity.h"

#include <algorithm>

#include "common/problem/constraint.h"
#include "common/problem/family.h"

namespace qclift {

std::string KeyPrefixOf(const Base& base) {
  return fmt::format("{}x{:02}{}/", base.rows, base.columns,
                     base.is_full() ? "" : fmt::format("#{:016x}", base.Hash()));
}

std::string Identity::Key() const {
  std::string key = KeyPrefixOf(problem.base);
  for (const Constraint* constraint : ConstraintsOf(problem)) key += constraint->Key(*this);
  return key + FamilyOf(problem).Key(problem);
}

absl::StatusOr<Identity> IdentityOf(const Problem& problem) {
  QCLIFT_RETURN_IF_ERROR(Validate(problem));
  QCLIFT_RETURN_IF_ERROR(FamilyOf(problem).RefuseUnsolvable(problem));
  Identity identity{problem};
  QCLIFT_ASSIGN_OR_RETURN(identity.least_targets, FamilyOf(problem).LeastTargets(problem));
  return identity;
}

bool Implies(const Identity& strong, const Identity& weak) {
  return PlaceInSeries(strong) >= PlaceInSeries(weak) && SeriesImplies(strong, weak);
}

std::string SeriesOf(const Identity& identity) {
  const Problem& problem = identity.problem;
  return FamilyOf(problem).SeriesOf(problem.base) + ConstraintOptions(problem) +
         FamilyOf(problem).Key(problem);
}

int PlaceInSeries(const Identity& identity) { return identity.problem.base.columns; }

bool SeriesImplies(const Identity& strong, const Identity& weak) {
  const Family& family = FamilyOf(strong.problem);
  if (&family != &FamilyOf(weak.problem) ||
      family.Key(strong.problem) != family.Key(weak.problem) ||
      !family.HasCorner(strong.problem.base, weak.problem.base)) {
    return false;
  }
  const bool drops_rows = strong.problem.base.rows > weak.problem.base.rows;
  return std::ranges::all_of(ConstraintsOf(weak.problem), [&](const Constraint* constraint) {
    return (!drops_rows || constraint->HoldsWithoutRows(weak)) &&
           constraint->IsImplied(strong, weak);
  });
}

}  // namespace qclift
