#include "client/python/forking.h"

#include <grpc/grpc.h>
#include <rocksdb/env.h>
#include <rocksdb/thread_status.h>

#include <chrono>
#include <cstdlib>
#include <thread>
#include <vector>

#include "common/support/clock.h"

namespace qclift {

void ChooseForkablePoller() {
  // gRPC reads it when it first starts. Programs that Python starts later must not inherit it.
  constexpr const char* kSetting = "GRPC_POLL_STRATEGY";
  // NOLINTBEGIN(concurrency-mt-unsafe): Python's lock is held, as when Python sets a variable.
  if (std::getenv(kSetting) != nullptr) return;
  setenv(kSetting, "poll", 0);
  grpc_init();
  grpc_shutdown();
  unsetenv(kSetting);
  // NOLINTEND(concurrency-mt-unsafe)
}

bool EndLibraryThreads() {
  rocksdb::Env& store = *rocksdb::Env::Default();
  for (const auto pool : {rocksdb::Env::LOW, rocksdb::Env::HIGH}) {
    store.SetBackgroundThreads(0, pool);
  }
  for (const auto start = Clock::now(); SecondsSince(start) < 1;
       std::this_thread::sleep_for(std::chrono::milliseconds(1))) {
    // gRPC shuts down by itself, soon after its last channel has gone.
    std::vector<rocksdb::ThreadStatus> threads;
    if (grpc_is_initialized() == 0 && store.GetThreadList(&threads).ok() && threads.empty()) {
      return true;
    }
  }
  return false;
}

}  // namespace qclift
