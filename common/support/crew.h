// Threads that share numbered pieces of one computation.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <utility>

#include "common/support/stop.h"

namespace qclift {

class Crew {
 public:
  // `show` is told the share done, a few times a second, on the thread that calls Run.
  explicit Crew(int threads = 1, std::function<void(double)> show = nullptr,
                const StopFlag& stop = StopFlag::Never())
      : threads_(threads), show_(std::move(show)), stop_(&stop) {}

  int threads() const { return threads_; }
  // Work that can end early looks at it.
  const StopFlag& stop() const { return *stop_; }

  // Calls `work` once on each thread, with the thread's number, and waits for all.
  void Run(int64_t pieces, const std::function<void(int)>& work);

  // For `work`: the next piece that no thread has taken. Numbers go on past the last piece.
  int64_t Take() { return next_.fetch_add(1, std::memory_order_relaxed); }

 private:
  int threads_;
  std::function<void(double)> show_;
  std::atomic<int64_t> next_ = 0;
  const StopFlag* stop_;
};

}  // namespace qclift
