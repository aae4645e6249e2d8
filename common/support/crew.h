// Threads that share numbered pieces of one computation.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <utility>

#include "common/support/stop.h"

namespace qclift {

class Crew {
 public:
  // `show` is told the share done, a few times a second, on the thread that calls Run.
  explicit Crew(int threads = 1, std::function<void(double)> show = nullptr,
                const StopFlag& stop = StopFlag::Never())
      : threads_(threads), show_(std::move(show)), stop_(&stop) {}

  // Some of the pieces, for one thread of a cluster.
  struct Share {
    int64_t first = 0;
    int64_t end = 0;
    // After this, Take gives no piece but the first.
    std::chrono::steady_clock::time_point deadline = std::chrono::steady_clock::time_point::max();
  };
  // A crew of one that does only that share. The work then gives the result of those pieces alone.
  Crew(Share share, const StopFlag& stop) : share_(share), next_(share.first), stop_(&stop) {}

  int threads() const { return threads_; }
  // Work that can end early looks at it.
  const StopFlag& stop() const { return *stop_; }

  // Calls `work` once on each thread, with the thread's number, and waits for all.
  void Run(int64_t pieces, const std::function<void(int)>& work);

  // For `work`: the next piece that no thread has taken. Numbers go on past the last piece.
  int64_t Take() {
    if (share_ && HasEndedItsShare()) return INT64_MAX;
    return next_.fetch_add(1, std::memory_order_relaxed);
  }

  // For work that has a part which belongs to no piece: whether this crew should do that.
  bool has_first_piece() const { return !share_ || (share_->first == 0 && share_->end > 0); }
  // For a crew that has a share: takes all of it at once.
  Share TakeAll();
  // What the last Run was told, and the next piece that was not taken.
  int64_t pieces() const { return pieces_; }
  int64_t next() const { return next_; }

 private:
  bool HasEndedItsShare() const;

  int threads_ = 1;
  std::function<void(double)> show_;
  std::optional<Share> share_;
  int64_t pieces_ = 0;
  std::atomic<int64_t> next_ = 0;
  const StopFlag* stop_;
};

}  // namespace qclift
