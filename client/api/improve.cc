#include "client/api/improve.h"

#include <algorithm>

#include "client/api/file_names.h"
#include "common/harm/reshifting.h"
#include "common/support/clock.h"
#include "common/support/text.h"
#include "proto/wire/convert_simulation.h"

namespace qclift {
namespace {

// Finding the rank takes some of the time. Fails as cancelled if it takes all.
absl::StatusOr<v1::JobSpec> JobOf(ImprovementRequest& request, const StopFlag& stop) {
  const auto start = Clock::now();
  CurvePlan& plan = request.plan;
  QCLIFT_RETURN_IF_ERROR(Within(Printable(plan.file), CanBeReshifted(plan.experiment.code)));
  QCLIFT_RETURN_IF_ERROR(Within(Printable(plan.file), plan.FindRate(request.seconds, stop)));
  v1::ImprovementJob job;
  *job.mutable_experiment() = ToWire(plan.experiment);
  job.set_rate(plan.rate);
  job.mutable_ebn0s()->Add(plan.ebn0s.begin(), plan.ebn0s.end());
  job.mutable_free()->Add(request.free.begin(), request.free.end());
  job.set_whole_curve(request.whole_curve);
  job.set_file(Printable(plan.file));
  job.set_name(NameOfFile(plan.file));
  job.set_code_name(plan.experiment.code.name);
  v1::JobSpec spec = SpecOf(job, "improving " + TitleOfFile(plan.file));
  spec.set_seconds(std::max(1e-3, request.seconds - SecondsSince(start)));
  return spec;
}

}  // namespace

absl::StatusOr<ImprovementReport> Improve(Session& session, ImprovementRequest request) {
  absl::Status stopped = absl::CancelledError("interrupted before anything was confirmed");
  QCLIFT_ASSIGN_OR_RETURN(const bool has_workers, session.HasWorkers());
  const absl::StatusOr<v1::JobSpec> spec = JobOf(request, *session.observer().stop);
  if (session.is_stopped()) return stopped;
  if (!has_workers) {
    return absl::UnavailableError("the coordinator has no workers; start one with `qclift worker`");
  }
  const CurvePlan& plan = request.plan;
  if (absl::IsCancelled(spec.status())) {
    return ImprovementReport{
        .file = plan.file,
        .experiment = plan.experiment,
        .counts_information = plan.counts_information,
        .improvement = {.original = {plan.experiment.code}, .last_stage = "finding its rank"}};
  }
  QCLIFT_RETURN_IF_ERROR(spec.status());
  QCLIFT_ASSIGN_OR_RETURN(const Updates updates, session.Run({*spec}));
  const v1::Job& job = updates[0].job();
  if (session.is_stopped() || job.state() == v1::JOB_STATE_CANCELLED) return stopped;
  QCLIFT_ASSIGN_OR_RETURN(const auto answer, AnswerOf<v1::ImprovementAnswer>(updates[0]));
  if (job.id() != 0) {
    session.observer().remark(
        fmt::format("the report is kept as job {0}; its page is /improvement?job={0}", job.id()));
  }
  return ReportOf(answer);
}

absl::StatusOr<v1::JobUpdate> SubmitImprovement(Session& session, ImprovementRequest request) {
  QCLIFT_ASSIGN_OR_RETURN(const v1::JobSpec spec, JobOf(request, *session.observer().stop));
  QCLIFT_ASSIGN_OR_RETURN(const Updates updates, session.Submit({spec}));
  return updates[0];
}

}  // namespace qclift
