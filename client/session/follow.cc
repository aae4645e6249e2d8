#include "client/session/follow.h"

#include <absl/time/clock.h>

#include <algorithm>
#include <cstdint>

#include "client/cli/interrupt.h"
#include "client/output/results.h"
#include "client/output/terminal.h"

namespace qclift {

namespace {

absl::StatusOr<std::vector<v1::Submitted>> SubmitAll(Service& service,
                                                     const std::vector<v1::JobSpec>& specs) {
  std::vector<v1::Submitted> jobs;
  for (const v1::JobSpec& spec : specs) {
    const absl::StatusOr<v1::Submitted> submitted = service.Submit(spec);
    if (submitted.ok()) {
      jobs.push_back(*submitted);
      if (submitted->joined()) {
        Remark(fmt::format("joining job {}, which asks the same", submitted->id()));
      }
      continue;
    }
    if (jobs.empty()) return submitted.status();
    const auto left = std::ranges::find_if_not(
        jobs, [&](const v1::Submitted& job) { return service.Leave(job.id()).ok(); });
    return Within(left == jobs.end()
                      ? fmt::format("one of {} jobs is refused, so the {} before it are taken back",
                                    specs.size(), jobs.size())
                      : fmt::format("a job is refused, and jobs {} to {} may still be running",
                                    left->id(), jobs.back().id()),
                  submitted.status());
  }
  return jobs;
}

}  // namespace

absl::StatusOr<v1::JobUpdate> Follow(Service& service, uint64_t job, double seconds) {
  const StopFlag& interrupted = CatchInterrupts();
  const auto start = Clock::now();
  ProgressLine progress;
  constexpr absl::Duration kLongestOutage = absl::Minutes(5);
  for (absl::Time heard = absl::InfinitePast();; absl::SleepFor(absl::Milliseconds(200))) {
    const auto show = [&](const v1::Job& running) {
      heard = absl::Now();
      progress.Show(DescribeProgress(running));
      return !interrupted.raised();
    };
    const double left = seconds > 0 ? std::max(1e-3, seconds - SecondsSince(start)) : 0;
    absl::StatusOr<v1::JobUpdate> update = service.Watch(job, show, left);
    if (!absl::IsUnavailable(update.status()) || interrupted.raised() ||
        absl::Now() - heard > kLongestOutage || (seconds > 0 && SecondsSince(start) > seconds)) {
      return update;
    }
    progress.Show("waiting for the coordinator");
  }
}

absl::StatusOr<std::vector<v1::JobUpdate>> RunJobs(Service& service,
                                                   const std::vector<v1::JobSpec>& specs,
                                                   bool detach) {
  const StopFlag& interrupted = CatchInterrupts();
  QCLIFT_ASSIGN_OR_RETURN(const std::vector<v1::Submitted> jobs, SubmitAll(service, specs));
  std::vector<v1::JobUpdate> updates(specs.size());
  for (size_t i = 0; i < specs.size(); ++i) {
    if (detach) {
      v1::Job& job = *updates[i].mutable_job();
      job.set_id(jobs[i].id());
      job.set_state(v1::JOB_STATE_RUNNING);
      *job.mutable_spec() = specs[i];
      continue;
    }
    if (!interrupted.raised()) {
      QCLIFT_ASSIGN_OR_RETURN(updates[i], Follow(service, jobs[i].id(), specs[i].seconds()));
    }
    if (updates[i].has_result()) continue;
    QCLIFT_ASSIGN_OR_RETURN(updates[i], service.Leave(jobs[i].id()));
  }
  return updates;
}

Answer Present(const v1::JobUpdate& update, const Arguments& arguments) {
  (arguments.Has("--json") ? PrintOutcomeJson : PrintOutcome)(update);
  return update.result().has_matrix() ||
                 (update.has_result() && !update.job().spec().has_problem() &&
                  !update.result().has_problem())
             ? Answer::kYes
             : Answer::kNoOrUnknown;
}

}  // namespace qclift
