// Turns a time limit into a StopFlag, so that long computations need not read the clock.
#pragma once

#include <future>
#include <thread>

#include "common/support/stop.h"

namespace qclift {

class StopTimer {
 public:
  // Raises its flag after that long, which may be infinite, or soon after `outer` is raised.
  // It is also held while `outer` is.
  StopTimer(double seconds, const StopFlag& outer);
  ~StopTimer();
  StopTimer(const StopTimer&) = delete;
  StopTimer& operator=(const StopTimer&) = delete;

  const StopFlag& flag() const { return flag_; }

 private:
  StopFlag flag_;
  std::promise<void> ended_;
  std::thread watcher_;
};

}  // namespace qclift
