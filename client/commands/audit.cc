#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "client/cli/family_options.h"
#include "client/cli/place.h"
#include "client/commands/commands.h"
#include "client/output/json.h"
#include "client/output/results.h"
#include "client/output/terminal.h"
#include "common/problem/family.h"
#include "common/support/text.h"
#include "proto/wire/convert.h"
#include "qclift/v1/proofs_work.pb.h"

namespace qclift {
namespace {

using LiftAudit = v1::AuditAnswer::Lift;

absl::StatusOr<v1::AuditJob> ReadAuditJob(const Arguments& arguments, const Problem& problem) {
  QCLIFT_ASSIGN_OR_RETURN(const double sample, arguments.Real("--sample", 0, 1));
  if (sample == 0) return BadInput("--sample 0 would replay nothing, and so check nothing");
  QCLIFT_ASSIGN_OR_RETURN(const uint64_t seed, ReadSeed(arguments));
  QCLIFT_ASSIGN_OR_RETURN(const auto part, ReadPart(arguments));
  QCLIFT_ASSIGN_OR_RETURN(const std::optional<LiftRange> range, ReadSizes(arguments, problem));
  v1::AuditJob job;
  *job.mutable_problem() = ToWire(problem);
  job.set_least_lift(range ? range->least : 0);
  job.set_most_lift(range ? range->most : 0);
  job.set_sample(sample);
  job.set_seed(seed);
  job.set_part(part.first - 1);
  job.set_parts(part.second);
  return job;
}

bool HasPassed(const v1::AuditAnswer& audit) {
  return std::ranges::all_of(audit.lifts(), &std::string::empty, &LiftAudit::failure);
}

// The result may have grown since the audit read it.
bool IsComplete(const v1::AuditAnswer& audit, const v1::Result& result) {
  const auto is_covered = [&](const v1::LiftResult& lift) {
    const bool has_ledger =
        lift.claimed() || (lift.verdict() == v1::VERDICT_IMPOSSIBLE &&
                           lift.evidence() != v1::EVIDENCE_THEOREM && lift.implied_at() == 0);
    return (!has_ledger && lift.lift() != result.matrix().lift()) ||
           std::ranges::count(audit.lifts(), lift.lift(), &LiftAudit::lift) > 0;
  };
  return !audit.leaves_out_lifts() && std::ranges::all_of(result.lifts(), is_covered) &&
         std::ranges::all_of(audit.lifts(), [](const LiftAudit& lift) {
           return lift.replayed_units() == lift.units();
         });
}

void PrintAuditJson(const Problem& problem, const v1::AuditAnswer& audit,
                    const v1::Result& result) {
  Json lifts = Json::array();
  for (const LiftAudit& lift : audit.lifts()) {
    Json& json = lifts.emplace_back(Json{{FamilyOf(problem).SizeName(), lift.lift()},
                                         {"of", lift.is_matrix() ? "matrix" : "ledger"},
                                         {"passed", lift.failure().empty()}});
    if (!lift.failure().empty()) json["failure"] = lift.failure();
    if (lift.has_implied_by()) json["implied_by"] = JsonOf(ProblemToShow(lift.implied_by()));
    if (lift.is_matrix()) continue;
    json.update({{"units", lift.units()},
                 {"replayed_units", lift.replayed_units()},
                 {"replayed_nodes", lift.replayed_nodes()},
                 {"afresh", lift.afresh()},
                 {"machines", std::vector(lift.machines().begin(), lift.machines().end())}});
  }
  PrintJson({{"problem", JsonOf(problem)},
             {"passed", HasPassed(audit)},
             {"complete", IsComplete(audit, result)},
             {"status", WordOf(v1::Status_Name(result.status()), "STATUS_")},
             {"lower_bound", result.lower_bound()},
             {"lifts", lifts}});
}

std::string DescribeAudit(const LiftAudit& lift) {
  if (!lift.failure().empty()) return Printable(lift.failure());
  if (lift.is_matrix()) return "the checker passes the matrix";
  return fmt::format("the ledger covers the tree; replayed {} of {} ({} nodes){}",
                     lift.replayed_units(), Counted(lift.units(), "unit", "units"),
                     Abbreviated(static_cast<double>(lift.replayed_nodes())),
                     lift.afresh() ? ", afresh in this release's tree" : "");
}

void PrintAudit(const Problem& problem, const v1::AuditAnswer& audit, const v1::Result& result) {
  TableRows rows;
  for (const LiftAudit& lift : audit.lifts()) {
    const std::string through =
        lift.has_implied_by() ? "through " + ProblemToShow(lift.implied_by()).Describe() + ": "
                              : "";
    rows.push_back({FamilyOf(problem).DescribeSizes(lift.lift(), lift.lift()),
                    lift.failure().empty() ? "passed" : "FAILED", through + DescribeAudit(lift)});
  }
  PrintTable(rows);
  Print("\nThe audit {}.\n{}: {}\n",
        !HasPassed(audit)
            ? "FAILED"
            : (IsComplete(audit, result) ? "passed" : "passed, on a part of the units"),
        problem.Describe(), Headline(result));
}

absl::StatusOr<Answer> RunAudit(const Arguments& arguments, const MpiWorkers* mpi) {
  QCLIFT_ASSIGN_OR_RETURN(const Problem problem, ReadProblem(arguments));
  QCLIFT_ASSIGN_OR_RETURN(const v1::AuditJob job, ReadAuditJob(arguments, problem));
  QCLIFT_ASSIGN_OR_RETURN(Session session, OpenSession(arguments, mpi, StoreUse::kAlways));
  const v1::JobSpec spec = SpecOf(job, "auditing " + problem.Describe());
  if (arguments.Has("--detach")) {
    QCLIFT_ASSIGN_OR_RETURN(const Updates updates, session.Submit({spec}));
    PresentJob(updates[0], arguments);
    return Answer::kYes;
  }
  QCLIFT_ASSIGN_OR_RETURN(const v1::JobUpdate update, session.RunAnywhere(spec));
  if (update.has_answer() || !absl::IsNotFound(FailureOf(update))) {
    return PresentAudit(update, session, arguments);
  }
  Remark("there is no matrix or closed ledger to audit for " + problem.Describe());
  return Answer::kNoOrUnknown;
}

}  // namespace

absl::StatusOr<Answer> PresentAudit(const v1::JobUpdate& update, Session& session,
                                    const Arguments& arguments) {
  QCLIFT_ASSIGN_OR_RETURN(const auto audit, AnswerOf<v1::AuditAnswer>(update));
  QCLIFT_ASSIGN_OR_RETURN(const Problem problem, FromWire(audit.problem()));
  if (audit.lifts().empty()) {
    Remark(fmt::format("there is no matrix or closed ledger to audit for {}{}", problem.Describe(),
                       audit.leaves_out_lifts() ? " at those N" : ""));
    return Answer::kNoOrUnknown;
  }
  const auto unrecorded =
      std::ranges::find_if_not(audit.lifts(), &std::string::empty, &LiftAudit::unrecorded);
  if (unrecorded != audit.lifts().end()) {
    Remark("the store has no record of this audit: " + unrecorded->unrecorded());
  }
  QCLIFT_ASSIGN_OR_RETURN(const v1::Result result, ResultOf(session.service(), problem));
  (arguments.Has("--json") ? PrintAuditJson : PrintAudit)(problem, audit, result);
  return HasPassed(audit) ? Answer::kYes : Answer::kNoOrUnknown;
}

Command AuditCommand(const MpiWorkers* mpi) {
  return {
      "audit",
      "Check that a result's ledgers cover their trees, and replay them under a separate checker",
      {ProblemOptions(),
       {{"--lift", "N|LO..HI", "Only these lifting degrees"},
        MemoryOption(),
        {"--sample", "SHARE", "Replay only this share of each ledger's units", "1"},
        {"--part", "I/K", "Replay only part I of K, to share an audit among machines", "1/1"},
        SeedOption().With({"--sample"}),
        ThreadsOption().NotWith({"--detach"})},
       LongWorkOptions(mpi),
       PlaceOptions()},
      [mpi](const Arguments& arguments) { return RunAudit(arguments, mpi); }};
}

}  // namespace qclift
