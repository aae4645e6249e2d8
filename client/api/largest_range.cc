#include "client/api/largest_range.h"

#include <algorithm>

#include "client/api/prepare.h"
#include "common/support/clock.h"
#include "common/support/limits.h"
#include "proto/wire/convert.h"

namespace qclift {

absl::StatusOr<LargestRange> FindLargestRange(Session& session, v1::JobSpec spec, int b) {
  QCLIFT_ASSIGN_OR_RETURN(const Problem given, FromWire(spec.problem()));
  LargestRange largest{.b = b,
                       .note = fmt::format("sets are limited to {} variables", kMaxStructureSize)};
  // No LETS is smaller than a shortest cycle.
  const int first = (given.girth / 2) - 1;
  const double seconds = spec.seconds();
  const auto start = Clock::now();
  for (int a = first; a <= kMaxStructureSize; ++a) {
    Problem problem = given;
    problem.target.ranges.insert({a, b});
    const absl::Status valid =
        PrepareWithin(problem, spec.seconds(), true, *session.observer().stop);
    if (!valid.ok()) {
      // A range may be too large, or the time up. The others hold unavoidable cycles.
      largest.proven = absl::IsInvalidArgument(valid);
      largest.note = MessageOf(valid);
      break;
    }
    *spec.mutable_problem() = ToWire(problem);
    if (seconds > 0) spec.set_seconds(std::max(1e-3, seconds - SecondsSince(start)));
    QCLIFT_ASSIGN_OR_RETURN(const Updates updates, session.Search({spec}));
    const v1::JobUpdate& update = updates[0];
    if (update.result().has_matrix() || a == first) largest.update = update;
    if (!update.result().has_matrix()) {
      largest.proven = update.result().status() == v1::STATUS_IMPOSSIBLE;
      largest.note =
          fmt::format("range ({},{}) is {}", a, b, largest.proven ? "impossible" : "still open");
      break;
    }
    largest.a = a;
    if (seconds == 0) continue;
    spec.set_seconds(seconds - SecondsSince(start));
    if (spec.seconds() <= 0) {
      largest.note = "the time is up";
      break;
    }
  }
  return largest;
}

}  // namespace qclift
