// Pools and a coordinator on many threads, without gRPC, so that ThreadSanitizer can watch them.

#include <gtest/gtest.h>

#include <barrier>
#include <cstdint>
#include <optional>

#include "proto/wire/convert.h"
#include "server/service/coordinator.h"
#include "tests/support/oracles.h"
#include "tests/support/scratch.h"
#include "worker/runtime/call_threads.h"
#include "worker/runtime/pool.h"

namespace qclift {
namespace {

class DirectLink final : public Link {
 public:
  explicit DirectLink(Coordinator& coordinator) : coordinator_(coordinator) {}

  absl::StatusOr<v1::JoinResponse> Join(const v1::JoinRequest& request) override {
    return coordinator_.Join(request);
  }
  absl::StatusOr<v1::ExchangeResponse> Exchange(const v1::ExchangeRequest& request) override {
    return coordinator_.Exchange(request);
  }
  absl::StatusOr<v1::HeartbeatResponse> Heartbeat(const v1::HeartbeatRequest& request) override {
    return coordinator_.Heartbeat(request);
  }

 private:
  Coordinator& coordinator_;
};

TEST(CallThreads, RunsWaitingCallsTogetherAndKeepsItsThreads) {
  constexpr int kTogether = 4;
  std::barrier all_there(kTogether + 1);
  CallThreads threads;
  for (int round = 0; round < 200; ++round) {
    for (int call = 0; call < kTogether; ++call) threads.Post([&] { all_there.arrive_and_wait(); });
    all_there.arrive_and_wait();
  }
  EXPECT_LT(threads.size(), 100);
}

TEST(Pool, WorkersComeAndGo) {
  const Scratch scratch;
  const auto coordinator =
      Coordinator::Open(scratch.path(), {.distributed = true, .replay_share = 0.3}).value();
  DirectLink link(*coordinator);
  v1::JobSpec spec;
  *spec.mutable_problem() = ToWire(ProblemOf(3, 6, 8, {{6, 3}}));
  spec.set_all(true);
  const uint64_t job = coordinator->Submit(spec).value().id();
  const Pool first(link, 2);
  const Pool second(link, 1);
  v1::JobUpdate update;
  for (int guests = 0; !update.has_result(); ++guests) {
    std::optional<Pool> guest;
    if (guests < 3) guest.emplace(link, 2);
    update = coordinator->Await(job, 0.05).value();
  }
  EXPECT_EQ(update.result().classes_size(), 25);
  coordinator->Drain();
}

}  // namespace
}  // namespace qclift
