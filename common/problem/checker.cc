#include "common/problem/checker.h"

#include "common/problem/constraint.h"

namespace qclift {

Violation FindViolation(const Problem& problem, const TannerGraph& graph, const StopFlag& stop) {
  for (const Constraint* constraint : ConstraintsOf(problem)) {
    if (Violation violation = constraint->FindViolation(problem, graph, stop)) return violation;
  }
  return {};
}

Violation FindViolation(const TannerGraph& graph, int girth, const Target& target,
                        const StopFlag& stop) {
  return FindViolation({.girth = girth, .target = target}, graph, stop);
}

}  // namespace qclift
