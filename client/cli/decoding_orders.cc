#include "client/cli/decoding_orders.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <string>

#include "client/cli/advice.h"
#include "client/cli/experiments.h"
#include "client/cli/pictures.h"
#include "client/output/terminal.h"
#include "common/code/column_list.h"
#include "common/problem/parse.h"
#include "common/support/file.h"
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

bool HasFigures(const Curve& curve) {
  return std::ranges::any_of(curve.points, [](const CurvePoint& point) {
    return point.count.frames > 0 || (point.floor && point.floor->frames > 0);
  });
}

// It has no points if the user gave none.
absl::StatusOr<CurvePlan> ReadPlan(Arguments arguments) {
  if (arguments.Has("--erasure") || arguments.Text("--channel") == "bec") {
    return BadInput("improve is not for the erasure channel");
  }
  const bool has_points = arguments.Has("--ebn0") || arguments.Has("--crossover");
  if (!has_points) arguments.Set({"--ebn0"}, {"0"});
  QCLIFT_ASSIGN_OR_RETURN(CurvePlan plan, ReadCurvePlan(arguments.Text("FILE"), arguments));
  if (!has_points) plan.ebn0s.clear();
  return plan;
}

}  // namespace

absl::StatusOr<SimulationRequest> ReadSimulation(const Arguments& arguments) {
  if (arguments.Has("--plot")) QCLIFT_RETURN_IF_ERROR(CheckPictureFile(arguments.Text("--plot")));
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

absl::StatusOr<std::vector<Curve>> SimulateAndAdvise(Session& session,
                                                     const SimulationRequest& request,
                                                     const Arguments& arguments) {
  QCLIFT_ASSIGN_OR_RETURN(std::vector<Curve> curves, Simulate(session, request));
  for (size_t i = 0; i < curves.size(); ++i) {
    curves[i].advice = ImproveCommandFor(curves[i].file, request.plans[i].experiment, arguments);
  }
  return curves;
}

absl::StatusOr<Answer> DrawCurves(const std::vector<Curve>& curves, const Arguments& arguments) {
  if (std::ranges::none_of(curves, HasFigures)) {
    if (arguments.Has("--plot")) Remark("there is nothing to draw, so no plot is written");
    return Answer::kNoOrUnknown;
  }
  if (arguments.Has("--plot")) {
    QCLIFT_RETURN_IF_ERROR(WriteFile(arguments.Text("--plot"), DrawPlot(PlotOf(curves))));
  }
  return Answer::kYes;
}

absl::StatusOr<ImprovementRequest> ReadImprovement(const Arguments& arguments) {
  if (arguments.Has("--plot")) QCLIFT_RETURN_IF_ERROR(CheckPictureFile(arguments.Text("--plot")));
  ImprovementRequest request{.whole_curve = arguments.Has("--plot")};
  QCLIFT_ASSIGN_OR_RETURN(request.plan, ReadPlan(arguments));
  if (arguments.Has("--free")) {
    const auto free = ParseColumnList(fmt::to_string(fmt::join(arguments.All("--free"), ",")),
                                      request.plan.experiment.code.block_columns);
    QCLIFT_RETURN_IF_ERROR(Within("--free", free.status()));
    request.free = *free;
  }
  QCLIFT_ASSIGN_OR_RETURN(request.seconds, ParseSeconds(arguments.Text("--time")));
  return request;
}

absl::Status DrawImprovement(const ImprovementReport& report, const Arguments& arguments) {
  if (!arguments.Has("--plot") || report.improvement.original.compared.empty()) {
    return absl::OkStatus();
  }
  return WriteFile(arguments.Text("--plot"), DrawPlot(PlotOf(report)));
}

}  // namespace qclift
