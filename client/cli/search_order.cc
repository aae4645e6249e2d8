#include "client/cli/search_order.h"

#include <algorithm>
#include <utility>

#include "client/api/prepare.h"
#include "client/cli/job_spec.h"
#include "client/cli/network.h"
#include "client/cli/problem_options.h"
#include "client/cli/rescue.h"
#include "client/cli/start_report.h"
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

// Nothing has been looked up yet, so it claims nothing.
v1::JobUpdate Unprepared(const Problem& problem, const StopFlag& stop) {
  v1::JobUpdate update;
  update.mutable_job()->set_state(stop.raised() ? v1::JOB_STATE_CANCELLED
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

}  // namespace

absl::StatusOr<SearchOrder> ReadSearch(const Arguments& arguments, const StopFlag& stop) {
  const auto start = Clock::now();
  QCLIFT_ASSIGN_OR_RETURN(const double seconds,
                          arguments.Has("--time") ? ParseSeconds(arguments.Text("--time")) : 0);
  const auto seconds_left = [&] {
    return seconds > 0 ? std::max(1e-3, seconds - SecondsSince(start)) : 0;
  };
  QCLIFT_ASSIGN_OR_RETURN(const Sweep sweep, ReadProblems(arguments));
  QCLIFT_ASSIGN_OR_RETURN(const v1::Label label, ReadLabel(arguments, sweep));
  SearchOrder order;
  QCLIFT_ASSIGN_OR_RETURN(order.closure, Closure::Read(arguments));
  if (order.closure && FamilyOf(sweep.problems[0]).HasBlockCodes()) {
    return BadInput("--terminated and --tail-biting say how -o writes a coupled code or taps");
  }
  for (const Problem& problem : sweep.problems) {
    const absl::Status prepared =
        PrepareWithin(problem, seconds_left(), !ReadServer(arguments), stop);
    if (absl::IsDeadlineExceeded(prepared)) {
      return SearchOrder{.unprepared = Unprepared(problem, stop)};
    }
    QCLIFT_RETURN_IF_ERROR(prepared);
    QCLIFT_ASSIGN_OR_RETURN(order.specs.emplace_back(), ReadSpec(arguments, problem, label));
  }
  // Jobs whose limits differ by a trifle would not join each other.
  constexpr double kTrifle = 0.25;
  for (v1::JobSpec& spec : order.specs) {
    if (SecondsSince(start) > kTrifle) spec.set_seconds(seconds_left());
  }
  if (order.specs.size() > 1 && (arguments.Has("--output") || arguments.Has("--largest-a"))) {
    return BadInput("-o and --largest-a are for one base, not a sweep");
  }
  if (arguments.Has("--output")) {
    QCLIFT_ASSIGN_OR_RETURN(order.output, CodeOutput::To(arguments.Text("--output"), arguments));
  }
  QCLIFT_ASSIGN_OR_RETURN(order.largest_b, ReadLargestA(arguments, order.specs[0]));
  return order;
}

absl::StatusOr<SearchOutcome> Search(Session& session, const SearchOrder& order) {
  SearchOutcome outcome;
  if (order.unprepared) {
    outcome.updates = {*order.unprepared};
  } else if (order.largest_b) {
    QCLIFT_ASSIGN_OR_RETURN(outcome.largest,
                            FindLargestRange(session, order.specs[0], *order.largest_b));
    outcome.updates = {outcome.largest->update};
  } else {
    QCLIFT_ASSIGN_OR_RETURN(outcome.updates, session.Search(order.specs));
  }
  return outcome;
}

absl::StatusOr<std::string> SearchJson(const SearchOutcome& outcome, const Arguments& arguments,
                                       const StopFlag& stop) {
  if (outcome.largest) return LargestRangeJson(*outcome.largest);
  const v1::JobUpdate& update = outcome.updates[0];
  if (HasBeforeAndAfter(update)) return BeforeAndAfterJson(update, arguments, stop);
  return OutcomeJson(update);
}

absl::StatusOr<Answer> WriteFound(const SearchOrder& order, const SearchOutcome& outcome) {
  const v1::JobUpdate& first = outcome.updates[0];
  // What the store knows besides must not take the place of the start.
  const v1::Job& job = first.job();
  if (job.spec().has_start() && !job.spec().has_objective() && job.state() != v1::JOB_STATE_DONE) {
    Remark("no solution was reached from the start");
    return Answer::kNoOrUnknown;
  }
  const auto has_matrix = [](const v1::JobUpdate& update) { return update.result().has_matrix(); };
  if (!std::ranges::all_of(outcome.updates, has_matrix)) return Answer::kNoOrUnknown;
  if (order.output) {
    QCLIFT_RETURN_IF_ERROR(WriteResult(first.result(), order.closure, *order.output));
  }
  return Answer::kYes;
}

}  // namespace qclift
