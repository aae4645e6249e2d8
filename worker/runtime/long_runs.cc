#include "worker/runtime/long_runs.h"

#include <algorithm>
#include <chrono>
#include <future>
#include <mutex>
#include <utility>

#include "common/support/clock.h"

namespace qclift {

class LongRuns::Run {
 public:
  explicit Run(Request request)
      : key_(std::move(request.key)),
        outcome_(std::async(std::launch::async, std::move(request.work), std::cref(flag_))) {}
  // The future then waits for the thread.
  ~Run() { flag_.Raise(); }

  const std::string& key() const { return key_; }
  bool IsUnfinished() const { return !EndsWithin(0); }
  Outcome TakeOutcome() { return outcome_.get(); }

  // No worker is told when the job of a paused unit ends.
  bool IsForgotten() const {
    constexpr double kLongestPause = 300;
    return SecondsSince(paused_) > kLongestPause;
  }

  void GoOn(double seconds, const StopFlag& stop) {
    const Clock::time_point start = Clock::now();
    flag_.Lower();
    while (!EndsWithin(5)) {
      if (stop.raised()) {
        flag_.Raise();
      } else if (SecondsSince(start) >= seconds) {
        flag_.Hold();
        break;
      }
    }
    paused_ = Clock::now();
  }

 private:
  bool EndsWithin(int milliseconds) const {
    return outcome_.wait_for(std::chrono::milliseconds(milliseconds)) == std::future_status::ready;
  }

  std::string key_;
  Clock::time_point paused_;
  StopFlag flag_;
  std::future<Outcome> outcome_;
};

std::shared_ptr<LongRuns> LongRuns::Shared() {
  static std::mutex mutex;
  static std::weak_ptr<LongRuns> in_use;
  const std::scoped_lock lock(mutex);
  std::shared_ptr<LongRuns> shared = in_use.lock();
  if (!shared) in_use = shared = std::make_shared<LongRuns>();
  return shared;
}

LongRuns::LongRuns() = default;
LongRuns::~LongRuns() = default;

// A paused decoder keeps all its memory.
bool LongRuns::HasRoom() const {
  constexpr int kPausedForAThread = 8;
  return std::ranges::count_if(paused_, &Run::IsUnfinished) <
         kPausedForAThread * weak_from_this().use_count();
}

std::optional<LongRuns::Outcome> LongRuns::RunSlice(Request request, const StopFlag& stop) {
  std::list<Run> taken;
  bool is_another = false;
  {
    const MutexLock lock(mutex_);
    paused_.remove_if([](const Run& run) { return run.IsForgotten(); });
    auto run = std::ranges::find(paused_, request.key, &Run::key);
    // A long unit that could not be kept would start in vain. Its slice goes to making room.
    is_another = run == paused_.end() && request.was_paused && !HasRoom();
    if (is_another) run = std::ranges::find_if(paused_, &Run::IsUnfinished);
    if (run != paused_.end()) taken.splice(taken.end(), paused_, run);
  }
  const double seconds = request.seconds;
  const bool is_new = taken.empty();
  Run& run = is_new ? taken.emplace_back(std::move(request)) : taken.front();
  const bool is_own = is_new || !is_another;
  run.GoOn(seconds, is_own ? stop : StopFlag::Never());
  if (is_own && !run.IsUnfinished()) return run.TakeOutcome();
  const MutexLock lock(mutex_);
  if (!is_new || HasRoom()) paused_.splice(paused_.end(), taken);
  return std::nullopt;
}

}  // namespace qclift
