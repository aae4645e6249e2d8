#include "worker/improve/improve.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "client/cli/code_files.h"
#include "client/cli/experiments.h"
#include "client/cli/interrupt.h"
#include "client/cli/network.h"
#include "client/cli/options.h"
#include "client/cli/pictures.h"
#include "client/cli/rescue.h"
#include "client/commands/commands.h"
#include "client/improvement/report.h"
#include "client/improvement/runners.h"
#include "client/output/terminal.h"
#include "client/session/service.h"
#include "common/code/column_list.h"
#include "common/support/clock.h"
#include "common/support/file.h"
#include "common/support/text.h"
#include "server/display/plot.h"
#include "server/host/shared_store.h"

namespace qclift {
namespace {

bool HasPage(const Arguments& arguments) {
  return ReadServer(arguments) || arguments.Has("--store");
}

absl::Status KeepForPage(const ImprovementReport& report, const Arguments& arguments) {
  std::unique_ptr<Service> service;
  if (ReadServer(arguments)) {
    QCLIFT_ASSIGN_OR_RETURN(service, OpenService(arguments));
  } else {
    QCLIFT_ASSIGN_OR_RETURN(const std::string store, ReadStore(arguments));
    service = ServiceOfJobsOn({.store = store});
  }
  v1::JobSpec spec;
  *spec.mutable_improvement() = RecordOf(report);
  QCLIFT_ASSIGN_OR_RETURN(const v1::Submitted job, service->Submit(spec));
  Remark(fmt::format("the report is kept as job {0}; its page is /improvement?job={0}", job.id()));
  return absl::OkStatus();
}

// It has no points if the user gave none.
absl::StatusOr<CurvePlan> ReadPlan(Arguments arguments) {
  constexpr size_t kMostPoints = 12;
  if (arguments.Has("--erasure") || arguments.Text("--channel") == "bec") {
    return BadInput("improve is not for the erasure channel");
  }
  const bool has_points = arguments.Has("--ebn0") || arguments.Has("--crossover");
  if (!has_points) arguments.Set({"--ebn0"}, {"0"});
  QCLIFT_ASSIGN_OR_RETURN(CurvePlan plan, ReadCurvePlan(arguments.Text("FILE"), arguments));
  if (plan.experiment.decoder.lp != LpMethod::kNone) {
    return BadInput("LP decoders are too slow to choose among codes; give a message-passing one");
  }
  QCLIFT_RETURN_IF_ERROR(
      Within(Printable(arguments.Text("FILE")), CanBeReshifted(plan.experiment.code)));
  if (plan.ebn0s.size() + plan.crossovers.size() > kMostPoints) {
    return PastLimit("codes are compared at up to {} points", kMostPoints);
  }
  if (!has_points) plan.ebn0s.clear();
  return plan;
}

// All but what rests on the rank.
absl::StatusOr<ImproveRequest> ReadImproveRequest(const CurvePlan& plan,
                                                  const Arguments& arguments) {
  ImproveRequest request{plan.experiment};
  if (arguments.Has("--free")) {
    const auto free = ParseColumnList(fmt::to_string(fmt::join(arguments.All("--free"), ",")),
                                      request.experiment.code.block_columns);
    QCLIFT_RETURN_IF_ERROR(Within("--free", free.status()));
    request.free = *free;
  }
  QCLIFT_ASSIGN_OR_RETURN(request.seconds, ParseSeconds(arguments.Text("--time")));
  QCLIFT_ASSIGN_OR_RETURN(request.threads, ReadThreads(arguments));
  request.whole_curve = arguments.Has("--plot");
  return request;
}

absl::StatusOr<std::unique_ptr<Runner>> OpenRunner(RunnerSetup setup, const Arguments& arguments) {
  constexpr size_t kLongestName = 60;
  if (!ReadServer(arguments)) return RunnerHere(std::move(setup));
  setup.label = Printable(
      std::filesystem::path(arguments.Text("FILE")).filename().string().substr(0, kLongestName));
  QCLIFT_ASSIGN_OR_RETURN(std::unique_ptr<Service> service, OpenService(arguments));
  return RunnerOn(std::move(service), std::move(setup));
}

// Completes the request. Its time runs from `start`.
absl::StatusOr<Improvement> ImproveWithProgress(CurvePlan plan, Clock::time_point start,
                                                const Arguments& arguments,
                                                ImproveRequest& request) {
  const double seconds = request.seconds;
  ProgressLine progress;
  std::string stage = "finding its rank";
  const auto show = [&] {
    progress.Show(
        fmt::format("{}, {} left", stage, Duration(std::max(0.0, seconds - SecondsSince(start)))));
  };
  QCLIFT_ASSIGN_OR_RETURN(const std::unique_ptr<Runner> runner,
                          OpenRunner({request.threads, &CatchInterrupts(), show}, arguments));
  const absl::Status status = plan.FindRate(seconds - SecondsSince(start));
  if (absl::IsCancelled(status)) {
    return Improvement{.original = {plan.experiment.code}, .last_stage = stage};
  }
  QCLIFT_RETURN_IF_ERROR(Within(Printable(arguments.Text("FILE")), status));
  request.experiment = plan.experiment;
  request.rate = plan.rate;
  request.ebn0s = plan.ebn0s;
  request.seconds = seconds - SecondsSince(start);
  ImproveRequest shown = request;
  shown.show = [&](const std::string& now) {
    stage = now;
    show();
  };
  return Improve(shown, *runner, CatchInterrupts());
}

absl::StatusOr<Answer> RunImprove(const Arguments& arguments) {
  const Clock::time_point start = Clock::now();
  ImprovementReport report{arguments.Text("FILE"), arguments.Text("--output")};
  std::optional<CodeOutput> output;
  if (report.output == "-") return BadInput("standard output has the report; give -o a file");
  if (arguments.Has("--output")) {
    QCLIFT_ASSIGN_OR_RETURN(output, CodeOutput::To(report.output, arguments));
  }
  if (arguments.Has("--plot")) QCLIFT_RETURN_IF_ERROR(CheckPictureFile(arguments.Text("--plot")));
  QCLIFT_ASSIGN_OR_RETURN(const CurvePlan plan, ReadPlan(arguments));
  QCLIFT_ASSIGN_OR_RETURN(report.request, ReadImproveRequest(plan, arguments));
  report.counts_information = plan.counts_information;
  if (output) QCLIFT_RETURN_IF_ERROR(output->CheckFits(report.request.experiment.code));
  absl::StatusOr<Improvement> improvement =
      ImproveWithProgress(plan, start, arguments, report.request);
  if (CatchInterrupts().raised()) {
    Remark("interrupted before anything was confirmed, so nothing is written");
    return Answer::kNoOrUnknown;
  }
  QCLIFT_ASSIGN_OR_RETURN(report.improvement, std::move(improvement));
  // The result took long to find, so a step that fails does not hold back the others.
  const Code& code = report.improvement.kept().code;
  absl::Status status = output ? RescueUnless(output->Write(code), code) : absl::OkStatus();
  if (!status.ok()) report.output.clear();
  (arguments.Has("--json") ? PrintImprovementJson : PrintImprovement)(report);
  if (arguments.Has("--plot") && !report.improvement.original.compared.empty()) {
    status.Update(WriteFile(arguments.Text("--plot"), DrawPlot(PlotOf(report))));
  }
  if (HasPage(arguments)) status.Update(Within("its page", KeepForPage(report, arguments)));
  QCLIFT_RETURN_IF_ERROR(status);
  return report.improvement.improved ? Answer::kYes : Answer::kNoOrUnknown;
}

}  // namespace

Command ImproveCommand() {
  return {
      "improve",
      "Find better shifts for a code, keeping its base, length, rate and encoder",
      {{{"FILE", "", "A QC code, in any format", "", Option::Count::kRequired},
        Option{"-o,--output", "FILE", "Write the new code there, or the original if none is better"}
            .Updating("FILE"),
        FormatOption().With({"--output"}),
        {"--free", "LIST",
         "The block columns that may change, such as 1..5,7; by default all but the parity part",
         "", Option::Count::kAny},
        {"--time", "DURATION", "For all of it", "60s"},
        Option{"--plot", "FILE", "Draw both curves, as SVG"}.Output(),
        {"--store", "DIR", "Keep the report there, for the pages of `qclift serve`"},
        ThreadsOption(),
        JsonOption()},
       ExperimentOptions(),
       ServerOptions(),
       CodeInputOptions()},
      RunImprove};
}

}  // namespace qclift
