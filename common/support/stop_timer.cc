#include "common/support/stop_timer.h"

#include <chrono>

#include "common/support/clock.h"

namespace qclift {

StopTimer::StopTimer(double seconds, const StopFlag& outer) {
  if (seconds <= 0 || outer.raised()) flag_.Raise();
  // A signal handler raises `outer`, and can wake nobody. So it is polled.
  watcher_ = std::thread([this, seconds, &outer, start = Clock::now(), end = ended_.get_future()] {
    while (end.wait_for(std::chrono::milliseconds(10)) != std::future_status::ready) {
      SecondsSince(start) < seconds ? flag_.Follow(outer) : flag_.Raise();
    }
  });
}

StopTimer::~StopTimer() {
  ended_.set_value();
  watcher_.join();
}

}  // namespace qclift
