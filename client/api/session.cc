#include "client/api/session.h"

#include <absl/cleanup/cleanup.h>
#include <absl/time/clock.h>

#include <algorithm>
#include <utility>

#include "common/support/clock.h"
#include "common/support/limits.h"
#include "common/support/text.h"
#include "server/host/shared_store.h"
#include "server/host/store_service.h"
#include "server/store/lookup.h"
#include "server/work/in_place.h"
#include "worker/kinds/kinds.h"

namespace qclift {
namespace {

// The answer, if the store has all of it.
absl::StatusOr<std::optional<v1::JobUpdate>> StoredAnswer(const Store& store,
                                                          const v1::JobSpec& spec) {
  if (!spec.has_problem() || (spec.has_start() && !spec.has_objective())) return std::nullopt;
  v1::JobUpdate update;
  update.mutable_job()->set_state(v1::JOB_STATE_DONE);
  *update.mutable_job()->mutable_spec() = spec;
  v1::JobRecord record;
  *record.mutable_job() = update.job();
  QCLIFT_ASSIGN_OR_RETURN(*update.mutable_result(), LookUpResult(store, record));
  const v1::Result& result = update.result();
  for (const v1::LiftResult& lift : result.lifts()) {
    if (lift.verdict() == v1::VERDICT_OPEN) return std::nullopt;
  }
  if (spec.all() && result.has_matrix() && result.classes().empty()) return std::nullopt;
  if (spec.has_objective() && (result.optima().empty() || result.optima(0).cost() > spec.goal())) {
    return std::nullopt;
  }
  return update;
}

// How long to wait for it. Work other than search hands in its answer a little after its time.
double PatienceFor(const v1::JobSpec& spec) {
  constexpr double kGrace = 10;
  return spec.has_work() && spec.seconds() > 0 ? spec.seconds() + kGrace : spec.seconds();
}

}  // namespace

Session::Session(Place place, Observer observer)
    : place_(std::move(place)), observer_(std::move(observer)) {
  const std::string& store = place_.host.store;
  service_ = place_.server
                 ? ServiceOver(*place_.server)
                 : ServiceOnStore(store, std::bind_front(observer_.remark,
                                                         "there is no store in " + store + " yet"));
}

Service& Session::runner() {
  if (!place_.server && !host_) host_ = ServiceOfJobsOn(place_.host);
  return host_ ? *host_ : *service_;
}

absl::StatusOr<Updates> Session::Submit(const std::vector<v1::JobSpec>& specs) {
  Updates jobs;
  for (const v1::JobSpec& spec : specs) {
    const absl::StatusOr<v1::Submitted> submitted = runner().Submit(spec);
    if (submitted.ok()) {
      heard_ = absl::Now();
      v1::Job& job = *jobs.emplace_back().mutable_job();
      job.set_id(submitted->id());
      job.set_state(v1::JOB_STATE_RUNNING);
      *job.mutable_spec() = spec;
      if (submitted->joined()) {
        observer_.remark(fmt::format("joining job {}, which asks the same", job.id()));
      }
      continue;
    }
    if (jobs.empty()) return submitted.status();
    const auto left = std::ranges::find_if_not(
        jobs, [&](const v1::JobUpdate& one) { return runner().Leave(one.job().id()).ok(); });
    return Within(left == jobs.end()
                      ? fmt::format("one of {} jobs is refused, so the {} before it are taken back",
                                    specs.size(), jobs.size())
                      : fmt::format("a job is refused, and jobs {} to {} may still be running",
                                    left->job().id(), jobs.back().job().id()),
                  submitted.status());
  }
  return jobs;
}

absl::StatusOr<v1::JobUpdate> Session::Follow(uint64_t job, double seconds) {
  constexpr absl::Duration kLongestOutage = absl::Minutes(5);
  const absl::Cleanup rest = [&] { observer_.rest(); };
  const auto start = Clock::now();
  for (;; absl::SleepFor(absl::Milliseconds(200))) {
    const auto show = [&](const v1::Job& running) {
      heard_ = absl::Now();
      observer_.progress(running);
      return !is_stopped();
    };
    const double left = seconds > 0 ? std::max(1e-3, seconds - SecondsSince(start)) : 0;
    absl::StatusOr<v1::JobUpdate> update = (host_ ? host_ : service_)->Watch(job, show, left);
    if (!absl::IsUnavailable(update.status()) || is_stopped() ||
        absl::Now() - heard_ > kLongestOutage || (seconds > 0 && SecondsSince(start) > seconds)) {
      return update;
    }
    v1::Job waiting;
    waiting.set_id(job);
    waiting.set_state(v1::JOB_STATE_RUNNING);
    waiting.mutable_progress()->set_stage("waiting for the coordinator");
    observer_.progress(waiting);
  }
}

absl::StatusOr<Updates> Session::RunAsJobs(const std::vector<v1::JobSpec>& specs) {
  QCLIFT_ASSIGN_OR_RETURN(Updates updates, Submit(specs));
  for (size_t i = 0; i < specs.size(); ++i) {
    const uint64_t job = updates[i].job().id();
    if (!is_stopped()) {
      QCLIFT_ASSIGN_OR_RETURN(updates[i], Follow(job, PatienceFor(specs[i])));
    }
    if (updates[i].has_result()) continue;
    QCLIFT_ASSIGN_OR_RETURN(updates[i], runner().Leave(job));
  }
  return updates;
}

absl::StatusOr<Updates> Session::Search(const std::vector<v1::JobSpec>& specs) {
  if (!place_.server && !host_ && Database::HasWriter(place_.host.store)) {
    if (std::optional<Updates> stored = StoredAnswers(specs)) return *std::move(stored);
  }
  absl::StatusOr<Updates> updates = RunAsJobs(specs);
  const absl::Status& status = updates.status();
  if (place_.server || !(absl::IsInternal(status) || absl::IsResourceExhausted(status))) {
    return updates;
  }
  std::optional<Updates> stored = StoredAnswers(specs);
  if (stored) return *std::move(stored);
  return updates;
}

std::optional<Updates> Session::StoredAnswers(const std::vector<v1::JobSpec>& specs) const {
  const absl::StatusOr<Store> store = Store::OpenToRead(place_.host.store);
  if (!store.ok()) return std::nullopt;
  Updates updates;
  for (const v1::JobSpec& spec : specs) {
    std::optional<v1::JobUpdate> answer = StoredAnswer(*store, spec).value_or(std::nullopt);
    if (!answer) return std::nullopt;
    updates.push_back(*std::move(answer));
  }
  return updates;
}

absl::StatusOr<v1::JobUpdate> Session::RunHere(const v1::JobSpec& spec, const Output& output) {
  host_.reset();  // Others may have the store meanwhile.
  const auto start = Clock::now();
  v1::Job job;
  job.set_state(v1::JOB_STATE_RUNNING);
  *job.mutable_spec() = spec;
  job = WithoutCode(std::move(job));
  const auto show = [&](const v1::Progress& progress) {
    *job.mutable_progress() = progress;
    job.set_elapsed_seconds(SecondsSince(start));
    observer_.progress(job);
  };
  const absl::Cleanup rest = [&] { observer_.rest(); };
  return RunInPlace(AllKinds(), spec,
                    {.records = service_.get(),
                     .own_threads = std::max(1, place_.host.workers.threads),
                     .show = show,
                     .outer_stop = observer_.stop,
                     .write = output});
}

absl::StatusOr<Updates> Session::Run(const std::vector<v1::JobSpec>& specs) {
  if (!place_.runs_here) return RunAsJobs(specs);
  Updates updates;
  for (const v1::JobSpec& spec : specs) {
    QCLIFT_ASSIGN_OR_RETURN(updates.emplace_back(), RunHere(spec, nullptr));
  }
  return updates;
}

absl::StatusOr<bool> Session::HasWorkers() {
  constexpr double kSecondsToReconnect = 2;
  if (!place_.server) return true;
  v1::ListJobsRequest request;
  request.set_limit(1);
  for (const auto start = Clock::now(); SecondsSince(start) < kSecondsToReconnect && !is_stopped();
       absl::SleepFor(absl::Milliseconds(50))) {
    QCLIFT_ASSIGN_OR_RETURN(const v1::JobList list, service_->ListJobs(request));
    if (!list.workers().empty()) return true;
  }
  return false;
}

absl::StatusOr<v1::JobUpdate> Session::RunAnywhere(const v1::JobSpec& spec, const Output& output) {
  if (place_.runs_here) return RunHere(spec, output);
  QCLIFT_ASSIGN_OR_RETURN(const bool has_workers, HasWorkers());
  absl::StatusOr<Updates> updates = has_workers ? RunAsJobs({spec}) : Updates();
  std::string obstacle = has_workers ? "" : "the coordinator has no workers";
  if (place_.server && absl::IsPermissionDenied(updates.status())) {
    obstacle = "the coordinator takes no jobs from you";
  } else if (!updates.ok()) {
    return updates.status();
  } else if (has_workers && absl::IsResourceExhausted(FailureOf(updates->front()))) {
    obstacle = updates->front().job().note();
  }
  if (!obstacle.empty()) {
    observer_.remark(obstacle + ", so the work is done here");
    place_.runs_here = true;
    return RunHere(spec, output);
  }
  if (output && updates->front().has_answer()) {
    QCLIFT_RETURN_IF_ERROR(ReadOutput(updates->front().job().id(), output));
  }
  return std::move(updates->front());
}

absl::Status Session::ReadOutput(uint64_t job, const Output& output) {
  return service_->ReadOutput(job,
                              [&](const v1::OutputChunk& chunk) { return output(chunk.bytes()); });
}

v1::JobSpec SpecOf(const google::protobuf::Message& request, const std::string& title) {
  v1::JobSpec spec;
  *spec.mutable_work() = Packed(request);
  spec.set_title(Printable(title.substr(0, kLongestJobLabel / 4)));
  spec.set_priority(1);
  return spec;
}

absl::Status FailureOf(const v1::JobUpdate& update) {
  const v1::Job& job = update.job();
  if (job.error_code() != 0) return {static_cast<absl::StatusCode>(job.error_code()), job.note()};
  return absl::CancelledError(job.state() == v1::JOB_STATE_RUNNING
                                  ? fmt::format("job {} is still running", job.id())
                                  : "the job was stopped before it had an answer");
}

}  // namespace qclift
