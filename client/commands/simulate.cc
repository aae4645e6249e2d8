#include <vector>

#include "client/api/simulate.h"
#include "client/cli/code_files.h"
#include "client/cli/decoding_orders.h"
#include "client/cli/experiments.h"
#include "client/cli/interrupt.h"
#include "client/cli/network.h"
#include "client/cli/place.h"
#include "client/commands/commands.h"
#include "client/output/curves.h"
#include "client/output/json.h"

namespace qclift {
namespace {

absl::StatusOr<Answer> PresentCurves(const std::vector<Curve>& curves, const Arguments& arguments) {
  if (arguments.Has("--json")) {
    PrintJson(CurvesJson(curves));
  } else {
    (arguments.Has("--csv") ? PrintCurvesCsv : PrintCurves)(curves);
  }
  QCLIFT_ASSIGN_OR_RETURN(const Answer answer, DrawCurves(curves, arguments));
  // Ctrl-C is the usual end of a simulation.
  return CatchInterrupts().raised() ? Answer::kYes : answer;
}

absl::StatusOr<Answer> RunSimulate(const Arguments& arguments, const MpiWorkers* mpi) {
  QCLIFT_ASSIGN_OR_RETURN(const SimulationRequest request, ReadSimulation(arguments));
  QCLIFT_ASSIGN_OR_RETURN(Session session, OpenSession(arguments, mpi, StoreUse::kIfNamed));
  RemarkOnThreads(arguments);
  if (arguments.Has("--detach")) return PresentJobs(SubmitSimulation(session, request), arguments);
  QCLIFT_ASSIGN_OR_RETURN(const std::vector<Curve> curves,
                          SimulateAndAdvise(session, request, arguments));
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
