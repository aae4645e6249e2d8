#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "client/cli/family_options.h"
#include "client/commands/commands.h"
#include "client/output/json.h"
#include "client/output/results.h"
#include "client/output/terminal.h"
#include "client/session/service.h"
#include "common/problem/family.h"
#include "common/support/limits.h"
#include "common/support/text.h"
#include "worker/proofs/problem_audit.h"

namespace qclift {
namespace {

absl::StatusOr<AuditScope> ReadScope(const Arguments& arguments) {
  AuditScope scope;
  QCLIFT_ASSIGN_OR_RETURN(scope.sample, arguments.Real("--sample", 0, 1));
  if (scope.sample == 0) return BadInput("--sample 0 would replay nothing, and so check nothing");
  QCLIFT_ASSIGN_OR_RETURN(scope.seed, ReadSeed(arguments));
  QCLIFT_ASSIGN_OR_RETURN(const auto part, ReadPart(arguments));
  scope.part = part.first - 1;
  scope.parts = part.second;
  return scope;
}

bool IsComplete(const ProblemAudit& audit) {
  return !audit.leaves_out_lifts && std::ranges::all_of(audit.lifts, [](const LiftAudit& lift) {
    return lift.audit.is_complete();
  });
}

void PrintAuditJson(const Problem& problem, const ProblemAudit& audit) {
  Json lifts = Json::array();
  for (const auto& [lift, implied_by, is_matrix, cell] : audit.lifts) {
    Json& json = lifts.emplace_back(Json{{FamilyOf(problem).SizeName(), lift},
                                         {"of", is_matrix ? "matrix" : "ledger"},
                                         {"passed", cell.failure.empty()}});
    if (!cell.failure.empty()) json["failure"] = cell.failure;
    if (implied_by) json["implied_by"] = JsonOf(*implied_by);
    if (!is_matrix) {
      json.update({{"units", cell.units},
                   {"replayed_units", cell.replayed_units},
                   {"replayed_nodes", cell.replayed_nodes},
                   {"afresh", cell.afresh}});
    }
  }
  PrintJson({{"problem", JsonOf(problem)},
             {"passed", audit.passed()},
             {"complete", IsComplete(audit)},
             {"status", WordOf(v1::Status_Name(audit.result.status()), "STATUS_")},
             {"lower_bound", audit.result.lower_bound()},
             {"lifts", lifts}});
}

void PrintAudit(const Problem& problem, const ProblemAudit& audit) {
  TableRows rows;
  for (const auto& [lift, implied_by, is_matrix, cell] : audit.lifts) {
    std::string what =
        is_matrix ? "the checker passes the matrix"
                  : fmt::format("the ledger covers the tree; replayed {} of {} ({} nodes){}",
                                cell.replayed_units, Counted(cell.units, "unit", "units"),
                                Abbreviated(static_cast<double>(cell.replayed_nodes)),
                                cell.afresh ? ", afresh in this release's tree" : "");
    if (!cell.failure.empty()) what = cell.failure;
    rows.push_back({FamilyOf(problem).DescribeSizes(lift, lift),
                    cell.failure.empty() ? "passed" : "FAILED",
                    (implied_by ? "through " + implied_by->Describe() + ": " : "") + what});
  }
  PrintTable(rows);
  Print("\nThe audit {}.\n{}: {}\n",
        !audit.passed() ? "FAILED"
                        : (IsComplete(audit) ? "passed" : "passed, on a part of the units"),
        problem.Describe(), Headline(audit.result));
}

absl::StatusOr<Answer> RunAudit(const Arguments& arguments) {
  QCLIFT_ASSIGN_OR_RETURN(const Problem problem, ReadProblem(arguments));
  QCLIFT_ASSIGN_OR_RETURN(const AuditScope scope, ReadScope(arguments));
  QCLIFT_ASSIGN_OR_RETURN(const int threads, ReadThreads(arguments));
  QCLIFT_ASSIGN_OR_RETURN(const std::optional<LiftRange> given, ReadSizes(arguments, problem));
  const LiftRange range = given.value_or(LiftRange{1, kMaxLift});
  QCLIFT_ASSIGN_OR_RETURN(const auto service, OpenService(arguments));
  std::optional<ProgressLine> progress(std::in_place);
  const absl::StatusOr<ProblemAudit> audit =
      AuditProblem(*service, problem, range, scope, threads, [&](int lift, double share) {
        progress->Show(fmt::format("{}, {:.0f}% replayed",
                                   FamilyOf(problem).DescribeSizes(lift, lift), 100 * share));
      });
  progress.reset();
  if (absl::IsNotFound(audit.status()) || (audit.ok() && audit->lifts.empty())) {
    Remark(fmt::format("there is no matrix or closed ledger to audit for {}{}", problem.Describe(),
                       given ? " at those N" : ""));
    return Answer::kNoOrUnknown;
  }
  QCLIFT_RETURN_IF_ERROR(audit.status());
  (arguments.Has("--json") ? PrintAuditJson : PrintAudit)(problem, *audit);
  return audit->passed() ? Answer::kYes : Answer::kNoOrUnknown;
}

}  // namespace

Command AuditCommand() {
  return {
      "audit",
      "Check that a result's ledgers cover their trees, and replay them under a separate checker",
      {ProblemOptions(),
       {{"--lift", "N|LO..HI", "Only these lifting degrees"},
        MemoryOption(),
        {"--sample", "SHARE", "Replay only this share of each ledger's units", "1"},
        {"--part", "I/K", "Replay only part I of K, to share an audit among machines", "1/1"},
        SeedOption().With({"--sample"}),
        ThreadsOption()},
       PlaceOptions()},
      RunAudit};
}

}  // namespace qclift
