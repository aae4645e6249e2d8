#include "client/api/simulate.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "client/api/file_names.h"
#include "common/support/random.h"
#include "common/support/text.h"
#include "proto/wire/convert.h"
#include "proto/wire/convert_simulation.h"

namespace qclift {
namespace {

// To count a point, or to sample it. 0 is no limit.
double SecondsForAPoint(const SimulationRequest& request) {
  // With a floor, sampling and counting share a point's time, and leave some for finding the sets.
  return request.seconds.value_or(0) * (request.floor ? 0.4 : 1);
}

std::string LabelOf(const CurvePlan& plan, double level) {
  return TitleOfFile(plan.file) + (plan.erasures.empty() ? fmt::format(" at {:.2f} dB", level)
                                                         : fmt::format(" at erasure {}", level));
}

v1::CurvePlace PlaceOnCurve(const CurvePlan& plan) {
  Experiment experiment = plan.experiment;
  experiment.seed = 0;
  uint64_t hash = 0;
  for (const char byte : ToWire(experiment).SerializeAsString()) {
    hash = Mix(hash, static_cast<unsigned char>(byte));
  }
  v1::CurvePlace place;
  place.set_curve(hash);
  place.set_name(NameOfFile(plan.file));
  place.set_rate(plan.rate);
  place.set_setting(DescribeSetting(experiment));
  return place;
}

std::vector<v1::JobSpec> PointJobs(const SimulationRequest& request) {
  constexpr int64_t kUsualErrors = 100;
  std::vector<v1::JobSpec> specs;
  if (!request.counts_errors()) return specs;
  for (const CurvePlan& plan : request.plans) {
    const v1::CurvePlace place = PlaceOnCurve(plan);
    for (const double level : plan.levels()) {
      specs.emplace_back().set_seconds(SecondsForAPoint(request));
      v1::Simulation& simulation = *specs.back().mutable_simulation();
      *simulation.mutable_experiment() = ToWire(plan.At(level));
      simulation.set_errors(
          request.errors.value_or(request.frames || request.seconds ? INT64_MAX : kUsualErrors));
      simulation.set_frames(request.frames.value_or(INT64_MAX));
      simulation.set_label(LabelOf(plan, level));
      *simulation.mutable_place() = place;
      simulation.mutable_place()->set_level(level);
    }
  }
  return specs;
}

v1::JobSpec FloorJob(const CurvePlan& plan, const SimulationRequest::Floor& floor, double seconds) {
  v1::FloorJob job;
  *job.mutable_experiment() = ToWire(plan.experiment);
  job.mutable_ebn0s()->Add(plan.ebn0s.begin(), plan.ebn0s.end());
  *job.mutable_place() = PlaceOnCurve(plan);
  job.set_file(Printable(plan.file));
  *job.mutable_range() = ToWire(floor.range);
  job.set_seconds(seconds);
  job.set_frames(floor.frames);
  if (floor.frames == 0) job.set_relative_error(0.1);
  if (floor.frames == 0 && seconds == 0) {
    // A minute or two of one core.
    const Code& code = plan.experiment.code;
    job.set_frames(std::max<int64_t>(
        10'000, 4'000'000'000 / (1000 + (std::ssize(code.circulants) * code.lift))));
  }
  return SpecOf(job, "the floor of " + TitleOfFile(plan.file));
}

absl::Status FindRates(SimulationRequest& request, const StopFlag& stop) {
  for (CurvePlan& plan : request.plans) {
    const absl::Status status =
        plan.FindRate(request.seconds ? SecondsForAPoint(request) : INFINITY, stop);
    QCLIFT_RETURN_IF_ERROR(Within(
        Printable(plan.file),
        absl::IsCancelled(status)
            ? absl::CancelledError("stopped before the rank was known, so nothing was simulated")
            : status));
  }
  return absl::OkStatus();
}

absl::Status AddFloor(Session& session, const v1::JobSpec& spec, const CurvePlan& plan,
                      Curve& curve) {
  QCLIFT_ASSIGN_OR_RETURN(const v1::JobUpdate update, session.RunAnywhere(spec));
  if (!update.has_answer() && session.is_stopped()) return absl::OkStatus();
  QCLIFT_ASSIGN_OR_RETURN(const auto answer, AnswerOf<v1::FloorAnswer>(update));
  AddFloors(answer, curve);
  if (!answer.has_all_sets() && !session.is_stopped()) {
    session.observer().remark(
        curve.file +
        ": the time ran out before all sets were found; the floor is sampled without the rest");
  }
  for (const CurvePoint& point : curve.points) {
    if (const std::string doubt = point.floor ? point.floor->Doubt() : ""; !doubt.empty()) {
      session.observer().remark(fmt::format("{}: the sampled floor may be far too low: {}",
                                            LabelOf(plan, point.level()), doubt));
    }
  }
  return absl::OkStatus();
}

// Jobs share the workers, and their time runs meanwhile. So points that have a time run in turn.
absl::StatusOr<Updates> RunPoints(Session& session, const std::vector<v1::JobSpec>& specs) {
  if (specs[0].seconds() == 0) return session.Run(specs);
  Updates updates(specs.size());
  for (size_t i = 0; i < specs.size() && !session.is_stopped(); ++i) {
    QCLIFT_ASSIGN_OR_RETURN(const Updates one, session.Run({specs[i]}));
    updates[i] = one[0];
  }
  return updates;
}

}  // namespace

absl::StatusOr<std::vector<Curve>> Simulate(Session& session, SimulationRequest request) {
  QCLIFT_RETURN_IF_ERROR(FindRates(request, *session.observer().stop));
  std::vector<Curve> curves;
  for (const CurvePlan& plan : request.plans) {
    Curve& curve =
        curves.emplace_back(CurveOf(plan.file, plan.experiment, plan.rate, plan.levels()));
    if (!request.floor || session.is_stopped()) continue;
    QCLIFT_RETURN_IF_ERROR(Within(
        Printable(plan.file),
        AddFloor(session, FloorJob(plan, *request.floor, SecondsForAPoint(request)), plan, curve)));
  }
  const std::vector<v1::JobSpec> specs = PointJobs(request);
  if (specs.empty() || session.is_stopped()) return curves;
  QCLIFT_ASSIGN_OR_RETURN(const Updates updates, RunPoints(session, specs));
  auto update = updates.begin();
  for (Curve& curve : curves) {
    for (CurvePoint& point : curve.points) {
      const v1::Job& job = update->job();
      if (job.state() == v1::JOB_STATE_FAILED) return FailureOf(*update);
      point.count = FromWire(job.progress().errors());
      if (point.count.frames == 0 && !session.is_stopped()) {
        session.observer().remark(job.spec().simulation().label() +
                                  ": the time ran out before any frame was counted");
      }
      ++update;
    }
  }
  return curves;
}

absl::StatusOr<Updates> SubmitSimulation(Session& session, SimulationRequest request) {
  QCLIFT_RETURN_IF_ERROR(FindRates(request, *session.observer().stop));
  std::vector<v1::JobSpec> specs = PointJobs(request);
  // Nobody stays to start the next, so each gets the time of all.
  for (v1::JobSpec& spec : specs) {
    spec.set_seconds(spec.seconds() * static_cast<double>(specs.size()));
  }
  for (const CurvePlan& plan : request.plans) {
    if (request.floor) specs.push_back(FloorJob(plan, *request.floor, SecondsForAPoint(request)));
  }
  return session.Submit(specs);
}

absl::StatusOr<Curve> CurveOf(const v1::FloorAnswer& answer) {
  const v1::FloorJob& job = answer.job();
  QCLIFT_ASSIGN_OR_RETURN(const Experiment experiment, FromWire(job.experiment()));
  Curve curve =
      CurveOf(job.file(), experiment, job.place().rate(), {job.ebn0s().begin(), job.ebn0s().end()});
  AddFloors(answer, curve);
  return curve;
}

}  // namespace qclift
