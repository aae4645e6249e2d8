#include "client/cli/interrupt.h"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <ctime>
#include <string_view>

namespace qclift {
namespace {

StopFlag interrupted;
timer_t last_resort;
std::atomic<bool> counting_down = false;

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

}  // namespace qclift
