#include "common/support/crew.h"

#include <future>

#include <algorithm>
#include <chrono>
#include <vector>

namespace qclift {

bool Crew::HasEndedItsShare() const {
  const Share share = share_.value_or(Share{});
  return next_ >= share.end ||
         (next_ > share.first && std::chrono::steady_clock::now() >= share.deadline);
}

Crew::Share Crew::TakeAll() {
  const Share share = share_.value_or(Share{});
  next_ = share.end;
  return share;
}

void Crew::Run(int64_t pieces, const std::function<void(int)>& work) {
  pieces_ = pieces;
  next_ = share_ ? share_->first : 0;
  if (threads_ == 1 && !show_) return work(0);
  std::vector<std::future<void>> running;
  running.reserve(threads_);
  for (int thread = 0; thread < threads_; ++thread) {
    running.push_back(std::async(std::launch::async, work, thread));
  }
  // Some callers end the work from `show`, so it comes often enough for limits well under a second.
  for (std::future<void>& one : running) {
    while (one.wait_for(std::chrono::milliseconds(20)) != std::future_status::ready) {
      const int64_t done = std::clamp<int64_t>(next_ - threads_, 0, pieces);
      if (show_) show_(static_cast<double>(done) / static_cast<double>(pieces + 1));
    }
    one.get();
  }
}

}  // namespace qclift
