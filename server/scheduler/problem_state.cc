#include "server/scheduler/problem_state.h"

#include <algorithm>
#include <utility>

#include "proto/wire/convert.h"

namespace qclift {

namespace {

absl::StatusOr<Ledger::Walk> WalkOf(const v1::Report& report, WorkerTag worker) {
  const v1::ExhaustiveOutcome& outcome = report.exhaustive();
  if (!report.has_exhaustive() ||
      std::cmp_not_equal(outcome.tally().solutions(), report.matrices_size())) {
    return BadInput("the report is not of an exhaustive unit with all its matrices");
  }
  Ledger::Walk walk{worker, FromWire(outcome.tally()), report.seconds()};
  for (const v1::ExhaustiveOutcome::Piece& piece : outcome.rest()) {
    walk.rest.push_back({FromWire(piece.from())});
    // The ledger keeps a running sum of estimates, in which a huge one would drown the others.
    constexpr double kLongestEstimate = 1e14;
    if (piece.has_estimated_seconds() && piece.estimated_seconds() >= 0) {
      walk.rest.back().estimate = std::min(kLongestEstimate, piece.estimated_seconds());
    }
  }
  return walk;
}

}  // namespace

int SizeOf(const v1::Unit& unit, const v1::Report& report) {
  const bool found = unit.has_finder() && !report.has_failure() && !report.matrices().empty();
  return found ? report.matrices(0).lift() : unit.lift();
}

ProblemState::ProblemState(Verdicts verdicts, uint64_t tree, std::map<int, Ledger> ledgers)
    : verdicts_(std::move(verdicts)),
      key_(verdicts_.identity().Key()),
      wire_problem_(ToWire(verdicts_.identity().problem)),
      tree_(tree),
      ledgers_(std::move(ledgers)) {}

const Ledger* ProblemState::LedgerAt(int lift) const {
  const auto found = ledgers_.find(lift);
  return found == ledgers_.end() ? nullptr : &found->second;
}

v1::Unit ProblemState::BlankUnit(int lift) const {
  v1::Unit unit;
  *unit.mutable_problem() = wire_problem_;
  unit.set_lift(lift);
  return unit;
}

std::optional<v1::Unit> ProblemState::LendExhaustive(int lift, bool all,
                                                     const RequestingWorker& worker,
                                                     Changes& changes) {
  const auto [at, fresh] = ledgers_.try_emplace(lift);
  Ledger& ledger = at->second;
  if (fresh) {
    changes.emplace_back(LedgerDrop{{key_, lift}});  // Of another version, if there is one.
    verdicts_.RecordAt(lift).set_tree(tree_);
    SaveLedger(lift, changes);
  }
  const std::optional<Ledger::Loan> loan = ledger.Lend(worker.tag, worker.alone);
  if (!loan) return std::nullopt;

  v1::Unit unit = BlankUnit(lift);
  v1::ExhaustiveUnit& exhaustive = *unit.mutable_exhaustive();
  *exhaustive.mutable_from() = ToWire(loan->stretch.from);
  *exhaustive.mutable_to() = ToWire(loan->stretch.to);
  exhaustive.set_tree(tree_);
  constexpr int kMatricesInOneReport = 200;
  exhaustive.set_solutions(all ? kMatricesInOneReport : 1);

  const int threads = worker.threads;
  // A thread that finds nothing waiting is idle until another's unit ends. So a few stretches are
  // kept in reserve, and units stay short beside the time that the search has taken so far.
  constexpr int kMostPieces = 8;
  exhaustive.set_pieces(std::clamp((2 * threads) - 1 - ledger.waiting(), 1, kMostPieces));
  constexpr double kUnitsSoFar = 16;
  const double longest = LongestUnitSeconds(threads);
  // Also at its start: a swamped coordinator gets little work done, and so units would stay short.
  const double shortest = std::clamp(ledger.lent() / kReportsASecond / 2, 0.002, longest);
  // Towards the end they shrink again, so that all threads finish together.
  const double scale = std::min(
      ledger.seconds(), (4 * ledger.SecondsLeft().value_or(INFINITY)) + (ledger.seconds() / 8));
  exhaustive.set_seconds(std::clamp(scale / threads / kUnitsSoFar, shortest, longest));
  if (loan->repeats) {
    // The walk that it tests may be false, so neither its nodes nor its time can bound this one
    // alone.
    constexpr double kLeeway = 20;
    exhaustive.set_nodes(loan->repeats->tally.nodes);
    exhaustive.set_seconds(kLeeway * longest);
    exhaustive.set_solutions(kMatricesInOneReport + 1);
  }
  return unit;
}

absl::StatusOr<std::vector<WorkerTag>> ProblemState::Settle(const v1::Unit& unit,
                                                            const v1::Report& report,
                                                            WorkerTag worker, bool doubt,
                                                            Changes& changes) {
  const int lift = SizeOf(unit, report);
  std::vector<WorkerTag> wrong;
  if (unit.has_exhaustive()) {
    QCLIFT_ASSIGN_OR_RETURN(const Ledger::Walk walk, WalkOf(report, worker));
    QCLIFT_ASSIGN_OR_RETURN(
        wrong, ledgers_.at(lift).Settle(FromWire(unit.exhaustive().from()), walk, doubt));
    for (const v1::Matrix& matrix : report.matrices()) {
      changes.emplace_back(ClassFound{{key_, lift}, FromWire(matrix)});
    }
    SaveLedger(lift, changes);
  }
  if (report.matrices().empty()) return wrong;
  v1::LiftRecord& record = verdicts_.RecordAt(lift);
  const bool better =
      report.finder().has_optimum() && KeepIfBetter(report.finder().optimum(), record);
  if (record.has_matrix() && !better) return wrong;
  if (!record.has_matrix()) *record.mutable_matrix() = report.matrices(0);
  changes.emplace_back(LiftChange{{key_, lift}, record});
  return wrong;
}

void ProblemState::Return(const v1::Unit& unit) {
  if (unit.has_exhaustive()) ledgers_.at(unit.lift()).Return(FromWire(unit.exhaustive().from()));
}

void ProblemState::SaveLedger(int lift, Changes& changes) {
  Ledger& ledger = ledgers_.at(lift);
  for (const Path& from : ledger.TakeChanged()) {
    EntryChange change{{key_, lift}, from};
    const auto entry = ledger.entries().find(from);
    if (entry != ledger.entries().end()) change.entry = entry->second;
    changes.emplace_back(std::move(change));
  }
  v1::LiftRecord& record = verdicts_.RecordAt(lift);
  record.set_engine_version(kEngineVersion);
  record.set_closed(ledger.closed());
  record.set_claimed(false);
  record.clear_auditors();
  record.clear_promoted();
  record.set_replayed_nodes(ledger.replayed_nodes());
  *record.mutable_tally() = ToWire(ledger.tally());
  record.set_seconds(ledger.seconds());
  changes.emplace_back(LiftChange{{key_, lift}, record});
  if (ledger.closed()) ledgers_.erase(lift);
}

}  // namespace qclift
