// The jobs of the commands that have joined this process's store, so that a job does not run on
// after its command has died. Thread-safe.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <utility>

#include "common/support/mutex.h"

namespace qclift {

class Guests {
 public:
  void Arrive(const std::string& guest) {
    const MutexLock lock(mutex_);
    jobs_[guest];
  }

  // Returns the jobs that it has not left.
  std::multiset<uint64_t> Depart(const std::string& guest) {
    const MutexLock lock(mutex_);
    auto node = jobs_.extract(guest);
    return node ? std::move(node.mapped()) : std::multiset<uint64_t>();
  }

  // Returns false if the guest has gone already. A caller that is no guest has the name "".
  bool Add(const std::string& guest, uint64_t job) {
    const MutexLock lock(mutex_);
    if (!guest.empty() && jobs_.contains(guest)) jobs_[guest].insert(job);
    return guest.empty() || jobs_.contains(guest);
  }

  void Remove(const std::string& guest, uint64_t job) {
    const MutexLock lock(mutex_);
    if (jobs_.contains(guest)) jobs_[guest].extract(job);
  }

 private:
  Mutex mutex_;
  std::map<std::string, std::multiset<uint64_t>> jobs_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace qclift
