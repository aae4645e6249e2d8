#include "worker/proofs/problem_audit.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <string>

#include "common/problem/checker.h"
#include "common/problem/family.h"
#include "common/problem/identity.h"
#include "common/support/log.h"
#include "proto/wire/convert.h"

namespace qclift {
namespace {

class Auditor {
 public:
  Auditor(Service& service, const AuditScope& scope) : service_(service), scope_(scope) {}

  absl::StatusOr<const std::map<int, v1::Cell>*> CellsOf(const Problem& problem) {
    const auto [at, fresh] = cells_.try_emplace(problem.Describe());
    v1::ExportRequest request;
    *request.mutable_problem() = ToWire(problem);
    const auto take = [&cells = at->second](const v1::Cell& cell) {
      cells[cell.lift()] = cell;
      return absl::OkStatus();
    };
    if (fresh) QCLIFT_RETURN_IF_ERROR(service_.Export(request, take));
    return &at->second;
  }

  absl::StatusOr<CellAudit> Audit(const Problem& problem, int lift, Crew& crew) {
    QCLIFT_ASSIGN_OR_RETURN(const auto* cells, CellsOf(problem));
    if (!cells->contains(lift)) return CellAudit{"its ledger is not in the store"};
    const v1::Cell& cell = cells->at(lift);
    QCLIFT_ASSIGN_OR_RETURN(CellAudit audit, AuditCell(cell, scope_, crew));
    if (!audit.failure.empty() || audit.is_complete()) {
      const absl::Status recorded = service_.RecordAudit(cell, audit.failure.empty());
      if (!recorded.ok() && cell.record().claimed() == audit.failure.empty()) {
        LogWarning("the audit at N = {} changes a verdict, and cannot be recorded: {}", lift,
                   MessageOf(recorded));
      }
    }
    return audit;
  }

 private:
  Service& service_;
  AuditScope scope_;
  std::map<std::string, std::map<int, v1::Cell>> cells_;
};

LiftAudit AuditMatrix(const Problem& problem, const ExponentMatrix& matrix) {
  LiftAudit audit{.lift = matrix.lift, .is_matrix = true};
  audit.audit.failure = MessageOf(FamilyOf(problem).CheckShape(problem, matrix));
  if (!audit.audit.failure.empty()) return audit;
  const TannerGraph graph(Embedded(problem, matrix));
  const Violation violation = FindViolation(problem, graph);
  if (violation) audit.audit.failure = "the matrix has " + violation.Describe(graph.lift());
  return audit;
}

// For each N that is open in `result`, the cheapest claim on a weaker problem that would refute it.
absl::StatusOr<std::map<int, Problem>> WeakerClaims(Service& service, const Identity& own,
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
  QCLIFT_ASSIGN_OR_RETURN(const v1::QueryResponse stored, service.Query(request));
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

}  // namespace

bool ProblemAudit::passed() const {
  return std::ranges::all_of(lifts,
                             [](const LiftAudit& lift) { return lift.audit.failure.empty(); });
}

absl::StatusOr<ProblemAudit> AuditProblem(Service& service, const Problem& problem, LiftRange range,
                                          const AuditScope& scope, int threads,
                                          const std::function<void(int, double)>& show) {
  QCLIFT_ASSIGN_OR_RETURN(const v1::Result before, ResultOf(service, problem));
  // Implications were drawn from the problem as it is stored, which may be another spelling.
  v1::QueryRequest by_key;
  by_key.set_key(before.key());
  by_key.set_classes(v1::QueryRequest::CLASSES_OMITTED);
  QCLIFT_ASSIGN_OR_RETURN(const v1::QueryResponse stored, service.Query(by_key));
  QCLIFT_ASSIGN_OR_RETURN(
      const Problem as_stored,
      FromWire(stored.results().empty() ? before.problem() : stored.results(0).problem()));
  // The stored least structures are not taken on trust.
  QCLIFT_ASSIGN_OR_RETURN(const Identity strong, IdentityOf(as_stored));
  Auditor auditor(service, scope);
  // The problem's own closed ledgers, and those of others that its verdicts rest on or could.
  QCLIFT_ASSIGN_OR_RETURN(const auto claims, WeakerClaims(service, strong, before));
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

  ProblemAudit audit;
  const auto leaves_out = [&](int lift) {
    const bool outside = lift < range.least || lift > range.most;
    audit.leaves_out_lifts = audit.leaves_out_lifts || outside;
    return outside;
  };
  for (const auto& [lift, other] : sources) {
    if (leaves_out(lift)) continue;
    LiftAudit& one = audit.lifts.emplace_back(LiftAudit{lift, other});
    QCLIFT_ASSIGN_OR_RETURN(const Identity weak, IdentityOf(other.value_or(as_stored)));
    Crew crew(threads, [&, at = lift](double share) { show(at, share); });
    QCLIFT_ASSIGN_OR_RETURN(one.audit, Implies(strong, weak)
                                           ? auditor.Audit(weak.problem, lift, crew)
                                           : CellAudit{"that problem is not weaker"});
  }
  if (before.has_matrix() && !leaves_out(before.matrix().lift())) {
    audit.lifts.push_back(AuditMatrix(problem, FromWire(before.matrix())));
  }
  QCLIFT_ASSIGN_OR_RETURN(audit.result, ResultOf(service, problem));
  return audit;
}

}  // namespace qclift
