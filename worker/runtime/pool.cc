#include "worker/runtime/pool.h"

#include <algorithm>
#include <chrono>
#include <random>
#include <utility>

#include <unistd.h>

#include "common/problem/stretch.h"
#include "common/support/clock.h"
#include "common/support/log.h"
#include "common/support/machine.h"
#include "proto/wire/release.h"
#include "worker/families/self_test.h"
#include "worker/runtime/unit_runner.h"

namespace qclift {

namespace {

std::string NewName() {
  return fmt::format("{}/{}/{:04x}", ThisMachine(), getpid(), std::random_device()() % 0x10000);
}

}  // namespace

Pool::Pool(Link& link, int threads) : link_(link), name_(NewName()), slots_(threads) {
  for (Slot& slot : slots_) threads_.emplace_back([this, &slot] { Work(slot); });
  threads_.emplace_back([this] { SendHeartbeats(); });
}

Pool::~Pool() {
  Stop();
  for (std::thread& thread : threads_) thread.join();
}

void Pool::Stop() {
  const MutexLock lock(mutex_);
  stopping_ = true;
  stopped_.NotifyAll();
  for (Slot& slot : slots_) slot.stop.Raise();
}

absl::Status Pool::refusal() const {
  const MutexLock lock(mutex_);
  return refusal_;
}

bool Pool::Pause(double seconds) {
  const MutexLock lock(mutex_);
  const auto deadline = After(seconds);
  while (!stopping_ && seconds > 0 && stopped_.WaitUntil(mutex_, deadline)) {
  }
  return !stopping_;
}

void Pool::Work(Slot& slot) {
  UnitRunner runner(slot.stop);
  v1::ExchangeRequest request;
  for (request.set_wants_unit(true); request.wants_unit();) {
    request.set_wants_unit(Pause(0));
    if (!request.wants_unit() && !request.has_report()) break;
    const std::optional<uint64_t> worker = Enrol();
    if (!worker) continue;
    // Leases end with the ID that they were given to.
    if (request.worker() != *worker) request.clear_report();
    request.set_worker(*worker);

    // After a failure the same report is sent again. The coordinator counts it once.
    const absl::StatusOr<v1::ExchangeResponse> response = link_.Exchange(request);
    if (!response.ok()) {
      // A report past the coordinator's size limit would be refused for ever.
      if (absl::IsResourceExhausted(response.status())) request.clear_report();
      HandleFailure(*worker, response.status());
      continue;
    }
    if (!response->rejection().empty()) LogInfo("report rejected: {}", response->rejection());
    request.clear_report();
    {
      const MutexLock lock(mutex_);
      in_touch_ = true;
      slot.lease = response->lease().id();
      if (!stopping_) slot.stop.Lower();
    }
    if (response->has_lease()) *request.mutable_report() = runner.Run(response->lease());
  }
}

void Pool::SendHeartbeats() {
  for (double interval = 0; Pause(interval);) {
    v1::HeartbeatRequest request;
    {
      const MutexLock lock(mutex_);
      interval = heartbeat_seconds_;
      request.set_worker(worker_);
      for (const Slot& slot : slots_) {
        if (slot.lease != 0) request.add_leases(slot.lease);
      }
    }
    if (request.leases().empty()) continue;
    const absl::StatusOr<v1::HeartbeatResponse> response = link_.Heartbeat(request);
    const MutexLock lock(mutex_);
    if (response.ok() && response->heartbeat_seconds() > 0) {
      heartbeat_seconds_ = response->heartbeat_seconds();
    }
    for (Slot& slot : slots_) {
      const bool recalled = response.ok()
                                ? std::ranges::count(response->recalled(), slot.lease) > 0
                                : absl::IsNotFound(response.status()) &&
                                      std::ranges::count(request.leases(), slot.lease) > 0;
      if (recalled) slot.stop.Raise();
    }
  }
}

std::optional<uint64_t> Pool::Enrol() {
  const MutexLock one_at_a_time(joining_);
  {
    const MutexLock lock(mutex_);
    if (worker_ != 0) return worker_;
    if (stopping_) return std::nullopt;
  }
  v1::JoinRequest request;
  request.set_name(name_);
  request.set_threads(static_cast<int>(slots_.size()));
  request.set_release(std::string(ThisRelease()));
  request.set_engine_version(kEngineVersion);
  request.set_engine_signature(MeasureEngineSignature());
  const absl::StatusOr<v1::JoinResponse> response = link_.Join(request);
  if (!response.ok()) {
    HandleFailure(0, response.status());
    return std::nullopt;
  }
  LogInfo("joined as worker {} with {} threads", response->worker(), slots_.size());
  const MutexLock lock(mutex_);
  heartbeat_seconds_ = response->heartbeat_seconds();
  return worker_ = response->worker();
}

void Pool::HandleFailure(uint64_t worker, const absl::Status& status) {
  const bool refused = absl::IsFailedPrecondition(status) || absl::IsInvalidArgument(status) ||
                       absl::IsOutOfRange(status) || absl::IsPermissionDenied(status) ||
                       absl::IsUnauthenticated(status) || absl::IsUnimplemented(status);
  {
    const MutexLock lock(mutex_);
    if (absl::IsNotFound(status) && worker != 0) {
      if (worker_ == worker) worker_ = 0;
      return;
    }
    if (refused) {
      refusal_ = status;
    } else if (std::exchange(in_touch_, false) && !stopping_) {
      LogWarning("{}; trying again until it answers", MessageOf(status));
    }
  }
  constexpr double kSecondsBetweenTries = 0.25;
  if (refused) Stop();
  Pause(kSecondsBetweenTries);
}

}  // namespace qclift
