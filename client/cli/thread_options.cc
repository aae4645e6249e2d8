#include "client/cli/thread_options.h"

#include <malloc.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>

#include "common/support/limits.h"

namespace qclift {
namespace {

// gRPC aborts if it cannot start a thread, so this must be known beforehand. Each of our threads
// has one of gRPC's to answer it.
int RoomForThreads() {
  constexpr rlim_t kOtherThreads = 24;
  rlim_t room = 2 * kMaxThreads + kOtherThreads;
  if (rlimit processes{}; getrlimit(RLIMIT_NPROC, &processes) == 0 && geteuid() != 0) {
    room = std::min(room, processes.rlim_cur);
  }
  if (rlimit space{}; getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur != RLIM_INFINITY) {
    // Each of glibc's arenas takes 64 MB of address space.
    mallopt(M_ARENA_MAX, 2);  // NOLINT(concurrency-mt-unsafe): no other thread runs yet.
    rlimit stack{};
    getrlimit(RLIMIT_STACK, &stack);
    const rlim_t stack_bytes = stack.rlim_cur == RLIM_INFINITY ? 2 << 20 : stack.rlim_cur;
    room = std::min(room, space.rlim_cur / 2 / stack_bytes);
  }
  return static_cast<int>((std::max(room, kOtherThreads + 2) - kOtherThreads) / 2);
}

}  // namespace

Option ThreadsOption() { return {"--threads", "T", "Threads; by default one for each core"}; }

absl::StatusOr<int> ReadThreads(const Arguments& arguments) {
  if (arguments.Has("--threads")) {
    QCLIFT_ASSIGN_OR_RETURN(const int threads, arguments.SmallInteger("--threads", 1, kMaxThreads));
    QCLIFT_RETURN_IF_ERROR(CheckRoomForThreads(threads));
    return threads;
  }
  // Batch systems confine a job to some of a machine's cores.
  cpu_set_t cores{};
  sched_getaffinity(0, sizeof cores, &cores);
  return std::clamp(CPU_COUNT(&cores), 1, RoomForThreads());
}

absl::Status CheckRoomForThreads(int threads) {
  if (threads <= RoomForThreads()) return absl::OkStatus();
  return PastLimit(
      "this process's limits on memory and threads (ulimit -v, -u) leave room for --threads {}, "
      "not {}",
      RoomForThreads(), threads);
}

}  // namespace qclift
