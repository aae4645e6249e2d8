#include "common/support/stop.h"

#include <chrono>
#include <thread>

namespace qclift {

// A signal handler may raise the flag, and can wake nobody. So it is polled.
bool StopFlag::IsRaisedOnceFree() const {
  while (state_ == State::kHeld) std::this_thread::sleep_for(std::chrono::milliseconds(2));
  return state_ == State::kRaised;
}

}  // namespace qclift
