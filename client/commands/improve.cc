#include "client/api/improve.h"

#include <fmt/format.h>

#include <filesystem>
#include <optional>
#include <string>

#include "client/cli/code_files.h"
#include "client/cli/decoding_orders.h"
#include "client/cli/experiments.h"
#include "client/cli/network.h"
#include "client/cli/place.h"
#include "client/cli/rescue.h"
#include "client/commands/commands.h"
#include "client/output/json.h"
#include "common/support/text.h"
#include "server/display/curves.h"

namespace qclift {
namespace {

absl::StatusOr<std::optional<CodeOutput>> ReadOutput(const Arguments& arguments) {
  if (!arguments.Has("--output")) return std::nullopt;
  if (arguments.Text("--output") == "-") {
    return BadInput("standard output has the report; give -o a file");
  }
  return CodeOutput::To(arguments.Text("--output"), arguments);
}

// `written` is the file that holds the code, or empty.
void PrintImprovement(const ImprovementReport& report, const std::string& written) {
  const Improvement& improvement = report.improvement;
  Print("{}: {}\n{}\n{}\n\n", Printable(report.file), ShapeOf(report),
        DescribeSetting(report.experiment), ColumnsOf(improvement));
  if (const TableRows rows = SideBySide(improvement); !rows.empty()) {
    PrintTable(rows);
    Print("\n{}\n", fmt::join(NotesOn(report), "\n"));
  }
  Print("{}\n", VerdictOf(improvement));
  if (!written.empty()) {
    Print("{} holds the {} code.\n", Printable(written), improvement.improved ? "new" : "original");
  } else if (const auto matrix = ExponentsOf(improvement.kept().code);
             matrix && improvement.improved) {
    Print("\n");
    PrintMatrix(*matrix);
  }
}

absl::StatusOr<Answer> PresentReport(const ImprovementReport& report, const Arguments& arguments) {
  const Improvement& improvement = report.improvement;
  QCLIFT_ASSIGN_OR_RETURN(std::optional<CodeOutput> output, ReadOutput(arguments));
  const std::string path = output ? arguments.Text("--output") : "";
  // It may hold what a better run has found.
  if (std::error_code error; !improvement.improved &&
                             std::filesystem::is_regular_file(path, error) &&
                             !std::filesystem::is_empty(path, error)) {
    Remark(Printable(path) + " is left as it was, since there is no better code to write");
    output.reset();
  }
  // The result took long to find, so a step that fails does not hold back the others.
  const Code& code = improvement.kept().code;
  absl::Status status = output ? RescueUnless(output->Write(code), code) : absl::OkStatus();
  arguments.Has("--json") ? PrintJson(JsonOf(report))
                          : PrintImprovement(report, output && status.ok() ? path : "");
  status.Update(DrawImprovement(report, arguments));
  QCLIFT_RETURN_IF_ERROR(status);
  return improvement.improved ? Answer::kYes : Answer::kNoOrUnknown;
}

absl::StatusOr<Answer> RunImprove(const Arguments& arguments, const MpiWorkers* mpi) {
  QCLIFT_ASSIGN_OR_RETURN(const std::optional<CodeOutput> output, ReadOutput(arguments));
  QCLIFT_ASSIGN_OR_RETURN(const ImprovementRequest request, ReadImprovement(arguments));
  if (output) QCLIFT_RETURN_IF_ERROR(output->CheckFits(request.plan.experiment.code));
  QCLIFT_ASSIGN_OR_RETURN(Session session, OpenSession(arguments, mpi, StoreUse::kIfNamed));
  RemarkOnThreads(arguments);
  if (arguments.Has("--detach")) {
    QCLIFT_ASSIGN_OR_RETURN(const v1::JobUpdate update, SubmitImprovement(session, request));
    PresentJob(update, arguments);
    return Answer::kYes;
  }
  const absl::StatusOr<ImprovementReport> report = Improve(session, request);
  if (absl::IsCancelled(report.status())) {
    Remark(MessageOf(report.status()) + ", so nothing is written");
    return Answer::kNoOrUnknown;
  }
  QCLIFT_RETURN_IF_ERROR(report.status());
  return PresentReport(*report, arguments);
}

}  // namespace

absl::StatusOr<Answer> PresentImprovement(const v1::JobUpdate& update, Session& /*session*/,
                                          const Arguments& arguments) {
  QCLIFT_ASSIGN_OR_RETURN(const auto answer, AnswerOf<v1::ImprovementAnswer>(update));
  QCLIFT_ASSIGN_OR_RETURN(const ImprovementReport report, ReportOf(answer));
  return PresentReport(report, arguments);
}

Command ImproveCommand(const MpiWorkers* mpi) {
  return {
      "improve",
      "Find better shifts for a code, keeping its base, length, rate and encoder",
      {{{"FILE", "", "A QC code, in any format", "", Option::Count::kRequired},
        Option{"-o,--output", "FILE",
               "Write the new code there; if none is better, a new file gets the original"}
            .Updating("FILE")
            .NotWith({"--detach"}),
        FormatOption().With({"--output"}),
        {"--free", "LIST",
         "The block columns that may change, such as 1..5,7; by default all but the parity part",
         "", Option::Count::kAny},
        {"--time", "DURATION", "For all of it", "60s"},
        Option{"--plot", "FILE", "Draw both curves, as SVG"}.Output().NotWith({"--detach"}),
        {"--store", "DIR", "Keep the report there, for the pages of `qclift serve`"},
        ThreadsOption(),
        JsonOption()},
       ExperimentOptions(),
       LongWorkOptions(mpi),
       ServerOptions(),
       CodeInputOptions()},
      [mpi](const Arguments& arguments) { return RunImprove(arguments, mpi); }};
}

}  // namespace qclift
