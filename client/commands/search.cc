#include "client/cli/code_files.h"
#include "client/cli/family_options.h"
#include "client/cli/interrupt.h"
#include "client/cli/job_spec.h"
#include "client/cli/place.h"
#include "client/cli/search_order.h"
#include "client/cli/start_report.h"
#include "client/commands/commands.h"
#include "client/output/results.h"
#include "client/output/terminal.h"

namespace qclift {
namespace {

absl::Status PresentSearch(const SearchOutcome& outcome, const Arguments& arguments) {
  const v1::JobUpdate& update = outcome.updates[0];
  if (outcome.updates.size() > 1) return PresentJobs(outcome.updates, arguments).status();
  if (arguments.Has("--json")) {
    QCLIFT_ASSIGN_OR_RETURN(const std::string json,
                            SearchJson(outcome, arguments, CatchInterrupts()));
    PrintText(json + "\n");
  } else if (outcome.largest) {
    PrintLargestRange(*outcome.largest);
  } else if (HasBeforeAndAfter(update)) {
    return PrintBeforeAndAfter(update, arguments, CatchInterrupts());
  } else {
    PrintOutcome(update);
  }
  return absl::OkStatus();
}

absl::StatusOr<Answer> RunSearch(const Arguments& arguments, const MpiWorkers* mpi) {
  QCLIFT_ASSIGN_OR_RETURN(const SearchOrder order, ReadSearch(arguments, CatchInterrupts()));
  QCLIFT_ASSIGN_OR_RETURN(Session session, OpenSession(arguments, mpi, StoreUse::kAlways));
  RemarkOnThreads(arguments);
  if (arguments.Has("--detach") && !order.unprepared) {
    QCLIFT_ASSIGN_OR_RETURN(const Updates updates, session.Submit(order.specs));
    QCLIFT_RETURN_IF_ERROR(PresentSearch({updates}, arguments));
    return Answer::kYes;
  }
  QCLIFT_ASSIGN_OR_RETURN(const SearchOutcome outcome, Search(session, order));
  QCLIFT_RETURN_IF_ERROR(PresentSearch(outcome, arguments));
  return WriteFound(order, outcome);
}

}  // namespace

Command SearchCommand(const MpiWorkers* mpi) {
  return {
      "search",
      "Find the least lifting degree N of a problem, and prove it least",
      {ProblemOptions(),
       JobOptions(),
       {{"--largest-a", "B", "At one N, find the largest a whose range (a,B) can be avoided"},
        ThreadsOption(),
        Option{"-o,--output", "FILE", "Write the matrix to this file"}.Updating("--start").NotWith(
            {"--detach"}),
        {"--puncture", "LIST", "The columns of the base that are not sent, counted from 1"},
        FormatOption().With({"--output"})},
       EachWith({"--output"}, Closure::Options()),
       LongWorkOptions(mpi),
       PlaceOptions()},
      [mpi](const Arguments& arguments) { return RunSearch(arguments, mpi); }};
}

}  // namespace qclift
