#include "worker/runtime/unit_runner.h"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "common/problem/family.h"
#include "common/problem/plans.h"
#include "common/support/clock.h"
#include "common/support/limits.h"
#include "common/support/recent.h"
#include "proto/wire/convert.h"
#include "worker/families/methods.h"
#include "worker/kinds/kinds.h"

#include "proto/wire/known.h"
#include "worker/prover/tree_walk.h"

namespace qclift {
namespace {

absl::Status RunFinder(const Problem& problem, int lift, const v1::FinderUnit& unit,
                       const StopFlag& stop, v1::Report& report) {
  Task task{problem,
            lift,
            unit.seed(),
            {unit.leads().begin(), unit.leads().end()},
            FromWire(unit.objective())};
  QCLIFT_RETURN_IF_ERROR(Validate(task.objective, problem, lift));
  if (unit.has_cost_to_beat()) task.cost_to_beat = unit.cost_to_beat();
  if (unit.has_start()) {
    task.start = FromWire(unit.start());
    task.start->lift = lift;
    QCLIFT_RETURN_IF_ERROR(CheckShape(problem.base, *task.start));
  }
  Budget budget(unit.steps(), stop);
  QCLIFT_ASSIGN_OR_RETURN(const Finding finding,
                          Find(static_cast<Finder>(unit.method()), task, budget));
  if (finding.matrix) *report.add_matrices() = ToWire(*finding.matrix);
  report.mutable_finder()->set_columns(finding.columns);
  report.mutable_finder()->mutable_leads()->Add(finding.leads.begin(), finding.leads.end());
  return absl::OkStatus();
}

absl::StatusOr<AnyTask::Done> RunPiecesOf(const v1::PiecesUnit& unit, const StopFlag& stop) {
  // All threads share a task, and what it has prepared.
  static Recent<std::string, std::unique_ptr<AnyTask>, 8> tasks;
  const auto make = [&]() -> absl::StatusOr<std::unique_ptr<AnyTask>> {
    QCLIFT_ASSIGN_OR_RETURN(const Kind* kind, KindOfTask(AllKinds(), unit.task()));
    return kind->make(unit.task());
  };
  QCLIFT_ASSIGN_OR_RETURN(const auto task,
                          tasks.Get(unit.task().type_url() + unit.task().value(), make));
  return (*task)->RunUnit({unit.first(), unit.count()}, unit.seconds(), stop);
}

v1::PiecesOutcome OutcomeOf(const v1::PiecesUnit& unit, const StopFlag& stop) {
  constexpr size_t kLargestPartial = kMaxMessageBytes - (1 << 20);
  absl::StatusOr<AnyTask::Done> done = RunPiecesOf(unit, stop);
  if (done.ok() && done->pieces > 0 && done->partial->ByteSizeLong() > kLargestPartial) {
    done = absl::ResourceExhaustedError("a piece of it is too large for a worker to send");
  }
  v1::PiecesOutcome outcome;
  outcome.set_error_code(done.status().raw_code());
  outcome.set_error(MessageOf(done.status()));
  if (!done.ok() || done->pieces == 0) return outcome;
  outcome.set_done(done->pieces);
  outcome.set_partial(done->partial->SerializeAsString());
  return outcome;
}

v1::PiecesOutcome RunPieces(const v1::PiecesUnit& unit, LongRuns& runs, const StopFlag& stop) {
  v1::PiecesOutcome paused;
  paused.set_paused(true);
  return runs
      .RunSlice({fmt::format("{} {} {}{}", unit.first(), unit.count(), unit.task().type_url(),
                             unit.task().value()),
                 std::bind_front(OutcomeOf, unit), unit.seconds_to_pause(), unit.was_paused()},
                stop)
      .value_or(paused);
}

}  // namespace

struct UnitRunner::Prover {
  Problem problem;
  int lift;
  TreeWalk walk;
};

UnitRunner::UnitRunner(const StopFlag& stop) : stop_(stop), long_runs_(LongRuns::Shared()) {}
UnitRunner::~UnitRunner() = default;

v1::Report UnitRunner::Run(const v1::Lease& lease) {
  const Clock::time_point start = Clock::now();
  v1::Report report;
  if (const absl::Status status = Dispatch(lease, report); !status.ok()) {
    report.set_failure(MessageOf(status));
  }
  report.set_lease(lease.id());
  report.set_seconds(SecondsSince(start));
  return report;
}

absl::Status UnitRunner::Dispatch(const v1::Lease& lease, v1::Report& report) {
  QCLIFT_RETURN_IF_ERROR(RequireKnown(lease.unit(), "worker"));
  if (lease.unit().has_pieces()) {
    *report.mutable_pieces() = RunPieces(lease.unit().pieces(), *long_runs_, stop_);
    return absl::OkStatus();
  }
  QCLIFT_ASSIGN_OR_RETURN(const Problem problem, FromWire(lease.unit().problem()));
  QCLIFT_RETURN_IF_ERROR(Validate(problem));
  QCLIFT_RETURN_IF_ERROR(ValidateLift(lease.unit().lift()));
  if (lease.unit().lift() > FamilyOf(problem).MostSize(problem)) {
    return PastLimit("the unit is past this worker's size limit");
  }
  if (lease.unit().has_exhaustive()) return RunExhaustive(problem, lease, report);
  if (lease.unit().has_finder()) {
    return RunFinder(problem, lease.unit().lift(), lease.unit().finder(), stop_, report);
  }
  return absl::UnimplementedError("this worker does not know that kind of unit");
}

absl::StatusOr<UnitRunner::Prover*> UnitRunner::ProverFor(const Problem& problem, int lift) {
  for (const auto& prover : provers_) {
    if (prover->lift == lift && prover->problem == problem) {
      return prover.get();
    }
  }

  // A problem's prover moves on to the next N for good, so only other problems' trees are kept.
  constexpr size_t kKept = 3;
  std::erase_if(provers_, [&](const auto& prover) { return prover->problem == problem; });
  if (provers_.size() == kKept) provers_.pop_back();
  QCLIFT_ASSIGN_OR_RETURN(auto tree, MakeTree(problem, lift, stop_));
  provers_.push_front(
      std::make_unique<Prover>(Prover{problem, lift, TreeWalk(std::move(tree), stop_)}));
  return provers_.front().get();
}

absl::Status UnitRunner::RunExhaustive(const Problem& problem, const v1::Lease& lease,
                                       v1::Report& report) {
  const v1::ExhaustiveUnit& unit = lease.unit().exhaustive();
  QCLIFT_ASSIGN_OR_RETURN(const uint64_t tree, TreeSignature(problem));
  if (tree != unit.tree()) {
    return absl::FailedPreconditionError(
        "this build has another search tree than the coordinator's");
  }
  QCLIFT_ASSIGN_OR_RETURN(Prover* const prover, ProverFor(problem, lease.unit().lift()));
  const Path end = FromWire(unit.to());
  QCLIFT_ASSIGN_OR_RETURN(
      const Walked walked,
      prover->walk.Run({FromWire(unit.from()), end}, After(unit.seconds()), unit.solutions(),
                       unit.nodes() > 0 ? unit.nodes() : UINT64_MAX));

  for (const ExponentMatrix& matrix : walked.solutions) *report.add_matrices() = ToWire(matrix);
  v1::ExhaustiveOutcome& outcome = *report.mutable_exhaustive();
  *outcome.mutable_tally() = ToWire(walked.tally);
  if (!walked.rest) return absl::OkStatus();

  std::vector<Path> bounds = prover->walk.Cuts({*walked.rest, end}, unit.pieces());
  bounds.insert(bounds.begin(), *walked.rest);
  bounds.push_back(end);
  // Short units belong to searches that end before anyone would read an estimate.
  constexpr double kShortestToEstimate = 0.04;
  constexpr double kShareForEstimates = 0.01;
  const size_t pieces = bounds.size() - 1;
  Random random(lease.id());
  for (size_t i = 0; i < pieces; ++i) {
    v1::ExhaustiveOutcome::Piece& piece = *outcome.add_rest();
    *piece.mutable_from() = ToWire(bounds[i]);
    if (unit.nodes() > 0 || unit.seconds() < kShortestToEstimate ||
        walked.tally.solutions >= unit.solutions()) {
      continue;
    }
    const double seconds = prover->walk.EstimateSeconds(
        {bounds[i], bounds[i + 1]},
        After(unit.seconds() * kShareForEstimates / static_cast<double>(pieces)), random);
    if (!stop_.raised()) piece.set_estimated_seconds(seconds);
  }
  return absl::OkStatus();
}

}  // namespace qclift
