#pragma once

#include <deque>
#include <memory>
#include <utility>

#include "common/support/mutex.h"
#include "common/support/status.h"

namespace qclift {

// Remembers the last few results of a costly, pure function. Thread-safe.
template <class Key, class Value, size_t kCapacity = 32>
class Recent {
 public:
  // `make` returns a StatusOr<Value>. It runs outside the lock, and failures are not remembered.
  template <class Make>
  absl::StatusOr<std::shared_ptr<const Value>> Get(const Key& key, Make make) {
    {
      const MutexLock lock(mutex_);
      for (const auto& [known, value] : entries_) {
        if (known == key) return value;
      }
    }
    QCLIFT_ASSIGN_OR_RETURN(Value value, make());
    const MutexLock lock(mutex_);
    if (entries_.size() == kCapacity) entries_.pop_back();
    return entries_.emplace_front(key, std::make_shared<const Value>(std::move(value))).second;
  }

 private:
  Mutex mutex_;
  std::deque<std::pair<Key, std::shared_ptr<const Value>>> entries_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace qclift
