// The job behind `audit`: it checks all that one problem's result rests on, also in other problems'
// records, and has the store record what it finds.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <string>

#include "common/problem/checker.h"
#include "common/problem/family.h"
#include "common/problem/identity.h"
#include "proto/wire/convert.h"
#include "proto/work/kind.h"
#include "worker/proofs/cell_audit.h"

namespace qclift {
namespace {

using LiftAudit = v1::AuditAnswer::Lift;

LiftAudit Failed(const std::string& why) {
  LiftAudit audit;
  audit.set_failure(why);
  return audit;
}

class Auditor {
 public:
  Auditor(const v1::AuditJob& job, Records& records, Director& director)
      : job_(job), records_(records), director_(director) {}

  absl::StatusOr<const std::map<int, v1::Cell>*> CellsOf(const Problem& problem) {
    const auto [at, fresh] = cells_.try_emplace(problem.Describe());
    v1::ExportRequest request;
    *request.mutable_problem() = ToWire(problem);
    request.set_with_closers(true);
    const auto take = [&cells = at->second](const v1::Cell& cell) {
      cells[cell.lift()] = cell;
      return absl::OkStatus();
    };
    if (fresh) QCLIFT_RETURN_IF_ERROR(records_.Export(request, take));
    return &at->second;
  }

  absl::StatusOr<LiftAudit> Audit(const Problem& problem, int lift) {
    QCLIFT_ASSIGN_OR_RETURN(const auto* cells, CellsOf(problem));
    if (!cells->contains(lift)) return Failed("its ledger is not in the store");
    const v1::Cell& cell = cells->at(lift);
    QCLIFT_ASSIGN_OR_RETURN(LiftAudit audit, AuditCell(cell, job_, director_));
    // A part or a sample promotes nothing.
    const bool is_partial = job_.parts() > 1 || (job_.sample() > 0 && job_.sample() < 1);
    if (audit.failure().empty() && is_partial) return audit;
    v1::AuditOutcome outcome;
    *outcome.mutable_problem() = cell.problem();
    outcome.set_lift(lift);
    *outcome.mutable_tally() = cell.record().tally();
    outcome.set_passed(audit.failure().empty());
    *outcome.mutable_machines() = audit.machines();
    // A store that is in use takes seconds to refuse, so it is asked once.
    if (!absl::IsAborted(refusal_)) refusal_ = records_.RecordAudit(outcome);
    audit.set_unrecorded(MessageOf(refusal_));
    return audit;
  }

 private:
  const v1::AuditJob& job_;
  Records& records_;
  Director& director_;
  absl::Status refusal_;
  std::map<std::string, std::map<int, v1::Cell>> cells_;
};

absl::Status CheckMatrix(const Problem& problem, const ExponentMatrix& matrix,
                         const StopFlag& stop) {
  QCLIFT_RETURN_IF_ERROR(FamilyOf(problem).CheckShape(problem, matrix));
  const TannerGraph graph(Embedded(problem, matrix));
  const Violation violation = FindViolation(problem, graph, stop);
  return violation ? BadInput("the matrix has {}", violation.Describe(graph.lift()))
                   : absl::OkStatus();
}

// For each N that is open in `result`, the cheapest claim on a weaker problem that would refute it.
absl::StatusOr<std::map<int, Problem>> WeakerClaims(Records& records, const Identity& own,
                                                    const v1::Result& result) {
  std::map<int, double> cheapest;
  for (const v1::LiftResult& lift : result.lifts()) {
    if (lift.verdict() == v1::VERDICT_OPEN) cheapest[lift.lift()] = INFINITY;
  }
  std::map<int, Problem> claims;
  if (cheapest.empty()) return claims;
  v1::QueryRequest request;
  request.mutable_rows()->set_most(own.problem.base.rows);
  request.mutable_columns()->set_most(own.problem.base.columns);
  request.set_classes(v1::QueryRequest::CLASSES_OMITTED);
  QCLIFT_ASSIGN_OR_RETURN(const v1::QueryResponse stored, records.Query(request));
  for (const v1::Result& other : stored.results()) {
    if (other.key() == result.key() ||
        std::ranges::none_of(other.lifts(), &v1::LiftResult::claimed)) {
      continue;
    }
    QCLIFT_ASSIGN_OR_RETURN(const Problem problem, FromWire(other.problem()));
    QCLIFT_ASSIGN_OR_RETURN(const Identity identity, IdentityOf(problem));
    if (!Implies(own, identity)) continue;
    for (const v1::LiftResult& lift : other.lifts()) {
      const auto open = cheapest.find(lift.lift());
      if (!lift.claimed() || open == cheapest.end() || lift.seconds() >= open->second) continue;
      open->second = lift.seconds();
      claims.insert_or_assign(lift.lift(), problem);
    }
  }
  return claims;
}

absl::Status CheckAuditJob(const v1::AuditJob& job) {
  if (!(job.sample() >= 0 && job.sample() <= 1) || job.part() < 0 ||
      job.part() >= std::max(1, job.parts())) {
    return BadInput("an audit has a sample from 0 to 1, and one of its parts");
  }
  return IdentityOf(job.problem()).status();
}

absl::StatusOr<v1::AuditAnswer> RunAuditJob(const v1::AuditJob& job, Director& director) {
  QCLIFT_ASSIGN_OR_RETURN(const Problem problem, FromWire(job.problem()));
  QCLIFT_ASSIGN_OR_RETURN(Records* const store, director.records());
  Records& records = *store;
  QCLIFT_ASSIGN_OR_RETURN(const v1::Result before, ResultOf(records, problem));
  // Implications were drawn from the problem as it is stored, which may be another spelling.
  v1::QueryRequest by_key;
  by_key.set_key(before.key());
  by_key.set_classes(v1::QueryRequest::CLASSES_OMITTED);
  QCLIFT_ASSIGN_OR_RETURN(const v1::QueryResponse stored, records.Query(by_key));
  QCLIFT_ASSIGN_OR_RETURN(
      const Problem as_stored,
      FromWire(stored.results().empty() ? before.problem() : stored.results(0).problem()));
  // The stored least structures are not taken on trust.
  QCLIFT_ASSIGN_OR_RETURN(const Identity strong, IdentityOf(as_stored));
  Auditor auditor(job, records, director);
  // The problem's own closed ledgers, and those of others that its verdicts rest on or could.
  QCLIFT_ASSIGN_OR_RETURN(const auto claims, WeakerClaims(records, strong, before));
  std::map<int, std::optional<Problem>> sources(claims.begin(), claims.end());
  QCLIFT_ASSIGN_OR_RETURN(const auto* own, auditor.CellsOf(problem));
  for (const auto& [lift, cell] : *own) {
    if (cell.record().closed()) sources[lift] = std::nullopt;
  }
  for (const v1::LiftResult& lift : before.lifts()) {
    if (lift.verdict() != v1::VERDICT_IMPOSSIBLE || !lift.has_implied_by()) continue;
    // A refutation at a greater memory has an entry of its own, since it is below the best.
    if (lift.implied_at() != 0) continue;
    QCLIFT_ASSIGN_OR_RETURN(sources[lift.lift()], FromWire(lift.implied_by()));
  }

  v1::AuditAnswer answer;
  *answer.mutable_problem() = job.problem();
  const auto leaves_out = [&](int lift) {
    const bool outside = lift < job.least_lift() || (job.most_lift() > 0 && lift > job.most_lift());
    if (outside) answer.set_leaves_out_lifts(true);
    return outside;
  };
  for (const auto& [lift, other] : sources) {
    if (leaves_out(lift)) continue;
    LiftAudit& audit = *answer.add_lifts();
    QCLIFT_ASSIGN_OR_RETURN(const Identity weak, IdentityOf(other.value_or(as_stored)));
    QCLIFT_ASSIGN_OR_RETURN(audit, Implies(strong, weak) ? auditor.Audit(weak.problem, lift)
                                                         : Failed("that problem is not weaker"));
    audit.set_lift(lift);
    if (other) *audit.mutable_implied_by() = ToWire(*other);
  }
  if (before.has_matrix() && !leaves_out(before.matrix().lift())) {
    LiftAudit& audit = *answer.add_lifts();
    audit.set_lift(before.matrix().lift());
    audit.set_is_matrix(true);
    audit.set_failure(MessageOf(CheckMatrix(problem, FromWire(before.matrix()), director.stop())));
  }
  if (director.stop().raised()) return absl::CancelledError("the audit was stopped");
  return answer;
}

}  // namespace

Kinds AuditKinds() { return {JobKind(CheckAuditJob, RunAuditJob)}; }

}  // namespace qclift
