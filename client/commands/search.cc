#include <algorithm>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "client/api/largest_range.h"
#include "client/cli/code_files.h"
#include "client/cli/family_options.h"
#include "client/cli/interrupt.h"
#include "client/cli/job_spec.h"
#include "client/cli/network.h"
#include "client/cli/place.h"
#include "client/cli/rescue.h"
#include "client/cli/start_report.h"
#include "client/commands/commands.h"
#include "client/output/results.h"
#include "client/output/terminal.h"
#include "common/code/column_list.h"
#include "common/problem/family.h"
#include "common/support/clock.h"
#include "proto/wire/convert.h"
#include "server/display/results.h"

namespace qclift {
namespace {

absl::StatusOr<std::optional<int>> ReadLargestA(const Arguments& arguments,
                                                const v1::JobSpec& spec) {
  if (!arguments.Has("--largest-a")) return std::nullopt;
  if (arguments.Has("--doubly-orthogonal")) return BadInput("--largest-a needs a base");
  if (spec.least_lift() == 0 || spec.least_lift() != spec.most_lift()) {
    return BadInput("--largest-a works at one N; give it with --lift, or --memory");
  }
  if (arguments.Has("--detach") || spec.all() || spec.has_objective()) {
    return BadInput("--largest-a does not go with --detach, --all or --minimize");
  }
  return arguments.SmallInteger("--largest-a", 0, 1000);
}

absl::StatusOr<Updates> SearchAndPresent(const Arguments& arguments,
                                         const std::vector<v1::JobSpec>& specs,
                                         const MpiWorkers* mpi) {
  QCLIFT_ASSIGN_OR_RETURN(const std::optional<int> b, ReadLargestA(arguments, specs[0]));
  QCLIFT_ASSIGN_OR_RETURN(Session session, OpenSession(arguments, mpi, StoreUse::kAlways));
  RemarkOnThreads(arguments);
  const bool json = arguments.Has("--json");
  if (!b) {
    QCLIFT_ASSIGN_OR_RETURN(
        Updates updates, arguments.Has("--detach") ? session.Submit(specs) : session.Search(specs));
    if (updates.size() > 1) {
      (json ? PrintSweepJson : PrintSweep)(updates);
    } else if (HasBeforeAndAfter(updates[0])) {
      QCLIFT_RETURN_IF_ERROR(PresentBeforeAndAfter(updates[0], arguments));
    } else {
      PresentJob(updates[0], arguments);
    }
    return updates;
  }
  const auto prepare = [](const Problem& problem, double seconds) {
    return PrepareWithin(problem, seconds, true);
  };
  const auto search = [&](const v1::JobSpec& step) -> absl::StatusOr<v1::JobUpdate> {
    QCLIFT_ASSIGN_OR_RETURN(const Updates updates, session.Search({step}));
    return updates[0];
  };
  QCLIFT_ASSIGN_OR_RETURN(const LargestRange largest,
                          FindLargestRange(specs[0], *b, prepare, search));
  (json ? PrintLargestRangeJson : PrintLargestRange)(largest);
  return Updates{largest.update};
}

// Nothing has been looked up yet, so it claims nothing.
v1::JobUpdate Unprepared(const Problem& problem) {
  v1::JobUpdate update;
  update.mutable_job()->set_state(CatchInterrupts().raised() ? v1::JOB_STATE_CANCELLED
                                                             : v1::JOB_STATE_TIMED_OUT);
  update.mutable_job()->set_note("the target's structures were still being worked out");
  *update.mutable_result()->mutable_problem() = ToWire(problem);
  update.mutable_result()->set_lower_bound(1);
  return update;
}

absl::StatusOr<v1::Label> ReadLabel(const Arguments& arguments, const Sweep& sweep) {
  std::vector<bool> punctured = sweep.punctured;
  if (arguments.Has("--puncture")) {
    if (sweep.problems.size() > 1) return BadInput("--puncture is for one base, not a sweep");
    const auto named =
        ParseColumnList(arguments.Text("--puncture"), sweep.problems[0].base.columns);
    QCLIFT_RETURN_IF_ERROR(Within("--puncture", named.status()));
    punctured = *named;
    if (std::ranges::count(punctured, false) == 0) {
      return BadInput("--puncture leaves no bit to send");
    }
    if (std::ranges::count(punctured, true) == 0) punctured.clear();
  }
  v1::Label label;
  label.set_name(sweep.name);
  if (!sweep.problems[0].base.is_full() && arguments.Has("--base") &&
      arguments.Text("--base") != "-") {
    label.set_file(NameOfFile(arguments.Text("--base")));
  }
  label.mutable_punctured()->Add(punctured.begin(), punctured.end());
  return label;
}

absl::Status WriteResult(const v1::Result& result, const std::optional<Closure>& closure,
                         const CodeOutput& output) {
  Code code = CodeOf(result);
  if (FamilyOf(ProblemToShow(result.problem())).HasBlockCodes()) {
    return RescueUnless(output.Write(code), code);
  }
  const int safe = code.lift;
  if (closure) {
    QCLIFT_ASSIGN_OR_RETURN(code, closure->Of(code));
  }
  if (!closure) {
    Remark(
        fmt::format("the code is written tail-biting, with N = {}; --terminated L and "
                    "--tail-biting L choose a length",
                    safe));
  } else if (closure->is_tail_biting && closure->times < safe) {
    Remark(
        fmt::format("a ring shorter than {} may close cycles that the coupled code lacks; `qclift "
                    "verify` tells",
                    safe));
  }
  return RescueUnless(output.Write(code), code);
}

absl::StatusOr<Answer> RunSearch(const Arguments& arguments, const MpiWorkers* mpi) {
  const auto start = Clock::now();
  QCLIFT_ASSIGN_OR_RETURN(const double seconds,
                          arguments.Has("--time") ? ParseSeconds(arguments.Text("--time")) : 0);
  const auto seconds_left = [&] {
    return seconds > 0 ? std::max(1e-3, seconds - SecondsSince(start)) : 0;
  };
  QCLIFT_ASSIGN_OR_RETURN(const Sweep sweep, ReadProblems(arguments));
  QCLIFT_ASSIGN_OR_RETURN(const v1::Label label, ReadLabel(arguments, sweep));
  QCLIFT_ASSIGN_OR_RETURN(const std::optional<Closure> closure, Closure::Read(arguments));
  if (closure && FamilyOf(sweep.problems[0]).HasBlockCodes()) {
    return BadInput("--terminated and --tail-biting say how -o writes a coupled code or taps");
  }
  std::vector<v1::JobSpec> specs;
  for (const Problem& problem : sweep.problems) {
    const absl::Status prepared = PrepareWithin(problem, seconds_left(), !ReadServer(arguments));
    if (absl::IsDeadlineExceeded(prepared)) return PresentJob(Unprepared(problem), arguments);
    QCLIFT_RETURN_IF_ERROR(prepared);
    QCLIFT_ASSIGN_OR_RETURN(specs.emplace_back(), ReadSpec(arguments, problem, label));
  }
  // Jobs whose limits differ by a trifle would not join each other.
  constexpr double kTrifle = 0.25;
  for (v1::JobSpec& spec : specs) {
    if (SecondsSince(start) > kTrifle) spec.set_seconds(seconds_left());
  }
  if (specs.size() > 1 && (arguments.Has("--output") || arguments.Has("--largest-a"))) {
    return BadInput("-o and --largest-a are for one base, not a sweep");
  }
  std::optional<CodeOutput> output;
  if (arguments.Has("--output")) {
    QCLIFT_ASSIGN_OR_RETURN(output, CodeOutput::To(arguments.Text("--output"), arguments));
  }
  QCLIFT_ASSIGN_OR_RETURN(const Updates updates, SearchAndPresent(arguments, specs, mpi));
  const bool found = std::ranges::all_of(
      updates, [](const v1::JobUpdate& update) { return update.result().has_matrix(); });
  // What the store knows besides must not take the place of the start.
  const v1::Job& job = updates[0].job();
  if (job.spec().has_start() && !job.spec().has_objective() && job.state() != v1::JOB_STATE_DONE &&
      !arguments.Has("--detach")) {
    Remark("no solution was reached from the start");
    return Answer::kNoOrUnknown;
  }
  if (output && found) {
    QCLIFT_RETURN_IF_ERROR(WriteResult(updates[0].result(), closure, *output));
  }
  return found || arguments.Has("--detach") ? Answer::kYes : Answer::kNoOrUnknown;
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
