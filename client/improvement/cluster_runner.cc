// Each round of annealing, and each long count of errors, is one job.

#include <algorithm>
#include <optional>
#include <utility>

#include "client/improvement/runners.h"
#include "common/support/clock.h"
#include "proto/wire/convert_simulation.h"
#include "proto/wire/service.h"

namespace qclift {
namespace {

class ClusterRunner final : public Runner {
 public:
  ClusterRunner(std::unique_ptr<Service> service, int threads, RunnerSetup setup)
      : service_(std::move(service)),
        threads_(threads),
        setup_(std::move(setup)),
        here_(RunnerHere(setup_)) {}

  int threads() const override { return threads_; }

  absl::StatusOr<ErrorCount> Count(const Experiment& experiment, ErrorCounter::Limits limits,
                                   double seconds) override {
    // A glance is over before a job would have started.
    constexpr double kShortestJob = 0.25;
    constexpr int64_t kFewestErrors = 100;
    if (seconds < kShortestJob || limits.errors < kFewestErrors) {
      return here_->Count(experiment, limits, seconds);
    }
    v1::JobSpec spec;
    spec.set_seconds(seconds);
    v1::Simulation& simulation = *spec.mutable_simulation();
    *simulation.mutable_experiment() = ToWire(experiment);
    simulation.set_errors(limits.errors);
    simulation.set_frames(limits.frames);
    simulation.set_label("a candidate for " + setup_.label);
    QCLIFT_ASSIGN_OR_RETURN(const v1::Job job, Run(spec));
    return FromWire(job.progress().errors());
  }

  absl::StatusOr<std::vector<Code>> Anneal(const std::vector<Reshifting>& requests,
                                           double seconds) override {
    // Reports that come after the job's end are lost, so the runs end sooner.
    constexpr double kForReports = 0.3;
    v1::JobSpec spec;
    spec.set_seconds(seconds + kForReports);
    v1::ReshiftingRound& round = *spec.mutable_reshifting();
    round.set_seconds(0.95 * seconds);
    round.set_label(setup_.label);
    for (const Reshifting& request : requests) *round.add_runs() = ToWire(request);
    QCLIFT_ASSIGN_OR_RETURN(const v1::Job job, Run(spec));
    if (!job.note().empty()) return absl::UnavailableError("annealing stopped: " + job.note());
    std::vector<Code> codes;
    for (const Reshifting& request : requests) {
      const int place = static_cast<int>(codes.size());
      Code& code = codes.emplace_back(request.code);
      if (place >= job.progress().reshifted_size()) continue;
      const absl::StatusOr<Code> answer = FromWire(job.progress().reshifted(place));
      if (answer.ok() && CheckAnswers(request, *answer).ok()) code.circulants = answer->circulants;
    }
    return codes;
  }

 private:
  absl::StatusOr<v1::Job> Run(const v1::JobSpec& spec) {
    if (setup_.stop->raised()) return absl::CancelledError("interrupted");
    QCLIFT_ASSIGN_OR_RETURN(const v1::Submitted job, service_->Submit(spec));
    const auto go_on = [&](const v1::Job& /*running*/) {
      setup_.show();
      return !setup_.stop->raised();
    };
    QCLIFT_ASSIGN_OR_RETURN(v1::JobUpdate update, service_->Watch(job.id(), go_on, spec.seconds()));
    if (!update.has_result()) {
      QCLIFT_ASSIGN_OR_RETURN(update, service_->Leave(job.id()));
    }
    if (update.job().state() == v1::JOB_STATE_CANCELLED) {
      return absl::AbortedError(fmt::format("job {} was cancelled", job.id()));
    }
    return update.job();
  }

  std::unique_ptr<Service> service_;
  int threads_;
  RunnerSetup setup_;
  std::unique_ptr<Runner> here_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Runner>> RunnerOn(std::unique_ptr<Service> service,
                                                 RunnerSetup setup) {
  v1::ListJobsRequest request;
  request.set_limit(1);
  QCLIFT_ASSIGN_OR_RETURN(const v1::JobList list, service->ListJobs(request));
  int threads = 0;
  for (const v1::WorkerInfo& worker : list.workers()) threads += worker.threads();
  if (threads < 1) {
    return absl::FailedPreconditionError(
        "the coordinator has no workers; start one with `qclift worker`");
  }
  return std::make_unique<ClusterRunner>(std::move(service), threads, std::move(setup));
}

}  // namespace qclift
