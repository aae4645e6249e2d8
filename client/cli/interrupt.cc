#include "client/cli/interrupt.h"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <ctime>
#include <future>
#include <string_view>
#include <thread>
#include <utility>

#include "common/support/clock.h"

namespace qclift {
namespace {

StopFlag interrupted;
timer_t last_resort;
std::atomic<bool> counting_down = false;
std::atomic<bool> abandoned = false;

extern "C" void OnInterrupt(int signal) {
  interrupted.Raise();
  if (signal == SIGUSR1 || counting_down.exchange(true)) return;
  const itimerspec grace{.it_value = {1, 700'000'000}};
  timer_settime(last_resort, 0, &grace, nullptr);
}

extern "C" void OnLastResort(int /*signal*/) {
  constexpr std::string_view kMessage =
      "\nqclift: interrupted, and no longer waiting for the coordinator or the work in hand. What "
      "is stored is safe, and a job on a coordinator may still be running\n";
  _exit(write(STDERR_FILENO, kMessage.data(), kMessage.size()) < 0 ? 3 : 1);
}

void Handle(int signal, void (*handler)(int)) {
  struct sigaction action{};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  sigaction(signal, &action, nullptr);
}

}  // namespace

const StopFlag& CatchInterrupts() {
  [[maybe_unused]] static const int made = timer_create(CLOCK_MONOTONIC, nullptr, &last_resort);
  Handle(SIGALRM, OnLastResort);
  for (const int signal : {SIGINT, SIGTERM, SIGUSR1}) Handle(signal, OnInterrupt);
  return interrupted;
}

void ReleaseInterrupts() {
  for (const int signal : {SIGINT, SIGTERM}) std::signal(signal, SIG_DFL);
}

absl::Status RunOrAbandon(double seconds, std::function<absl::Status()> work) {
  const auto start = Clock::now();
  std::packaged_task<absl::Status()> task(std::move(work));
  std::future<absl::Status> done = task.get_future();
  std::thread(std::move(task)).detach();
  // Even the shortest limit leaves time for an easy problem.
  constexpr double kLeeway = 0.4;
  while (done.wait_for(std::chrono::milliseconds(20)) != std::future_status::ready) {
    if (!interrupted.raised() && (seconds == 0 || SecondsSince(start) < seconds + kLeeway)) {
      continue;
    }
    abandoned = true;
    return absl::DeadlineExceededError(interrupted.raised() ? "interrupted" : "the time is up");
  }
  return done.get();
}

bool HasAbandonedWork() { return abandoned; }

}  // namespace qclift
