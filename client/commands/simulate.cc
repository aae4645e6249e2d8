#include <algorithm>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "client/api/simulate.h"
#include "client/cli/advice.h"
#include "client/cli/code_files.h"
#include "client/cli/experiments.h"
#include "client/cli/interrupt.h"
#include "client/cli/network.h"
#include "client/cli/pictures.h"
#include "client/cli/place.h"
#include "client/commands/commands.h"
#include "client/output/curves.h"
#include "client/output/json.h"
#include "common/support/file.h"
#include "common/support/text.h"
#include "server/display/plot.h"

namespace qclift {
namespace {

absl::StatusOr<SimulationRequest::Floor> ReadFloor(const Arguments& arguments) {
  SimulationRequest::Floor floor;
  std::vector<std::string> ranges = arguments.All("--floor");
  std::erase(ranges, "auto");
  QCLIFT_ASSIGN_OR_RETURN(floor.range, ParseTarget(ranges, {}, {}));
  if (arguments.Has("--floor-frames")) {
    QCLIFT_ASSIGN_OR_RETURN(const double frames, arguments.Real("--floor-frames", 1000, 1e15));
    floor.frames = static_cast<int64_t>(frames);
  }
  return floor;
}

absl::StatusOr<SimulationRequest> ReadSimulation(const Arguments& arguments) {
  SimulationRequest request;
  if (arguments.Has("--errors")) {
    QCLIFT_ASSIGN_OR_RETURN(request.errors, arguments.Integer("--errors", 1, INT64_MAX));
  }
  if (arguments.Has("--frames")) {
    QCLIFT_ASSIGN_OR_RETURN(const double frames, arguments.Real("--frames", 1, 1e18));
    request.frames = static_cast<int64_t>(frames);
  }
  if (arguments.Has("--time")) {
    QCLIFT_ASSIGN_OR_RETURN(request.seconds, ParseSeconds(arguments.Text("--time")));
  }
  if (arguments.Has("--floor")) {
    QCLIFT_ASSIGN_OR_RETURN(request.floor, ReadFloor(arguments));
  }
  for (const std::string& path : arguments.All("FILE")) {
    QCLIFT_ASSIGN_OR_RETURN(request.plans.emplace_back(), ReadCurvePlan(path, arguments));
  }
  return request;
}

bool HasFigures(const Curve& curve) {
  return std::ranges::any_of(curve.points, [](const CurvePoint& point) {
    return point.count.frames > 0 || (point.floor && point.floor->frames > 0);
  });
}

absl::StatusOr<Answer> PresentCurves(const std::vector<Curve>& curves, const Arguments& arguments) {
  if (arguments.Has("--json")) {
    PrintJson(CurvesJson(curves));
  } else {
    (arguments.Has("--csv") ? PrintCurvesCsv : PrintCurves)(curves);
  }
  if (std::ranges::none_of(curves, HasFigures)) {
    if (arguments.Has("--plot")) Remark("there is nothing to draw, so no plot is written");
    // Ctrl-C is the usual end of a simulation.
    return CatchInterrupts().raised() ? Answer::kYes : Answer::kNoOrUnknown;
  }
  if (arguments.Has("--plot")) {
    QCLIFT_RETURN_IF_ERROR(WriteFile(arguments.Text("--plot"), DrawPlot(PlotOf(curves))));
  }
  return Answer::kYes;
}

absl::StatusOr<Answer> RunSimulate(const Arguments& arguments, const MpiWorkers* mpi) {
  if (arguments.Has("--plot")) QCLIFT_RETURN_IF_ERROR(CheckPictureFile(arguments.Text("--plot")));
  QCLIFT_ASSIGN_OR_RETURN(const SimulationRequest request, ReadSimulation(arguments));
  QCLIFT_ASSIGN_OR_RETURN(Session session, OpenSession(arguments, mpi, StoreUse::kIfNamed));
  RemarkOnThreads(arguments);
  if (arguments.Has("--detach")) return PresentJobs(SubmitSimulation(session, request), arguments);
  QCLIFT_ASSIGN_OR_RETURN(std::vector<Curve> curves, Simulate(session, request));
  for (size_t i = 0; i < curves.size(); ++i) {
    curves[i].advice = ImproveCommandFor(curves[i].file, request.plans[i].experiment, arguments);
  }
  return PresentCurves(curves, arguments);
}

}  // namespace

absl::StatusOr<Answer> PresentFloor(const v1::JobUpdate& update, Session& /*session*/,
                                    const Arguments& arguments) {
  QCLIFT_ASSIGN_OR_RETURN(const auto answer, AnswerOf<v1::FloorAnswer>(update));
  QCLIFT_ASSIGN_OR_RETURN(const Curve curve, CurveOf(answer));
  return PresentCurves({curve}, arguments);
}

Command SimulateCommand(const MpiWorkers* mpi) {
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
            .NotWith({"--erasure"}),
        Option{"--floor-frames", "F",
               "Frames for that, at each point; by default until its error is 10%"}
            .With({"--floor"}),
        Option{"--plot", "FILE", "Draw the curves, as SVG"}.Output().NotWith({"--detach"}),
        Option{"--csv", "", "Print CSV"}.NotWith({"--json", "--detach"}),
        JsonOption(),
        ThreadsOption(),
        {"--store", "DIR", "Keep the figures there, and go on from the counts"}},
       LongWorkOptions(mpi),
       ServerOptions(),
       CodeInputOptions()},
      [mpi](const Arguments& arguments) { return RunSimulate(arguments, mpi); }};
}

}  // namespace qclift
