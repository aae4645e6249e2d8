#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "client/cli/advice.h"
#include "client/cli/code_files.h"
#include "client/cli/experiments.h"
#include "client/cli/interrupt.h"
#include "client/cli/network.h"
#include "client/cli/pictures.h"
#include "client/commands/commands.h"
#include "client/output/curves.h"
#include "client/output/results.h"
#include "client/output/terminal.h"
#include "client/session/follow.h"
#include "common/support/clock.h"
#include "common/support/file.h"
#include "common/support/limits.h"
#include "common/support/random.h"
#include "common/support/stop_timer.h"
#include "common/support/text.h"
#include "proto/wire/convert_simulation.h"
#include "server/host/shared_store.h"
#include "worker/simulation/floor_sets.h"
#include "worker/simulation/simulation.h"

namespace qclift {
namespace {

struct Effort {
  ErrorCounter::Limits limits;
  double seconds = 0;  // To count a point, or to sample it. 0 is no limit.
  int threads = 1;
};

absl::StatusOr<Effort> ReadEffort(const Arguments& arguments) {
  Effort effort;
  QCLIFT_ASSIGN_OR_RETURN(effort.threads, ReadThreads(arguments));
  if (arguments.Has("--frames")) {
    QCLIFT_ASSIGN_OR_RETURN(const double frames, arguments.Real("--frames", 1, 1e18));
    effort.limits.frames = static_cast<int64_t>(frames);
  }
  if (arguments.Has("--time")) {
    QCLIFT_ASSIGN_OR_RETURN(effort.seconds, ParseSeconds(arguments.Text("--time")));
    // Sampling and counting then share a point's time, and leave some for finding the sets.
    if (arguments.Has("--floor")) effort.seconds *= 0.4;
  }
  if (arguments.Has("--errors") || !(arguments.Has("--frames") || arguments.Has("--time"))) {
    QCLIFT_ASSIGN_OR_RETURN(effort.limits.errors, arguments.Integer("--errors", 1, INT64_MAX));
  }
  return effort;
}

std::string LabelOf(const Curve& curve, const CurvePoint& point) {
  constexpr size_t kLongestName = 60;
  return fmt::format(
      "{} at {}",
      Printable(std::filesystem::path(curve.file).filename().string().substr(0, kLongestName)),
      point.erasure ? fmt::format("erasure {}", *point.erasure)
                    : fmt::format("{:.2f} dB", point.ebn0));
}

void SimulateHere(const CurvePlan& plan, const Effort& effort, Curve& curve) {
  ProgressLine progress;
  for (CurvePoint& point : curve.points) {
    if (CatchInterrupts().raised()) return;
    const auto start = Clock::now();
    point.count = Simulate(
        plan.At(point.level()), effort.limits, effort.threads, [&](const ErrorCount& count) {
          progress.Show(fmt::format("{}: {} errors in {} frames", LabelOf(curve, point),
                                    count.frame_errors,
                                    Abbreviated(static_cast<double>(count.frames))));
          return !CatchInterrupts().raised() &&
                 (effort.seconds == 0 || SecondsSince(start) < effort.seconds);
        });
  }
}

// Jobs share the workers, and their time runs meanwhile. So points that have a time run in turn;
// or, if nobody stays to start the next, each gets the time of all.
absl::StatusOr<std::vector<v1::JobUpdate>> RunPoints(Service& service,
                                                     std::vector<v1::JobSpec> specs, bool detach) {
  if (detach || specs[0].seconds() == 0) {
    for (v1::JobSpec& spec : specs) {
      spec.set_seconds(spec.seconds() * static_cast<double>(specs.size()));
    }
    return RunJobs(service, specs, detach);
  }
  std::vector<v1::JobUpdate> updates(specs.size());
  for (size_t i = 0; i < specs.size() && !CatchInterrupts().raised(); ++i) {
    QCLIFT_ASSIGN_OR_RETURN(const auto one, RunJobs(service, {specs[i]}, false));
    updates[i] = one[0];
  }
  return updates;
}

v1::CurvePlace PlaceOnCurve(Experiment experiment, const Curve& curve) {
  experiment.seed = 0;
  uint64_t hash = 0;
  for (const char byte : ToWire(experiment).SerializeAsString()) {
    hash = Mix(hash, static_cast<unsigned char>(byte));
  }
  v1::CurvePlace place;
  place.set_curve(hash);
  place.set_name(NameOfFile(curve.file));
  place.set_rate(curve.rate);
  place.set_setting(curve.setting);
  return place;
}

// Each point is a job.
absl::Status SimulateAsJobs(const std::vector<CurvePlan>& plans, const Effort& effort,
                            const Arguments& arguments, std::vector<Curve>& curves) {
  std::vector<v1::JobSpec> specs;
  for (size_t i = 0; i < curves.size(); ++i) {
    const v1::CurvePlace place = PlaceOnCurve(plans[i].experiment, curves[i]);
    for (const CurvePoint& point : curves[i].points) {
      specs.emplace_back().set_seconds(effort.seconds);
      v1::Simulation& simulation = *specs.back().mutable_simulation();
      *simulation.mutable_experiment() = ToWire(plans[i].At(point.level()));
      simulation.set_errors(effort.limits.errors);
      simulation.set_frames(effort.limits.frames);
      simulation.set_label(LabelOf(curves[i], point));
      *simulation.mutable_place() = place;
      simulation.mutable_place()->set_level(point.level());
    }
  }
  std::unique_ptr<Service> service;
  if (ReadServer(arguments)) {
    QCLIFT_ASSIGN_OR_RETURN(service, OpenService(arguments));
  } else {
    QCLIFT_ASSIGN_OR_RETURN(const std::string store, ReadStore(arguments));
    service = ServiceOfJobsOn({.store = store, .workers = {effort.threads}});
  }
  QCLIFT_ASSIGN_OR_RETURN(const auto updates,
                          RunPoints(*service, specs, arguments.Has("--detach")));
  auto update = updates.begin();
  for (Curve& curve : curves) {
    for (CurvePoint& point : curve.points) {
      point.count = FromWire((update++)->job().progress().errors());
    }
  }
  if (arguments.Has("--detach")) (arguments.Has("--json") ? PrintSweepJson : PrintSweep)(updates);
  return absl::OkStatus();
}

absl::StatusOr<FloorRequest> ReadFloorRequest(const Code& code, const Arguments& arguments) {
  if (arguments.Has("--floor-frames")) {
    QCLIFT_ASSIGN_OR_RETURN(const double frames, arguments.Real("--floor-frames", 1000, 1e15));
    return FloorRequest{static_cast<int64_t>(frames)};
  }
  // A minute or two of one core.
  const int64_t most = 4'000'000'000 / (1000 + (std::ssize(code.circulants) * code.lift));
  return FloorRequest{arguments.Has("--time") ? INT64_MAX : std::max<int64_t>(most, 10'000), 0.1};
}

absl::Status AddFloor(const CurvePlan& plan, const Arguments& arguments, const Effort& effort,
                      Curve& curve) {
  std::vector<std::string> ranges = arguments.All("--floor");
  std::erase(ranges, "auto");
  QCLIFT_ASSIGN_OR_RETURN(const Target range, ParseTarget(ranges, {}, {}));
  QCLIFT_ASSIGN_OR_RETURN(const FloorRequest request,
                          ReadFloorRequest(plan.experiment.code, arguments));
  const double seconds = effort.seconds > 0 ? effort.seconds : INFINITY;
  ProgressLine progress;
  std::string stage = curve.file + ": looking for sets";
  const auto show = [&](double /*share*/) { progress.Show(stage); };
  const StopTimer for_sets(seconds / 2, CatchInterrupts());
  Crew census_crew(effort.threads, show, for_sets.flag());
  QCLIFT_ASSIGN_OR_RETURN(const FloorSets sets,
                          FloorSetsOf(plan.experiment.code, range,
                                      StepsForSets(request.frames, seconds / 2), census_crew));
  if (!sets.has_range && !CatchInterrupts().raised()) {
    Remark(curve.file +
           ": the time ran out before all sets were found; the floor is sampled without the rest");
  }
  curve.leafless = sets.leafless;
  curve.lacked = sets.lacked;
  Crew crew(effort.threads, show);
  for (CurvePoint& point : curve.points) {
    if (CatchInterrupts().raised()) break;
    stage = LabelOf(curve, point) + ": sampling the floor";
    const StopTimer timer(seconds, CatchInterrupts());
    QCLIFT_ASSIGN_OR_RETURN(
        point.floor, SampleFloor(plan.At(point.level()), sets.orbits, request, crew, timer.flag()));
    if (const std::string doubt = point.floor->Doubt(); !doubt.empty()) {
      Remark(fmt::format("{}: the sampled floor may be far too low: {}", LabelOf(curve, point),
                         doubt));
    }
  }
  return absl::OkStatus();
}

// Where a floor is worth estimating, the default of 100 errors might never come.
bool CountsErrors(const Arguments& arguments) {
  return !arguments.Has("--floor") || arguments.Has("--errors") || arguments.Has("--frames") ||
         arguments.Has("--time");
}

// With its points, and no figures yet.
Curve CurveOf(const std::string& path, const CurvePlan& plan, const Arguments& arguments) {
  const Experiment& experiment = plan.experiment;
  Curve curve{path, experiment.code.length(), plan.rate};
  curve.setting = DescribeSetting(experiment);
  curve.advice = ImproveCommandFor(path, experiment, arguments);
  curve.is_fully_connected = IsFullyConnected(experiment.code);
  curve.knows_ml_errors = experiment.decoder.lp != LpMethod::kNone;
  if (plan.counts_information) curve.information_bits = experiment.CountedBits();
  for (const double erasure : plan.erasures) curve.points.push_back({.erasure = erasure});
  for (const double ebn0 : plan.ebn0s) {
    curve.points.push_back({ebn0, experiment.channel == Channel::kBsc
                                      ? std::optional(CrossoverOf(SigmaAt(ebn0, plan.rate)))
                                      : std::nullopt});
  }
  return curve;
}

void RemarkOnEmptyPoints(const std::vector<Curve>& curves) {
  for (const Curve& curve : curves) {
    for (const CurvePoint& point : curve.points) {
      if (point.count.frames > 0 || CatchInterrupts().raised()) continue;
      Remark(LabelOf(curve, point) + ": the time ran out before any frame was counted");
    }
  }
}

absl::StatusOr<Answer> RunSimulate(const Arguments& arguments) {
  QCLIFT_ASSIGN_OR_RETURN(const Effort effort, ReadEffort(arguments));
  if (arguments.Has("--plot")) QCLIFT_RETURN_IF_ERROR(CheckPictureFile(arguments.Text("--plot")));
  const std::vector<std::string>& paths = arguments.All("FILE");
  std::vector<CurvePlan> plans;
  for (const std::string& path : paths) {
    QCLIFT_ASSIGN_OR_RETURN(plans.emplace_back(), ReadCurvePlan(path, arguments));
  }
  std::vector<Curve> curves;
  for (size_t i = 0; i < paths.size(); ++i) {
    const absl::Status status = plans[i].FindRate(effort.seconds > 0 ? effort.seconds : INFINITY);
    if (absl::IsCancelled(status)) {
      Remark(paths[i] + ": stopped before the rank was known, so nothing was simulated");
      return Answer::kNoOrUnknown;
    }
    QCLIFT_RETURN_IF_ERROR(Within(Printable(paths[i]), status));
    curves.push_back(CurveOf(paths[i], plans[i], arguments));
  }
  for (size_t i = 0; i < curves.size() && arguments.Has("--floor"); ++i) {
    QCLIFT_RETURN_IF_ERROR(
        Within(Printable(curves[i].file), AddFloor(plans[i], arguments, effort, curves[i])));
  }
  const bool counts = CountsErrors(arguments);
  if (counts && (ReadServer(arguments) || arguments.Has("--store"))) {
    QCLIFT_RETURN_IF_ERROR(SimulateAsJobs(plans, effort, arguments, curves));
    if (arguments.Has("--detach")) return Answer::kYes;
  } else if (counts) {
    for (size_t i = 0; i < curves.size(); ++i) SimulateHere(plans[i], effort, curves[i]);
  }
  if (counts) RemarkOnEmptyPoints(curves);
  (arguments.Has("--json") ? PrintCurvesJson
                           : (arguments.Has("--csv") ? PrintCurvesCsv : PrintCurves))(curves);
  if (arguments.Has("--plot")) {
    QCLIFT_RETURN_IF_ERROR(WriteFile(arguments.Text("--plot"), PlotCurves(curves)));
  }
  return Answer::kYes;
}

}  // namespace

Command SimulateCommand() {
  const Option::Rule keeps_counts{
      CountsErrors,
      "is for counted errors, and the floor is sampled here; add --errors, --frames or --time"};
  const Option::Rule works_here{
      [](const Arguments& arguments) { return !ReadServer(arguments) || arguments.Has("--floor"); },
      "has no effect here: the coordinator's workers count the errors"};
  std::vector<Option> server_options = ServerOptions();
  for (Option& option : server_options) option = option.OnlyIf(keeps_counts);
  return {
      "simulate",
      "Measure frame and bit error rates, and estimate the error floor",
      {{{"FILE", "", "Codes, in any format", "", Option::Count::kOneOrMore}},
       ExperimentOptions(),
       {{"--errors", "E", "End a point at so many frame errors, if no other limit is given", "100"},
        {"--frames", "F", "End a point at so many frames, such as 1e8"},
        {"--time", "DURATION", "End a point after this long"},
        Option{"--floor", "A,B",
               "Estimate the floor by importance sampling, on this range's LETSs and on the "
               "harmful sets that it finds; or `auto`",
               "", Option::Count::kAny}
            .NotWith({"--erasure", "--detach"}),
        Option{"--floor-frames", "F",
               "Frames for that, at each point; by default until its error is 10%"}
            .With({"--floor"}),
        Option{"--plot", "FILE", "Draw the curves, as SVG"}.Output().NotWith({"--detach"}),
        Option{"--csv", "", "Print CSV"}.NotWith({"--json", "--detach"}),
        JsonOption(),
        ThreadsOption().OnlyIf(works_here),
        Option{"--store", "DIR", "Keep the counts there, and go on from them"}.OnlyIf(keeps_counts),
        Option{"--detach", "", "With --server: submit the points and return"}.OnlyIf(
            NeedsServer())},
       server_options,
       CodeInputOptions()},
      RunSimulate};
}

}  // namespace qclift
