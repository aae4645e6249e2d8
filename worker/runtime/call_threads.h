// Threads for calls that may wait. One is started only when all are busy, and it is then kept.
#pragma once

#include <deque>
#include <functional>
#include <thread>
#include <utility>
#include <vector>
#include "common/support/clock.h"
#include "common/support/mutex.h"

namespace qclift {

class CallThreads {
 public:
  // Waits for all calls.
  ~CallThreads() {
    {
      const MutexLock lock(mutex_);
      closing_ = true;
    }
    posted_.NotifyAll();
    for (std::thread& thread : threads_) thread.join();
  }

  // From one thread.
  void Post(std::function<void()> call) {
    const MutexLock lock(mutex_);
    calls_.push_back(std::move(call));
    if (calls_.size() > idle_) threads_.emplace_back([this] { Serve(); });
    posted_.NotifyOne();
  }

  size_t size() const { return threads_.size(); }

 private:
  void Serve() {
    while (const std::function<void()> call = Take()) call();
  }

  // Null once it is closing and none is left.
  std::function<void()> Take() {
    const MutexLock lock(mutex_);
    ++idle_;
    while (calls_.empty() && !closing_) posted_.WaitUntil(mutex_, After(60));
    --idle_;
    if (calls_.empty()) return nullptr;
    std::function<void()> call = std::move(calls_.front());
    calls_.pop_front();
    return call;
  }

  Mutex mutex_;
  Condition posted_;
  std::deque<std::function<void()>> calls_ ABSL_GUARDED_BY(mutex_);
  size_t idle_ ABSL_GUARDED_BY(mutex_) = 0;
  bool closing_ ABSL_GUARDED_BY(mutex_) = false;
  std::vector<std::thread> threads_;
};

}  // namespace qclift
