#include "client/api/prepare.h"

#include "common/problem/plans.h"
#include "common/support/abandon.h"
#include "common/support/clock.h"

namespace qclift {

absl::Status PrepareWithin(const Problem& problem, double seconds, bool plans,
                           const StopFlag& stop) {
  // Even the shortest limit leaves time for an easy problem.
  constexpr double kLeeway = 0.4;
  const auto start = Clock::now();
  const absl::Status status = RunOrAbandon(
      [problem, plans] {
        QCLIFT_RETURN_IF_ERROR(Validate(problem));
        return plans ? TreeSignature(problem).status() : absl::OkStatus();
      },
      [&] { return stop.raised() || (seconds > 0 && SecondsSince(start) >= seconds + kLeeway); });
  return absl::IsDeadlineExceeded(status)
             ? absl::DeadlineExceededError(stop.raised() ? "interrupted" : "the time is up")
             : status;
}

}  // namespace qclift
