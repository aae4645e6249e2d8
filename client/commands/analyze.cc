#include <fmt/core.h>

#include <filesystem>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "client/api/analyze.h"
#include "client/cli/code_files.h"
#include "client/cli/interrupt.h"
#include "client/cli/network.h"
#include "client/cli/options.h"
#include "client/cli/outputs.h"
#include "client/cli/pictures.h"
#include "client/cli/place.h"
#include "client/commands/analyze_taps.h"
#include "client/commands/commands.h"
#include "client/output/analysis.h"
#include "client/output/cycle_map.h"
#include "client/output/terminal.h"
#include "common/structure/structure.h"
#include "common/support/clock.h"
#include "common/support/file.h"
#include "common/support/limits.h"
#include "common/support/text.h"

namespace qclift {
namespace {

absl::StatusOr<AnalysisRequest> ReadRequest(const Arguments& arguments) {
  AnalysisRequest request;
  request.distance = arguments.Has("--distance") || arguments.Has("--tries");
  request.needs_cycles = arguments.Has("--cycle-map") || arguments.Has("--per-node");
  request.threshold = arguments.Has("--threshold");
  request.exact_distance = arguments.Has("--exact-distance");
  if (arguments.Has("--time")) {
    QCLIFT_ASSIGN_OR_RETURN(request.seconds, ParseSeconds(arguments.Text("--time")));
  }
  if (arguments.Has("--cycles")) {
    QCLIFT_ASSIGN_OR_RETURN(request.longest_cycle,
                            arguments.SmallInteger("--cycles", 4, kMaxCycleLength));
  }
  if (arguments.Has("--tries")) {
    QCLIFT_ASSIGN_OR_RETURN(request.tries, arguments.Integer("--tries", 1, INT64_MAX / 2));
  }
  QCLIFT_ASSIGN_OR_RETURN(request.census.range, ParseTarget(arguments.All("--census"), {}, {}));
  request.census.by_structure = arguments.Has("--by-structure") || arguments.Has("--svg");
  request.census.keep_sets = arguments.Has("--sets");
  request.census.with_leaves = arguments.Has("--with-leaves");
  if (request.census.range.empty() && arguments.Has("--census")) {
    return BadInput("--census needs a range that holds a class, such as 8,4");
  }
  if (arguments.Has("--cycle-map")) {
    QCLIFT_RETURN_IF_ERROR(CheckPictureFile(arguments.Text("--cycle-map")));
  }
  if (arguments.Has("--svg")) QCLIFT_RETURN_IF_ERROR(MakePictureDirectory(arguments.Text("--svg")));
  QCLIFT_ASSIGN_OR_RETURN(request.seed, ReadSeed(arguments));
  return request;
}

Answer PrintReport(const AnalysisReport& report, const Arguments& arguments) {
  bool cut_short = false;
  for (const auto& [file, analysis] : report.analyses) {
    cut_short |= analysis.cut_short;
    for (const std::string& note : analysis.notes) Remark(fmt::format("{}: {}", file, note));
  }
  (arguments.Has("--json") ? PrintAnalysesJson : PrintAnalyses)(report.analyses, report.per_node);
  return cut_short ? Answer::kNoOrUnknown : Answer::kYes;
}

std::set<std::string> NamedStructuresIn(const std::vector<NamedAnalysis>& analyses) {
  std::set<std::string> structures;
  for (const NamedAnalysis& named : analyses) {
    if (!named.analysis.census) continue;
    for (const auto& [set_class, counts] : named.analysis.census->structures) {
      for (const auto& [id, count] : counts) structures.insert(id);
    }
  }
  structures.erase("");
  return structures;
}

absl::StatusOr<v1::JobSpec> ReadAnalysisSpec(const Arguments& arguments) {
  const Clock::time_point start = Clock::now();
  QCLIFT_ASSIGN_OR_RETURN(AnalysisRequest request, ReadRequest(arguments));
  std::vector<NamedAnalysis> codes;
  for (const std::string& path : arguments.All("FILE")) {
    QCLIFT_ASSIGN_OR_RETURN(Code code, ReadCode(path, arguments));
    codes.push_back({path, {.code = std::move(code)}});
  }
  // A coordinator's job has all the time, so that the same command again asks for the same job.
  if (!arguments.Has("--server") && !arguments.Has("--detach")) {
    request.seconds -= SecondsSince(start);
  }
  return AnalysisSpec(codes, request, arguments.Has("--per-node"));
}

absl::StatusOr<Answer> RunAnalyze(const Arguments& arguments, const MpiWorkers* mpi) {
  if (arguments.Has("--taps")) return RunAnalyzeTaps(arguments);
  if (!arguments.Has("FILE")) return BadInput("FILE is required");
  QCLIFT_ASSIGN_OR_RETURN(const v1::JobSpec spec, ReadAnalysisSpec(arguments));
  QCLIFT_ASSIGN_OR_RETURN(Session session, OpenSession(arguments, mpi, StoreUse::kIfAskedFor));
  if (arguments.Has("--detach")) {
    QCLIFT_ASSIGN_OR_RETURN(const Updates updates, session.Submit({spec}));
    PresentJob(updates[0], arguments);
    return Answer::kYes;
  }
  QCLIFT_ASSIGN_OR_RETURN(const v1::JobUpdate update, session.RunAnywhere(spec));
  ReleaseInterrupts();
  QCLIFT_ASSIGN_OR_RETURN(const AnalysisReport report, AnalysisReportOf(update));
  const std::vector<NamedAnalysis>& analyses = report.analyses;
  Answer answer = PrintReport(report, arguments);
  if (arguments.Has("--sets") && analyses[0].analysis.census) {
    QCLIFT_RETURN_IF_ERROR(WriteSets(analyses[0].analysis, arguments.Text("--sets")));
  }
  const bool has_cycles = !analyses[0].analysis.girth || !analyses[0].analysis.cycles.empty();
  if (arguments.Has("--cycle-map") && !has_cycles) {
    Remark("the cycles were not counted, so no map is written");
    answer = Answer::kNoOrUnknown;
  } else if (arguments.Has("--cycle-map")) {
    QCLIFT_RETURN_IF_ERROR(WriteFile(arguments.Text("--cycle-map"), DrawCycleMap(analyses[0])));
  }
  if (arguments.Has("--svg")) {
    QCLIFT_RETURN_IF_ERROR(WriteDrawings(NamedStructuresIn(analyses), arguments.Text("--svg")));
  }
  return answer;
}

// --svg writes DIR/ID.svg, for structures that are not known beforehand.
bool DrawsOverNoFile(const Arguments& arguments) {
  for (const char* key : {"FILE", "--sets", "--cycle-map"}) {
    for (const std::string& path : arguments.All(key)) {
      const std::string id = std::filesystem::path(TargetOf(path)).stem();
      if (ParseStructureId(id).ok() &&
          IsSameFile(fmt::format("{}/{}.svg", arguments.Text("--svg"), id), path)) {
        return false;
      }
    }
  }
  return true;
}

// Those that say nothing of taps.
std::vector<Option> CodeFigureOptions() {
  const Option::Rule of_one_code{
      [](const Arguments& arguments) { return arguments.All("FILE").size() <= 1; },
      "is for one code at a time"};
  return {{"--per-node", "", "Show the cycles through each node and edge"},
          Option{"--cycle-map", "FILE", "Draw H, coloured by the cycles through each edge, as SVG"}
              .Output()
              .OnlyIf(of_one_code),
          {"--census", "A,B", "Count the LETSs with a <= A and b <= B; repeat for a union", "",
           Option::Count::kAny},
          // Only leafless structures have names.
          Option{"--with-leaves", "", "Count all connected elementary sets, not only the leafless"}
              .With({"--census"})
              .NotWith({"--by-structure", "--svg"}),
          Option{"--by-structure", "", "Count them by structure too"}.With({"--census"}),
          Option{"--sets", "FILE", "List them in this file"}
              .Output()
              .With({"--census"})
              .OnlyIf(of_one_code),
          SvgOption()
              .With({"--census"})
              .OnlyIf({DrawsOverNoFile, "would draw over another file of this command"}),
          {"--distance", "", "Look for a light codeword, which bounds the minimum distance"},
          {"--tries", "K", "Information sets to try; by default a few seconds' worth"},
          {"--exact-distance", "", "Find the minimum distance, and how many words have it"},
          SeedOption().With({"--distance", "--tries", "--exact-distance"}),
          {"--threshold", "", "Find the protograph's threshold, by density evolution"}};
}

// Where the job runs.
std::vector<Option> AnalysisPlaceOptions(const MpiWorkers* mpi) {
  std::vector<Option> options = {StoreOption()};
  if (mpi == nullptr) options[0].help = "Keep the job and its report in this store";
  for (const Option& option : LongWorkOptions(mpi)) {
    options.push_back(
        option.key() == "--detach" ? option.NotWith({"--sets", "--svg", "--cycle-map"}) : option);
  }
  for (Option& option : EachWith({"--server", "--detach"}, ServerOptions())) {
    if (option.key() == "--server") option.help = "Run it on this coordinator's workers";
    options.push_back(std::move(option));
  }
  return options;
}

}  // namespace

absl::StatusOr<Answer> PresentAnalysis(const v1::JobUpdate& update, Session& /*session*/,
                                       const Arguments& arguments) {
  QCLIFT_ASSIGN_OR_RETURN(const AnalysisReport report, AnalysisReportOf(update));
  return PrintReport(report, arguments);
}

Command AnalyzeCommand(const MpiWorkers* mpi) {
  return {"analyze",
          "Show the rank, girth, cycles, trapping sets and distance of any codes",
          {{{"FILE", "", "Codes, in any format; several are shown side by side", "",
             Option::Count::kAny},
            Option{"--taps", "LIST",
                   "In place of a file: a convolutional code's taps, such as 0,1,11,15"}
                .NotWith({"FILE"}),
            {"--cycles", "L", "Count the cycles up to this length; by default the shortest"}},
           EachWith({"FILE"}, CodeFigureOptions()),
           EachWith({"FILE"}, CodeInputOptions()),
           {{"--time", "DURATION", "Stop after this long, and show what is known by then"},
            ThreadsOption().NotWith({"--detach"}),
            JsonOption()},
           EachWith({"FILE"}, AnalysisPlaceOptions(mpi))},
          [mpi](const Arguments& arguments) { return RunAnalyze(arguments, mpi); }};
}

}  // namespace qclift
