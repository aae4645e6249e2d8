// A worker: threads that each lease a unit, run it and report, and one more that sends heartbeats.
//
// It outlasts its coordinator: a call that fails is tried again, and a worker that has been
// forgotten joins anew. It gives up only if the coordinator refuses it. All methods are
// thread-safe.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "common/support/mutex.h"
#include "common/support/stop.h"
#include "worker/runtime/link.h"

namespace qclift {

class Pool {
 public:
  // Starts at once. The link outlives the pool. Its name is its host, its process and a random tag.
  Pool(Link& link, int threads);
  // Stops, and waits until the threads have reported what they had done.
  ~Pool();

  Pool(const Pool&) = delete;
  Pool& operator=(const Pool&) = delete;

  // Ends the running units and takes no more. It does not wait.
  void Stop();

  // Why the pool gave up, if it did.
  absl::Status refusal() const;

 private:
  struct Slot {
    uint64_t lease = 0;  // 0 while idle. Guarded by the pool's mutex.
    StopFlag stop;
  };

  void Work(Slot& slot);
  void SendHeartbeats();
  // The worker's ID, after joining if need be. Nothing if that failed.
  std::optional<uint64_t> Enrol();
  void HandleFailure(uint64_t worker, const absl::Status& status);
  // Returns false if the pool is stopping.
  bool Pause(double seconds);

  Link& link_;
  const std::string name_;
  std::deque<Slot> slots_;
  mutable Mutex mutex_;
  Mutex joining_ ABSL_ACQUIRED_BEFORE(mutex_);
  Condition stopped_;
  uint64_t worker_ ABSL_GUARDED_BY(mutex_) = 0;
  double heartbeat_seconds_ ABSL_GUARDED_BY(mutex_) = 0.1;
  bool stopping_ ABSL_GUARDED_BY(mutex_) = false;
  bool in_touch_ ABSL_GUARDED_BY(mutex_) = true;
  absl::Status refusal_ ABSL_GUARDED_BY(mutex_);
  std::vector<std::thread> threads_;
};

}  // namespace qclift
