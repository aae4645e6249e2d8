// The coordinator's side of queries, exports, imports and audits.

#include <algorithm>
#include <iterator>
#include <vector>

#include "common/support/machine.h"
#include "proto/wire/convert.h"
#include "proto/wire/known.h"
#include "server/service/admission.h"
#include "server/service/coordinator.h"

namespace qclift {

absl::StatusOr<v1::QueryResponse> Coordinator::QueryUnless(const v1::QueryRequest& request,
                                                           const HasLeft& has_left) const {
  QCLIFT_RETURN_IF_ERROR(RequireKnown(request, "coordinator"));
  const auto is_over = [&] { return draining_.raised() || (has_left && has_left()); };
  return RunQuery(store_, request, is_over);
}

absl::StatusOr<v1::JobUpdate> Coordinator::Outcome(uint64_t job) const {
  QCLIFT_ASSIGN_OR_RETURN(const v1::JobRecord record, store_.Job(job));
  v1::JobUpdate update;
  *update.mutable_job() = WithoutCode(record.job());
  if (record.has_answer()) *update.mutable_answer() = record.answer();
  QCLIFT_ASSIGN_OR_RETURN(*update.mutable_result(),
                          LookUpResult(store_, record, v1::QueryRequest::CLASSES_COUNTED));
  return update;
}

absl::Status Coordinator::Export(const v1::ExportRequest& request, const CellTaker& take) {
  QCLIFT_RETURN_IF_ERROR(RequireKnown(request, "coordinator"));
  // A second opening sees one moment, so each ledger is whole, and it holds up no report.
  QCLIFT_ASSIGN_OR_RETURN(const Store snapshot, Store::OpenToRead(store_.directory()));
  return ExportCells(snapshot, request, take);
}

absl::Status Coordinator::RecordAudit(const v1::AuditOutcome& outcome) {
  QCLIFT_RETURN_IF_ERROR(RequireKnown(outcome, "coordinator"));
  QCLIFT_ASSIGN_OR_RETURN(const Identity identity, IdentityOf(outcome.problem()));
  const MutexLock lock(mutex_);
  QCLIFT_RETURN_IF_ERROR(health_);
  for (const std::string& machine : outcome.machines()) {
    if (outcome.passed() && machine != ThisMachine()) {
      QCLIFT_RETURN_IF_ERROR(bans_.CheckMachine(machine));
    }
  }
  QCLIFT_ASSIGN_OR_RETURN(const bool changes_verdict, qclift::RecordAudit(store_, outcome));
  // What a withdrawn verdict implied is known only to the running searches.
  if (changes_verdict && !outcome.passed()) return Reload();
  QCLIFT_ASSIGN_OR_RETURN(const LiftRecords records,
                          store_.Lifts(identity.Key(), {outcome.lift(), outcome.lift()}));
  for (const auto& [lift, record] : records) {
    if (record.closed()) scheduler_.Learn(identity, lift, record);
  }
  return absl::OkStatus();
}

absl::Status Coordinator::ExportHistory(const HistoryTaker& take) const {
  return qclift::ExportHistory(store_, take);
}

absl::StatusOr<v1::ImportResponse> Coordinator::Import(v1::ImportRequest request) {
  QCLIFT_RETURN_IF_ERROR(RequireKnown(request, "coordinator"));
  std::vector<Identity> identities;
  for (v1::Cell& cell : *request.mutable_cells()) {
    QCLIFT_ASSIGN_OR_RETURN(identities.emplace_back(), IdentityOf(cell.problem()));
    QCLIFT_RETURN_IF_ERROR(AdmitCell(identities.back().problem, cell, draining_));
  }
  QCLIFT_ASSIGN_OR_RETURN(const auto history, AdmitHistory(request, draining_));
  const MutexLock lock(mutex_);
  QCLIFT_RETURN_IF_ERROR(health_);
  QCLIFT_ASSIGN_OR_RETURN(Imported imported, MergeCells(store_, request, identities));
  uint64_t last_job = last_job_;
  QCLIFT_ASSIGN_OR_RETURN(Changes changes,
                          MergeHistory(store_, history, last_job, imported.counts));
  // The cells come last, since their ledgers need the problem as they spell it.
  std::ranges::move(imported.changes, std::back_inserter(changes));
  QCLIFT_RETURN_IF_ERROR(store_.Apply(changes));
  last_job_ = last_job;
  for (const auto& [identity, lift, record] : imported.changed) {
    scheduler_.Learn(identity, lift, record);
  }
  DoubtWhatIsContradicted(imported.solved);
  health_.Update(store_.Sync());
  QCLIFT_RETURN_IF_ERROR(health_);
  return imported.counts;
}

void Coordinator::DoubtWhatIsContradicted(const std::vector<Solved>& solved) {
  const absl::StatusOr<bool> contradicts = DoubtContradicted(store_, solved);
  health_.Update(contradicts.value_or(false) ? Reload() : contradicts.status());
}

}  // namespace qclift
