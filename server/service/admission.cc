#include "server/service/admission.h"

#include <algorithm>
#include <cstdint>
#include <set>
#include <string>

#include "common/analysis/census.h"
#include "common/analysis/cycles.h"
#include "common/problem/checker.h"
#include "common/problem/family.h"
#include "common/support/limits.h"
#include "proto/wire/convert.h"
#include "proto/wire/convert_simulation.h"
#include "proto/wire/release.h"
#include "server/scheduler/search_policy.h"

namespace qclift {

namespace {

absl::StatusOr<v1::Optimum> Weigh(const ExponentMatrix& matrix, const Objective& objective) {
  v1::Optimum optimum;
  *optimum.mutable_objective() = ToWire(objective);
  *optimum.mutable_matrix() = ToWire(matrix);
  const auto add = [&](int64_t count, double weight) {
    optimum.add_counts(count);
    optimum.set_cost(optimum.cost() + (weight * static_cast<double>(count)));
  };
  Crew crew;
  QCLIFT_ASSIGN_OR_RETURN(Census census,
                          TakeCensus(TannerGraph(matrix), {CountedSets({}, objective)}, crew));
  for (const auto& [set_class, weight] : objective.classes) {
    add(census.classes[set_class].sets, weight);
  }
  for (const auto& [length, weight] : objective.cycles) {
    add(CountCycles(CodeOf(matrix), length, crew)->back().count, weight);
  }
  return optimum;
}

// What is checked is what is stored.
absl::Status Admit(const Problem& problem, int lift, bool as_class, const StopFlag& stop,
                   v1::Matrix& wire) {
  if (wire.lift() != lift) return BadInput("its matrix is not of N = {}", lift);
  ExponentMatrix matrix = FromWire(wire);
  QCLIFT_RETURN_IF_ERROR(FamilyOf(problem).CheckShape(problem, matrix));
  matrix = FamilyOf(problem).Representative(matrix, as_class);
  const TannerGraph graph(Embedded(problem, matrix));
  const Violation violation = FindViolation(problem, graph, stop);
  if (stop.raised()) return absl::CancelledError("stopped while its matrix was being checked");
  if (violation) return BadInput("its matrix has {}", violation.Describe(graph.lift()));
  wire = ToWire(matrix);
  return absl::OkStatus();
}

absl::Status AdmitParts(const Problem& problem, v1::Cell& cell, const StopFlag& stop) {
  QCLIFT_RETURN_IF_ERROR(Validate(problem));
  QCLIFT_RETURN_IF_ERROR(ValidateLift(cell.lift()));
  v1::LiftRecord& record = *cell.mutable_record();
  if (record.closed() || !cell.classes().empty()) {
    QCLIFT_RETURN_IF_ERROR(ProverCovers(problem, cell.lift()));
  }
  if (record.has_matrix()) {
    QCLIFT_RETURN_IF_ERROR(Admit(problem, cell.lift(), false, stop, *record.mutable_matrix()));
  }
  if (!record.closed()) cell.clear_classes();
  for (v1::Matrix& matrix : *cell.mutable_classes()) {
    QCLIFT_RETURN_IF_ERROR(Admit(problem, cell.lift(), true, stop, matrix));
  }
  for (v1::Optimum& optimum : *record.mutable_optima()) {
    const Objective objective = FromWire(optimum.objective());
    QCLIFT_RETURN_IF_ERROR(Validate(objective, problem, cell.lift()));
    QCLIFT_RETURN_IF_ERROR(Admit(problem, cell.lift(), false, stop, *optimum.mutable_matrix()));
    QCLIFT_ASSIGN_OR_RETURN(optimum, Weigh(FromWire(optimum.matrix()), objective));
    if (!record.has_matrix()) *record.mutable_matrix() = optimum.matrix();
  }
  for (const v1::Cell::Stretch& stretch : cell.ledger()) {
    if (std::ranges::any_of(stretch.from().children(), [](int child) { return child < 0; })) {
      return BadInput("its ledger has a negative path");
    }
  }
  return absl::OkStatus();
}

absl::Status AdmitImprovement(const v1::JobSpec& spec) {
  constexpr size_t kMostBytes = 1 << 18;
  constexpr size_t kMostListedBytes = 1000;
  const v1::ImprovementRecord& record = spec.improvement();
  if (spec.has_problem() || spec.has_simulation() || spec.has_reshifting()) {
    return BadInput("the record of an improvement comes alone");
  }
  if (spec.ByteSizeLong() > kMostBytes ||
      record.name().size() + record.verdict().size() > kMostListedBytes) {
    return PastLimit(
        "the record of an improvement has at most {} bytes, {} of them in its name and verdict",
        kMostBytes, kMostListedBytes);
  }
  return FromWire(record.code()).status();
}

// `passed` has the problems and matrices that have been checked, since many jobs return the same.
absl::Status AdmitAnswer(const Identity& identity, v1::JobRecord& record,
                         std::set<std::string>& passed, const StopFlag& stop) {
  const v1::JobSpec& spec = record.job().spec();
  QCLIFT_RETURN_IF_ERROR(ValidateOptions(spec, identity.problem));
  v1::Progress& progress = *record.mutable_job()->mutable_progress();
  progress.Clear();
  progress.set_best_lift(record.matrix().lift());
  if (!record.has_matrix() || !spec.has_objective()) record.clear_optimum();
  if (!record.has_matrix()) return absl::OkStatus();
  v1::Matrix matrix = record.matrix();
  if (matrix.lift() < RangeOf(spec).least || matrix.lift() > RangeOf(spec).most) {
    return BadInput("its matrix is not of an N that it asked for");
  }
  if (passed.insert(identity.Key() + matrix.SerializeAsString()).second) {
    QCLIFT_RETURN_IF_ERROR(Admit(identity.problem, matrix.lift(), false, stop, matrix));
  }
  if (!record.has_optimum()) return absl::OkStatus();
  QCLIFT_ASSIGN_OR_RETURN(*record.mutable_optimum(),
                          Weigh(FromWire(record.matrix()), FromWire(spec.objective())));
  return absl::OkStatus();
}

absl::Status AdmitEntry(AdmittedEntry& admitted, std::set<std::string>& passed,
                        const StopFlag& stop) {
  if (admitted.entry.has_errors()) {
    const std::string& key = admitted.entry.errors().key();
    constexpr size_t kKeyDigits = 32;
    if (key.size() != kKeyDigits ||
        key.find_first_not_of("0123456789abcdef") != std::string::npos) {
      return BadInput("its key is not a hash");
    }
    return CheckCount(admitted.entry.errors().count());
  }
  v1::JobRecord& record = *admitted.entry.mutable_job_record();
  v1::Job& job = *record.mutable_job();
  record.set_resumes(false);
  if (job.state() == v1::JOB_STATE_RUNNING) job.set_state(v1::JOB_STATE_INTERRUPTED);
  if (job.spec().has_improvement()) return AdmitImprovement(job.spec());
  if (job.spec().has_work()) {
    if (job.note().empty()) job.set_note("it ran on another store, and was not checked here");
    return absl::OkStatus();
  }
  if (job.spec().has_simulation() || job.spec().has_reshifting()) {
    return CheckCount(job.progress().errors());
  }
  QCLIFT_ASSIGN_OR_RETURN(const Identity identity, IdentityOf(job.spec().problem()));
  admitted.identity = identity;
  return AdmitAnswer(identity, record, passed, stop);
}

}  // namespace

absl::Status AdmitWorker(const v1::JoinRequest& request) {
  QCLIFT_RETURN_IF_ERROR(RequireThisRelease(request.release(), "worker", "coordinator"));
  if (request.engine_version() != kEngineVersion ||
      request.engine_signature() != kEngineSignature) {
    return absl::FailedPreconditionError(
        fmt::format("the worker's engine signature is {:016x}, not {:016x}: its build or its "
                    "machine walks other trees than this release does",
                    request.engine_signature(), kEngineSignature));
  }
  if (request.name().size() > kMaxWorkerName) {
    return PastLimit("a worker's name has at most {} bytes", kMaxWorkerName);
  }
  if (request.threads() < 1 || request.threads() > kMaxThreads) {
    return PastLimit("a worker has 1 to {} threads, not {}", kMaxThreads, request.threads());
  }
  return absl::OkStatus();
}

absl::Status AdmitMatrices(const Problem& problem, const v1::Unit& unit, v1::Report& report,
                           const StopFlag& stop) {
  if (report.has_finder()) report.mutable_finder()->clear_optimum();
  if (unit.has_finder() && report.matrices_size() > 1) {
    return BadInput("a finder reports one matrix at most");
  }
  for (v1::Matrix& wire : *report.mutable_matrices()) {
    const bool may_be_smaller = unit.has_finder() && FamilyOf(problem).IsMonotone();
    const int lift = may_be_smaller ? std::min(wire.lift(), unit.lift()) : unit.lift();
    QCLIFT_RETURN_IF_ERROR(Admit(problem, lift, unit.has_exhaustive(), stop, wire));
    if (unit.finder().objective().terms_size() > 0) {
      QCLIFT_ASSIGN_OR_RETURN(*report.mutable_finder()->mutable_optimum(),
                              Weigh(FromWire(wire), FromWire(unit.finder().objective())));
    }
  }
  return absl::OkStatus();
}

absl::Status AdmitCell(const Problem& problem, v1::Cell& cell, const StopFlag& stop) {
  return Within(fmt::format("{} at N = {}", problem.Describe(), cell.lift()),
                AdmitParts(problem, cell, stop));
}

absl::StatusOr<std::vector<AdmittedEntry>> AdmitHistory(const v1::ImportRequest& request,
                                                        const StopFlag& stop) {
  std::vector<AdmittedEntry> entries;
  std::set<std::string> passed;
  for (const v1::HistoryEntry& entry : request.history()) {
    entries.push_back({entry});
    QCLIFT_RETURN_IF_ERROR(Within(entry.has_errors()
                                      ? "an error count"
                                      : fmt::format("job {}", entry.job_record().job().id()),
                                  AdmitEntry(entries.back(), passed, stop)));
  }
  return entries;
}

}  // namespace qclift
