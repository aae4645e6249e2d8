#pragma once

#include <atomic>

namespace qclift {

// Raised by one thread (or a signal handler) to end a long computation on another.
class StopFlag {
 public:
  void Raise() { state_.store(State::kRaised, std::memory_order_relaxed); }
  void Lower() { state_.store(State::kLowered, std::memory_order_relaxed); }
  // The computation pauses where it next looks at the flag, until that is raised or lowered.
  void Hold() { state_.store(State::kHeld, std::memory_order_relaxed); }

  // Is raised, held or lowered as `outer` is now.
  void Follow(const StopFlag& outer) { state_ = outer.state_.load(); }

  bool raised() const {
    return state_.load(std::memory_order_relaxed) != State::kLowered && IsRaisedOnceFree();
  }

  // For callers that always run to the end.
  static const StopFlag& Never() {
    static const StopFlag never;
    return never;
  }

 private:
  enum class State : char { kLowered, kRaised, kHeld };

  [[gnu::cold]] bool IsRaisedOnceFree() const;

  std::atomic<State> state_ = State::kLowered;
};

}  // namespace qclift
