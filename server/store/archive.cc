#include "server/store/archive.h"

#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "common/problem/family.h"
#include "common/support/log.h"
#include "proto/wire/convert.h"
#include "server/store/related_problems.h"

namespace qclift {
namespace {

void TakeClaim(const v1::Cell& imported, const Cell& cell, v1::LiftRecord& record,
               Changes& changes) {
  const v1::LiftRecord& theirs = imported.record();
  record.set_engine_version(theirs.engine_version());
  record.set_tree(theirs.tree());
  record.set_closed(true);
  record.set_claimed(true);
  *record.mutable_tally() = theirs.tally();
  record.set_seconds(theirs.seconds());
  for (const v1::Cell::Stretch& stretch : imported.ledger()) {
    const Ledger::Entry entry = FromWire(stretch.entry());
    changes.emplace_back(
        EntryChange{cell, FromWire(stretch.from()),
                    Ledger::Entry{entry.to, entry.closed, entry.tally, entry.seconds}});
  }
}

// Returns whether the record has changed.
bool Merge(const v1::Cell& imported, const Cell& cell, v1::LiftRecord& record, Changes& changes,
           v1::ImportResponse& counts) {
  const v1::LiftRecord& theirs = imported.record();
  bool changed = false;
  if (theirs.has_matrix() && !record.has_matrix()) {
    *record.mutable_matrix() = theirs.matrix();
    counts.set_matrices(counts.matrices() + 1);
    changed = true;
  }
  for (const v1::Optimum& optimum : theirs.optima()) {
    changed = KeepIfBetter(optimum, record) || changed;
  }
  if (theirs.closed() && record.engine_version() == 0 && !record.closed()) {
    TakeClaim(imported, cell, record, changes);
    counts.set_claims(counts.claims() + 1);
    changed = true;
  }
  // The claim may have come with an earlier part of its classes.
  if (record.claimed() && FromWire(record.tally()) == FromWire(theirs.tally())) {
    for (const v1::Matrix& matrix : imported.classes()) {
      changes.emplace_back(ClassFound{cell, FromWire(matrix)});
    }
  }
  return changed;
}

absl::Status WithdrawRefutations(Store& store, const Solved& solved) {
  QCLIFT_ASSIGN_OR_RETURN(const std::vector<Identity> problems, store.Problems());
  const Family& family = FamilyOf(solved.identity.problem);
  const LiftRange served{solved.lift, family.LastSizeServed(solved.lift)};
  Changes changes;
  for (const Identity& other : problems) {
    if (!Implies(solved.identity, other)) continue;
    QCLIFT_ASSIGN_OR_RETURN(LiftRecords records, store.Lifts(other.Key(), served));
    for (auto& [lift, record] : records) {
      if (!ClosesAsImpossible(record)) continue;
      LogError(
          "a matrix contradicts the refutation of {} at {}, which is withdrawn. A worker or the "
          "prover is faulty: audit the results that matter",
          other.problem.Describe(), family.DescribeSizes(lift, lift));
      record.set_claimed(true);
      changes.emplace_back(LiftChange{{other.Key(), lift}, record});
    }
  }
  return changes.empty() ? absl::OkStatus() : store.Withdraw(changes);
}

absl::Status AddClosers(const Store& store, const Identity& identity, v1::Cell& cell) {
  QCLIFT_ASSIGN_OR_RETURN(const auto closers, store.Closers({identity.Key(), cell.lift()}));
  for (v1::Cell::Stretch& stretch : *cell.mutable_ledger()) {
    const Ledger::Entry entry = FromWire(stretch.entry());
    std::set<std::string> machines;
    for (const auto& [tag, machine] : closers) {
      if (entry.MayBeFrom(tag)) machines.insert(machine);
    }
    stretch.mutable_closers()->Add(machines.begin(), machines.end());
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<v1::Cell> ReadCell(const Store& store, const Identity& identity, int lift,
                                  const v1::LiftRecord& record) {
  v1::Cell cell;
  *cell.mutable_problem() = ToWire(identity.problem);
  cell.set_lift(lift);
  *cell.mutable_record() = record;
  QCLIFT_ASSIGN_OR_RETURN(const Ledger::Entries entries,
                          store.LedgerEntries({identity.Key(), lift}));
  for (const auto& [from, entry] : entries) {
    v1::Cell::Stretch& stretch = *cell.add_ledger();
    *stretch.mutable_from() = ToWire(from);
    *stretch.mutable_entry() = ToWire(entry);
  }
  QCLIFT_RETURN_IF_ERROR(store.ForEachClass({identity.Key(), lift}, [&](v1::Matrix& matrix) {
    *cell.add_classes() = std::move(matrix);
  }));
  return cell;
}

absl::Status ExportCells(const Store& store, const v1::ExportRequest& request,
                         const CellTaker& take) {
  std::string key;
  if (request.has_problem()) {
    QCLIFT_ASSIGN_OR_RETURN(const Identity identity, IdentityOf(request.problem()));
    key = identity.Key();
  }
  QCLIFT_ASSIGN_OR_RETURN(const std::vector<Identity> problems, store.Problems(key));
  for (const Identity& identity : problems) {
    if (!key.empty() && key != identity.Key()) continue;
    QCLIFT_ASSIGN_OR_RETURN(LiftRecords records, store.Lifts(identity.Key()));
    for (auto& [lift, record] : records) {
      QCLIFT_ASSIGN_OR_RETURN(v1::Cell cell, ReadCell(store, identity, lift, record));
      if (request.with_closers()) QCLIFT_RETURN_IF_ERROR(AddClosers(store, identity, cell));
      QCLIFT_RETURN_IF_ERROR(take(cell));
    }
  }
  return absl::OkStatus();
}

absl::StatusOr<Imported> MergeCells(const Store& store, const v1::ImportRequest& request,
                                    const std::vector<Identity>& identities) {
  Imported imported;
  Changes& changes = imported.changes;
  std::map<std::string, LiftRecords> known;
  for (int i = 0; i < request.cells_size(); ++i) {
    const Identity& identity = identities[i];
    const Cell cell{identity.Key(), request.cells(i).lift()};
    if (!known.contains(cell.problem)) {
      QCLIFT_ASSIGN_OR_RETURN(const std::optional<Identity> stored,
                              store.StoredProblem(cell.problem));
      if (!stored) changes.emplace_back(identity);
      QCLIFT_ASSIGN_OR_RETURN(known[cell.problem], store.Lifts(cell.problem));
    }
    v1::LiftRecord& record = known[cell.problem][cell.lift];
    const bool had_matrix = record.has_matrix();
    if (!Merge(request.cells(i), cell, record, changes, imported.counts)) continue;
    changes.emplace_back(LiftChange{cell, record});
    imported.changed.push_back({identity, cell.lift, record});
    if (record.has_matrix() && !had_matrix) imported.solved.push_back({identity, cell.lift});
  }
  return imported;
}

absl::StatusOr<bool> DoubtContradicted(Store& store, const std::vector<Solved>& solved) {
  RelatedProblems related(store, solved.size() > 1);
  bool found = false;
  for (const Solved& one : solved) {
    QCLIFT_ASSIGN_OR_RETURN(const bool contradicts, related.IsRefuted(one.identity, one.lift));
    if (contradicts) QCLIFT_RETURN_IF_ERROR(WithdrawRefutations(store, one));
    found = found || contradicts;
  }
  return found;
}

absl::StatusOr<bool> RecordAudit(Store& store, const v1::AuditOutcome& outcome) {
  QCLIFT_ASSIGN_OR_RETURN(const Identity identity, IdentityOf(outcome.problem()));
  QCLIFT_ASSIGN_OR_RETURN(LiftRecords records, store.Lifts(identity.Key()));
  v1::LiftRecord& record = records[outcome.lift()];
  // The store was not locked during the audit.
  if (!record.closed() || FromWire(record.tally()) != FromWire(outcome.tally())) {
    return absl::FailedPreconditionError("the ledger has changed meanwhile");
  }
  const bool changes_verdict = record.claimed() == outcome.passed();
  record.set_claimed(!outcome.passed());
  record.set_replayed_nodes(outcome.passed() ? record.tally().nodes() : 0);
  if (changes_verdict) {
    record.set_promoted(outcome.passed());
    record.clear_auditors();
  }
  for (const std::string& machine : outcome.machines()) {
    if (outcome.passed() && std::ranges::count(record.auditors(), machine) == 0) {
      record.add_auditors(machine);
    }
  }
  const Changes changes = {LiftChange{{identity.Key(), outcome.lift()}, record}};
  QCLIFT_RETURN_IF_ERROR(outcome.passed() ? store.Apply(changes) : store.Withdraw(changes));
  QCLIFT_RETURN_IF_ERROR(store.Sync());
  return changes_verdict;
}

}  // namespace qclift
