#include "common/support/abandon.h"

#include <atomic>
#include <chrono>
#include <future>
#include <thread>
#include <utility>

namespace qclift {
namespace {

std::atomic<bool> has_abandoned_work = false;

}  // namespace

absl::Status RunOrAbandon(std::function<absl::Status()> work,
                          const std::function<bool()>& gives_up) {
  std::packaged_task<absl::Status()> task(std::move(work));
  std::future<absl::Status> done = task.get_future();
  std::thread(std::move(task)).detach();
  while (done.wait_for(std::chrono::milliseconds(20)) != std::future_status::ready) {
    if (!gives_up()) continue;
    has_abandoned_work = true;
    return absl::DeadlineExceededError("the work was left unfinished");
  }
  return done.get();
}

bool HasAbandonedWork() { return has_abandoned_work; }

}  // namespace qclift
