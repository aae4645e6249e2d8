// Runs units a slice at a time, since one piece, such as a frame of an LP decoder, may take very
// long. Each runs on a thread of its own, and between its slices its stop flag holds it where it
// is. So it gives the same report as if it had run in one go. All methods are thread-safe.
#pragma once

#include <functional>
#include <list>
#include <memory>
#include <optional>
#include <string>

#include "common/support/mutex.h"
#include "common/support/stop.h"
#include "qclift/v1/work.pb.h"

namespace qclift {

class LongRuns : public std::enable_shared_from_this<LongRuns> {
 public:
  using Outcome = v1::PiecesOutcome;

  struct Request {
    std::string key;  // The same for each slice of a unit.
    // It owns all that it uses, and looks at the flag often.
    std::function<Outcome(const StopFlag&)> work;
    double seconds = 0;  // Of this slice.
    bool was_paused = false;
  };

  // The one of this process, since a unit may come back to any of a worker's threads. Each thread
  // keeps one pointer to it.
  static std::shared_ptr<LongRuns> Shared();

  LongRuns();
  ~LongRuns();

  // Starts the work, or goes on with it. Nothing if it is not done when the slice ends. Raising
  // `stop` raises its flag.
  std::optional<Outcome> RunSlice(Request request, const StopFlag& stop);

 private:
  class Run;

  bool HasRoom() const ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);

  Mutex mutex_;
  std::list<Run> paused_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace qclift
