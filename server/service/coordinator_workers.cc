// The coordinator's side of the calls that workers make.

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "common/support/clock.h"
#include "common/support/log.h"
#include "server/service/admission.h"
#include "server/service/coordinator.h"

namespace qclift {

// Heartbeats also recall units, so a coordinator that ends with its job has them come often, as far
// as its number of workers allows.
double Coordinator::HeartbeatSeconds() const {
  constexpr double kHeartbeatsInALease = 8;
  constexpr double kMostHeartbeatsASecond = 500;
  const double longest = options_.lease_seconds / kHeartbeatsInALease;
  if (options_.standing) return longest;
  return std::min(longest, std::max(0.05, scheduler_.workers() / kMostHeartbeatsASecond));
}

absl::StatusOr<v1::JoinResponse> Coordinator::Join(const v1::JoinRequest& request) {
  QCLIFT_RETURN_IF_ERROR(AdmitWorker(request));
  const MutexLock lock(mutex_);
  QCLIFT_RETURN_IF_ERROR(bans_.Admit(request.name()));
  v1::JoinResponse response;
  response.set_worker(scheduler_.Join(request, Now()));
  response.set_heartbeat_seconds(HeartbeatSeconds());
  return response;
}

absl::StatusOr<std::string> Coordinator::Accept(uint64_t worker, v1::Report report) {
  absl::Status checked;
  if (!report.matrices().empty()) {
    std::optional<v1::Unit> unit;
    Problem problem;
    {
      const MutexLock lock(mutex_);
      if (const v1::Unit* held = scheduler_.UnitOf(worker, report.lease())) unit = *held;
      if (unit) problem = scheduler_.ProblemOf(report.lease());
    }
    // The checker may take long, so it runs outside the lock.
    checked = unit ? AdmitMatrices(problem, *unit, report, draining_)
                   : absl::AbortedError("the lease has ended");
    if (!checked.ok()) report.set_failure(MessageOf(checked));
  }
  const MutexLock lock(mutex_);
  if (absl::IsInvalidArgument(checked) && options_.distributed) {
    scheduler_.Blame(worker, MessageOf(checked));
    QCLIFT_RETURN_IF_ERROR(Commit());
    return MessageOf(checked);
  }
  if (absl::IsInvalidArgument(checked)) {
    LogError("a unit's report is false: {}", MessageOf(checked));
  }
  const absl::Status settled = scheduler_.Settle(worker, report, Now());
  const std::vector<Solved> solved = scheduler_.TakeSolved();
  QCLIFT_RETURN_IF_ERROR(Commit());
  DoubtWhatIsContradicted(solved);
  return MessageOf(settled);
}

absl::StatusOr<v1::ExchangeResponse> Coordinator::Exchange(const v1::ExchangeRequest& request) {
  v1::ExchangeResponse response;
  {
    const MutexLock lock(mutex_);
    QCLIFT_RETURN_IF_ERROR(scheduler_.Greet(request.worker(), Now()));
  }
  if (request.has_report()) {
    QCLIFT_ASSIGN_OR_RETURN(*response.mutable_rejection(),
                            Accept(request.worker(), request.report()));
    QCLIFT_RETURN_IF_ERROR(MakeDurable());
  }
  if (!request.wants_unit()) return response;

  const auto deadline = After(std::min(1.0, options_.lease_seconds / 4));
  const MutexLock lock(mutex_);
  do {
    if (draining_.raised()) break;
    QCLIFT_RETURN_IF_ERROR(scheduler_.Greet(request.worker(), Now()));
    std::optional<v1::Lease> lease = scheduler_.Lend(request.worker(), Now());
    QCLIFT_RETURN_IF_ERROR(Commit());
    if (lease) {
      *response.mutable_lease() = *std::move(lease);
      work_changed_.NotifyOne();
      break;
    }
  } while (work_changed_.WaitUntil(mutex_, deadline));
  return response;
}

absl::StatusOr<v1::HeartbeatResponse> Coordinator::Heartbeat(const v1::HeartbeatRequest& request) {
  const MutexLock lock(mutex_);
  QCLIFT_RETURN_IF_ERROR(scheduler_.Greet(request.worker(), Now()));
  v1::HeartbeatResponse response;
  response.set_heartbeat_seconds(HeartbeatSeconds());
  for (const uint64_t lease : scheduler_.Renew(
           request.worker(), {request.leases().begin(), request.leases().end()}, Now())) {
    response.add_recalled(lease);
  }
  return response;
}

}  // namespace qclift
