#include "worker/construction/prune.h"

#include <algorithm>
#include <cmath>

#include "client/api/analyze.h"
#include "client/cli/code_files.h"
#include "client/cli/construction_output.h"
#include "client/cli/interrupt.h"
#include "client/cli/options.h"
#include "client/commands/commands.h"
#include "common/support/clock.h"
#include "common/support/limits.h"
#include "common/support/stop_timer.h"

namespace qclift {
namespace {

absl::StatusOr<Answer> RunPrune(const Arguments& arguments) {
  const Clock::time_point start = Clock::now();
  AnalysisRequest figures;
  QCLIFT_ASSIGN_OR_RETURN(const int girth, ReadGirth(arguments, 6, kMaxCycleLength));
  QCLIFT_ASSIGN_OR_RETURN(figures.seed, ReadSeed(arguments));
  QCLIFT_ASSIGN_OR_RETURN(figures.threads, ReadThreads(arguments));
  double seconds = INFINITY;
  if (arguments.Has("--time")) {
    QCLIFT_ASSIGN_OR_RETURN(seconds, ParseSeconds(arguments.Text("--time")));
  }
  if (arguments.Has("--tries")) {
    QCLIFT_ASSIGN_OR_RETURN(figures.tries, arguments.Integer("--tries", 1, INT64_MAX / 2));
  }
  QCLIFT_ASSIGN_OR_RETURN(const ConstructionOutput output, ConstructionOutput::Of(arguments));
  QCLIFT_ASSIGN_OR_RETURN(const Code code, ReadCode(arguments.Text("FILE"), arguments));

  figures.stop = &CatchInterrupts();
  const StopTimer timer(seconds, *figures.stop);
  Crew crew(figures.threads, nullptr, timer.flag());
  const absl::StatusOr<Pruned> pruned = Prune(code, girth, figures.seed, crew);
  if (absl::IsCancelled(pruned.status())) return output.Miss(MessageOf(pruned.status()));
  QCLIFT_RETURN_IF_ERROR(pruned.status());
  QCLIFT_RETURN_IF_ERROR(output.Write(pruned->code));

  figures.distance = code.length() <= kMaxDistanceLength;
  figures.seconds = std::max(0.5, (seconds - SecondsSince(start)) / 2);
  QCLIFT_ASSIGN_OR_RETURN(const Analysis after, Analyze(pruned->code, figures));
  // In a graph with 4-cycles, longer ones than these may take hours to count.
  if (girth == 6 && !pruned->removed.empty()) figures.longest_cycle = girth;
  QCLIFT_ASSIGN_OR_RETURN(const Analysis before, Analyze(code, figures));
  output.ShowPruned(before, after, pruned->removed);
  return Answer::kYes;
}

}  // namespace

Command PruneCommand() {
  return {"prune",
          "Raise a code's girth by removing the edges that lie on most of its shortest cycles",
          {{{"FILE", "", "The code, in any format", "", Option::Count::kRequired},
            {"--girth", "G", "Go on until there is no shorter cycle", "6"},
            {"--tries", "K",
             "Information sets for each distance bound; by default a few seconds' worth"},
            {"--time", "DURATION", "Stop after this long"}},
           ConstructionOutput::Options(),
           CodeInputOptions(),
           {SeedOption(), ThreadsOption()}},
          RunPrune};
}

}  // namespace qclift
