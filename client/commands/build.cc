#include "worker/construction/build.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <string>

#include "client/api/analyze.h"
#include "client/cli/code_files.h"
#include "client/cli/construction_output.h"
#include "client/cli/interrupt.h"
#include "client/cli/options.h"
#include "client/commands/commands.h"
#include "client/output/terminal.h"
#include "common/support/limits.h"

namespace qclift {
namespace {

absl::StatusOr<Blueprint> ReadBlueprint(const Arguments& arguments) {
  Blueprint blueprint{.even_checks = arguments.Has("--even-checks")};
  QCLIFT_ASSIGN_OR_RETURN(const int length, arguments.SmallInteger("--length", 2, kMaxCodeLength));
  QCLIFT_ASSIGN_OR_RETURN(blueprint.checks, arguments.SmallInteger("--checks", 1, kMaxCodeLength));
  QCLIFT_ASSIGN_OR_RETURN(blueprint.degrees, ParseDegrees(arguments.Text("--degree"), length));
  QCLIFT_ASSIGN_OR_RETURN(
      blueprint.target, ParseTarget(arguments.All("--avoid"), arguments.All("--avoid-class"), {}));
  QCLIFT_ASSIGN_OR_RETURN(blueprint.objective, ParseObjective(arguments.All("--minimize")));
  if (arguments.Has("--girth")) {
    QCLIFT_ASSIGN_OR_RETURN(blueprint.girth, ReadGirth(arguments, 4, kMaxCycleLength));
  } else {
    // Nobody who counts 8-cycles wants 6-cycles in their place.
    const auto& cycles = blueprint.objective.cycles;
    blueprint.girth = std::max(blueprint.CountedSets().empty() ? 4 : 6,
                               cycles.empty() ? 4 : cycles.begin()->first);
  }
  return blueprint;
}

absl::StatusOr<BuildRequest> ReadBuildRequest(const Arguments& arguments) {
  BuildRequest request{.finish_first_graph = !arguments.Has("--time")};
  QCLIFT_ASSIGN_OR_RETURN(request.blueprint, ReadBlueprint(arguments));
  QCLIFT_ASSIGN_OR_RETURN(const int method,
                          arguments.Choice("--method", {"peg", "randpeg", "anneal"}));
  request.method = static_cast<BuildMethod>(method);
  if (request.method == BuildMethod::kPeg && !request.blueprint.objective.empty()) {
    return BadInput("--minimize is for --method anneal or randpeg");
  }
  QCLIFT_ASSIGN_OR_RETURN(request.seconds, ParseSeconds(arguments.Text("--time")));
  QCLIFT_ASSIGN_OR_RETURN(request.seed, ReadSeed(arguments));
  QCLIFT_ASSIGN_OR_RETURN(request.threads, ReadThreads(arguments));
  return request;
}

absl::StatusOr<Built> BuildWithProgress(BuildRequest request) {
  ProgressLine progress;
  request.go_on = [&](const std::optional<Score>& best) {
    progress.Show(best ? best->Describe() : "growing the first graph");
    return !CatchInterrupts().raised();
  };
  return Build(request);
}

// The figures of the code, with the counts that the blueprint is about.
AnalysisRequest FiguresFor(const BuildRequest& request, const Built& built) {
  AnalysisRequest figures{.threads = request.threads};
  if (!built.is_weighed) return figures;
  const Blueprint& blueprint = request.blueprint;
  figures.census = {blueprint.CountedSets()};
  if (const auto& cycles = blueprint.objective.cycles;
      cycles.size() > 1 || (!cycles.empty() && cycles.begin()->first > blueprint.girth)) {
    figures.longest_cycle = cycles.rbegin()->first;
  }
  return figures;
}

absl::StatusOr<Answer> RunBuild(const Arguments& arguments) {
  QCLIFT_ASSIGN_OR_RETURN(const BuildRequest request, ReadBuildRequest(arguments));
  QCLIFT_ASSIGN_OR_RETURN(const ConstructionOutput output, ConstructionOutput::Of(arguments));
  const Clock::time_point start = Clock::now();
  const StopFlag& interrupt = CatchInterrupts();
  QCLIFT_ASSIGN_OR_RETURN(const Built built, BuildWithProgress(request));
  if (!built.code) return output.Miss(built.shortfall);
  QCLIFT_RETURN_IF_ERROR(output.Write(*built.code));
  if (!built.is_weighed) {
    Remark(
        "nothing was minimised: it ended before the terms of --minimize had been counted in one "
        "graph; give it more time, or name smaller ones");
  }
  AnalysisRequest figures = FiguresFor(request, built);
  if (arguments.Has("--time")) {
    figures.seconds = std::max(1.0, request.seconds - SecondsSince(start));
  }
  // Ctrl-C is a usual way to end the search, and its code still gets the figures that are quick.
  constexpr double kAfterInterrupt = 0.4;
  if (interrupt.raised()) {
    figures.seconds = kAfterInterrupt;
  } else {
    figures.stop = &interrupt;
  }
  QCLIFT_ASSIGN_OR_RETURN(const Analysis analysis, Analyze(*built.code, figures));
  output.ShowBuilt(analysis);
  return Answer::kYes;
}

}  // namespace

Command BuildCommand() {
  constexpr auto kRequired = Option::Count::kRequired;
  constexpr auto kAny = Option::Count::kAny;
  return {"build",
          "Build an unstructured code, by progressive edge growth and annealing",
          {{{"--length", "N", "Bits", "", kRequired},
            {"--checks", "M", "Parity checks", "", kRequired},
            {"--degree", "D", "Of each bit; or fractions of the bits, as 2:0.45,3:0.35,8:0.2", "3"},
            {"--even-checks", "", "Keep check degrees at their mean, not just within 1 of it"},
            {"--girth", "G", "At least; by default as high as it gets"},
            {"--avoid", "A,B", "No LETS with a <= A and b <= B; repeat for a union", "", kAny},
            {"--avoid-class", "A,B", "No LETS of just this class", "", kAny},
            {"--minimize", "TERM", "Make few of these, such as 8-cycles or 8,2=3; repeat to add up",
             "", kAny},
            {"--method", "NAME", "peg, randpeg or anneal", "anneal"},
            {"--time", "DURATION", "Search this long", "10s"}},
           ConstructionOutput::Options(),
           {SeedOption(), ThreadsOption()}},
          RunBuild};
}

}  // namespace qclift
