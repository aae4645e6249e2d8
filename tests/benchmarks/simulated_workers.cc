// `simulated_workers ADDRESS WORKERS SECONDS` loads a coordinator with workers that do no work, and
// prints how many units it completes in a second. Their reports are false: use a throw-away store.

#include <absl/synchronization/mutex.h>
#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <climits>
#include <cstdint>
#include <cstdio>
#include <functional>
#include <memory>
#include <string>
#include <thread>
#include <vector>

#include "common/support/text.h"
#include "proto/wire/convert.h"
#include "proto/wire/release.h"
#include "worker/runtime/grpc_link.h"

namespace qclift {
namespace {

// The tree is a root with a great many children.
v1::Report Pretend(const v1::Lease& lease) {
  const v1::ExhaustiveUnit& unit = lease.unit().exhaustive();
  const int64_t from = unit.from().children().empty() ? 0 : unit.from().children(0) + 1;
  const int64_t to = unit.to().children().empty() ? INT_MAX : unit.to().children(0);
  v1::Report report;
  report.set_lease(lease.id());
  report.set_seconds(1);
  report.mutable_exhaustive()->mutable_tally()->set_nodes(1);
  const int64_t pieces = std::min<int64_t>(unit.pieces(), to - from);
  for (int64_t piece = 0; piece < pieces; ++piece) {
    report.mutable_exhaustive()->add_rest()->mutable_from()->add_children(
        static_cast<int>(from + ((to - from) * piece / pieces)));
  }
  return report;
}

void Work(const std::string& address, int number, const std::stop_token& stop,
          std::atomic<int64_t>& completed) {
  const std::unique_ptr<Link> link = MakeGrpcLink(Connect(address, {}).value());
  v1::JoinRequest join;
  join.set_name(std::to_string(number));
  join.set_threads(1);
  join.set_release(std::string(ThisRelease()));
  join.set_engine_version(kEngineVersion);
  join.set_engine_signature(kEngineSignature);
  v1::ExchangeRequest request;
  request.set_worker(link->Join(join).value().worker());
  request.set_wants_unit(true);
  while (!stop.stop_requested()) {
    const v1::ExchangeResponse response = link->Exchange(request).value();
    if (request.has_report() && response.rejection().empty()) ++completed;
    request.clear_report();
    if (response.has_lease()) *request.mutable_report() = Pretend(response.lease());
  }
}

void Measure(const std::string& address, int64_t workers, int64_t seconds) {
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
  std::atomic<int64_t> completed = 0;
  const std::stop_source stop;
  std::vector<std::jthread> threads;
  threads.reserve(workers);
  for (int number = 0; number < workers; ++number) {
    threads.emplace_back(Work, address, number, stop.get_token(), std::ref(completed));
  }
  std::this_thread::sleep_for(std::chrono::seconds(3));
  const int64_t before = completed;
  std::this_thread::sleep_for(std::chrono::seconds(seconds));
  std::fputs(fmt::format("{}\n", (completed - before) / seconds).c_str(), stdout);
  std::stop_source(stop).request_stop();
}

}  // namespace
}  // namespace qclift

int main(int argc, char** argv) {
  if (argc != 4) return 2;
  qclift::Measure(argv[1], qclift::ParseInteger(argv[2]).value_or(1),
                  qclift::ParseInteger(argv[3]).value_or(1));
}
