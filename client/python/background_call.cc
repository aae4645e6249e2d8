#include "client/python/background_call.h"

#include <algorithm>
#include <array>
#include <chrono>
#include <filesystem>
#include <thread>
#include <utility>

#include "client/cli/decoding_orders.h"
#include "client/cli/place.h"
#include "client/cli/search_order.h"
#include "client/commands/commands.h"
#include "client/output/results.h"
#include "client/output/terminal.h"
#include "common/support/mutex.h"
#include "common/support/text.h"

namespace qclift {
namespace {

absl::StatusOr<BackgroundCall::Report> CallSearch(Session& session, const Arguments& arguments) {
  const StopFlag& stop = *session.observer().stop;
  QCLIFT_ASSIGN_OR_RETURN(const SearchOrder order, ReadSearch(arguments, stop));
  if (order.specs.size() > 1) {
    return BadInput("search takes one base; for a sweep, use a loop or qclift.run");
  }
  QCLIFT_ASSIGN_OR_RETURN(const SearchOutcome outcome, Search(session, order));
  QCLIFT_RETURN_IF_ERROR(WriteFound(order, outcome).status());
  QCLIFT_ASSIGN_OR_RETURN(std::string json, SearchJson(outcome, arguments, stop));
  return BackgroundCall::Report{std::move(json)};
}

absl::StatusOr<BackgroundCall::Report> CallSimulation(Session& session,
                                                      const Arguments& arguments) {
  QCLIFT_ASSIGN_OR_RETURN(const SimulationRequest request, ReadSimulation(arguments));
  QCLIFT_ASSIGN_OR_RETURN(const std::vector<Curve> curves,
                          SimulateAndAdvise(session, request, arguments));
  QCLIFT_RETURN_IF_ERROR(DrawCurves(curves, arguments).status());
  return BackgroundCall::Report{TextOf(CurvesJson(curves))};
}

absl::StatusOr<BackgroundCall::Report> CallImprovement(Session& session,
                                                       const Arguments& arguments) {
  QCLIFT_ASSIGN_OR_RETURN(const ImprovementRequest request, ReadImprovement(arguments));
  QCLIFT_ASSIGN_OR_RETURN(const ImprovementReport report, Improve(session, request));
  QCLIFT_RETURN_IF_ERROR(DrawImprovement(report, arguments));
  return BackgroundCall::Report{TextOf(JsonOf(report)), report.improvement.kept().code};
}

absl::StatusOr<BackgroundCall::Report> CallWatch(Session& session, const Arguments& arguments) {
  QCLIFT_ASSIGN_OR_RETURN(const uint64_t job, ReadJob(arguments));
  QCLIFT_ASSIGN_OR_RETURN(const v1::JobUpdate update, session.Follow(job));
  return BackgroundCall::Report{OutcomeJson(update)};
}

struct Runnable {
  Command command;
  StoreUse use;
  absl::StatusOr<BackgroundCall::Report> (*run)(Session&, const Arguments&);
};

}  // namespace

struct BackgroundCall::State {
  Observer MakeObserver() {
    return {.stop = &stop,
            .progress =
                [this](const v1::Job& now) {
                  const MutexLock lock(mutex);
                  job = now;
                },
            .remark = AppendingTo(&News::notices)};
  }

  std::function<void(const std::string&)> AppendingTo(std::vector<std::string> News::* lines) {
    return [this, lines](const std::string& line) {
      const MutexLock lock(mutex);
      (news.*lines).push_back(Printable(line));
    };
  }

  StopFlag stop;
  Mutex mutex;
  std::optional<v1::Job> job ABSL_GUARDED_BY(mutex);
  News news ABSL_GUARDED_BY(mutex);
};

absl::StatusOr<BackgroundCall> BackgroundCall::Start(const std::string& command,
                                                     std::vector<std::string> words) {
  const std::array<Runnable, 4> kinds = {{{SearchCommand(), StoreUse::kAlways, CallSearch},
                                          {SimulateCommand(), StoreUse::kIfNamed, CallSimulation},
                                          {ImproveCommand(), StoreUse::kIfNamed, CallImprovement},
                                          {WatchCommand(), StoreUse::kAlways, CallWatch}}};
  const auto* const kind =
      std::ranges::find(kinds, command, [](const Runnable& one) { return one.command.name; });
  if (kind == kinds.end()) return BadInput("{} does not run in this process", Quoted(command));
  QCLIFT_ASSIGN_OR_RETURN(const Arguments arguments,
                          ParseArguments(kind->command, std::move(words)));
  QCLIFT_ASSIGN_OR_RETURN(Place place, ReadPlace(arguments, nullptr, kind->use));
  // Python may change its directory while the store is open.
  if (std::string& store = place.host.store; !store.empty()) {
    store = std::filesystem::absolute(store);
  }
  BackgroundCall call;
  call.is_remote_ = place.server.has_value();
  call.state_ = std::make_shared<State>();
  std::packaged_task<absl::StatusOr<Report>()> work(
      [state = call.state_, run = kind->run, arguments, place = std::move(place)]() mutable {
        RedirectRemarks(state->AppendingTo(&News::remarks));
        RemarkOnThreads(arguments);
        // It closes the store before the call counts as ended.
        Session session(std::move(place), state->MakeObserver());
        return run(session, arguments);
      });
  call.report_ = work.get_future();
  std::thread(std::move(work)).detach();
  return call;
}

bool BackgroundCall::Wait(double seconds) const {
  return report_.wait_for(std::chrono::duration<double>(seconds)) == std::future_status::ready;
}

void BackgroundCall::Stop() { state_->stop.Raise(); }

std::optional<BackgroundCall::Progress> BackgroundCall::progress() const {
  const MutexLock lock(state_->mutex);
  if (!state_->job) return std::nullopt;
  v1::JobList list;
  *list.add_jobs() = *state_->job;
  return Progress{ProgressOf(*state_->job), JobsJson(list)};
}

BackgroundCall::News BackgroundCall::TakeNews() {
  const MutexLock lock(state_->mutex);
  return std::exchange(state_->news, {});
}

}  // namespace qclift
