#include "server/store/lookup.h"

#include <algorithm>

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "common/problem/family.h"
#include "common/problem/fixed_part.h"
#include "common/problem/plans.h"
#include "common/support/limits.h"
#include "common/support/log.h"
#include "common/support/stop_timer.h"
#include "proto/wire/convert.h"
#include "proto/wire/known.h"
#include "server/store/related_problems.h"

namespace qclift {
namespace {

absl::StatusOr<Verdicts> LoadVerdicts(const Store& store, const Identity& asked,
                                      RelatedProblems& related) {
  // A ledger's paths are in the tree of the spelling that was stored first.
  QCLIFT_ASSIGN_OR_RETURN(const std::optional<Identity> stored, store.StoredProblem(asked.Key()));
  QCLIFT_ASSIGN_OR_RETURN(LiftRecords records, store.Lifts(asked.Key()));
  Verdicts verdicts(stored.value_or(asked), std::move(records));
  QCLIFT_RETURN_IF_ERROR(related.AddImplied(verdicts, false));
  return verdicts;
}

bool IsWithin(bool has_range, const v1::QueryRequest::Range& range, double value) {
  constexpr double kRounding = 1e-9;
  return !has_range || (value >= range.least() - kRounding && value <= range.most() + kRounding);
}

// `wanted` has the request's constraints. It returns the problem as the request spells it.
std::optional<Problem> MatchProblem(const v1::QueryRequest& request, Problem wanted,
                                    const Identity& identity) {
  const Base& base = identity.problem.base;
  if ((request.has_base() && wanted.base != base) ||
      (request.girth() != 0 && request.girth() != identity.problem.girth) ||
      !IsWithin(request.has_rows(), request.rows(), base.rows) ||
      !IsWithin(request.has_columns(), request.columns(), base.columns)) {
    return std::nullopt;
  }
  if (!request.has_target() && !request.has_constraints()) return identity.problem;
  if (!request.has_target()) wanted.target = identity.problem.target;
  wanted.base = base;
  wanted.girth = identity.problem.girth;
  if (wanted == identity.problem) return wanted;
  const absl::StatusOr<Identity> asked = IdentityOf(wanted);
  return asked.ok() && asked->Key() == identity.Key() ? std::optional(wanted) : std::nullopt;
}

// Moves the label to show to the front, and returns whether any meets the request's filters.
bool ChooseLabel(const v1::QueryRequest& request, const Problem& problem,
                 std::vector<v1::Label>& labels) {
  const v1::Base base = ToWire(problem.base);
  const auto names_base = [&](const v1::Label& label) {
    return FamilyOf(problem).HasBaseTable(problem.base) &&
           !(label.name().empty() && label.file().empty());
  };
  std::ranges::stable_partition(labels, names_base);
  if (labels.empty() || !names_base(labels[0])) labels.emplace(labels.begin());
  std::ranges::stable_partition(labels, [&](const v1::Label& label) {
    return !label.file().empty() && label.file() == request.base_file();
  });
  const auto chosen = std::ranges::find_if(labels, [&](const v1::Label& label) {
    return (label.name() + '\n' + label.file()).find(request.name()) != std::string::npos &&
           IsWithin(request.has_rate(), request.rate(), DesignRateOf(base, label));
  });
  if (chosen == labels.end()) return false;
  std::rotate(labels.begin(), chosen, chosen + 1);
  return true;
}

bool MatchesResult(const v1::QueryRequest& request, const Problem& problem,
                   const v1::Result& result) {
  const int length = FamilyOf(problem).LengthOf(FromWire(result.matrix()));
  return (!request.proven_only() || result.status() == v1::STATUS_PROVEN_MINIMUM) &&
         (!request.has_length() || (length > 0 && IsWithin(true, request.length(), length)));
}

// Makes the results of one answer. What they have in common is read once.
class ResultMaker {
 public:
  ResultMaker(const Store& store, bool many, LiftDetail detail, v1::QueryRequest::Classes classes)
      : store_(store), related_(store, many), detail_(detail), classes_(classes) {}

  absl::StatusOr<v1::Result> OfJob(const v1::JobRecord& job) {
    const v1::JobSpec& spec = job.job().spec();
    if (!spec.has_problem()) return v1::Result();
    // Release 0.1.0 stored jobs with fields that it did not know.
    QCLIFT_RETURN_IF_ERROR(RequireKnown(spec, "release"));
    QCLIFT_ASSIGN_OR_RETURN(const Identity identity, IdentityOf(spec.problem()));
    QCLIFT_ASSIGN_OR_RETURN(const Verdicts verdicts, LoadVerdicts(store_, identity, related_));
    const v1::Optimum* optimum = job.has_optimum() ? &job.optimum() : nullptr;
    if (!job.has_matrix()) {
      optimum = verdicts.OptimumAt(spec.least_lift(), FromWire(spec.objective()));
    }
    const v1::Matrix* matrix = job.has_matrix() ? &job.matrix() : nullptr;
    v1::Result result =
        verdicts.ResultIn(RangeOf(spec), detail_, optimum != nullptr ? &optimum->matrix() : matrix);
    if (optimum != nullptr) *result.add_optima() = *optimum;
    *result.mutable_problem() = ToWire(identity.problem);
    *result.mutable_label() = spec.label();
    QCLIFT_RETURN_IF_ERROR(Complete(verdicts, result));
    return result;
  }

  // Nothing unless it meets the request's filters.
  absl::StatusOr<std::optional<v1::Result>> OfProblem(const Identity& identity,
                                                      const v1::QueryRequest& request) {
    QCLIFT_ASSIGN_OR_RETURN(std::vector<v1::Label> labels, store_.Labels(identity.Key()));
    if (!ChooseLabel(request, identity.problem, labels)) return std::nullopt;
    QCLIFT_ASSIGN_OR_RETURN(LiftRecords records, store_.Lifts(identity.Key()));
    Verdicts verdicts(identity, std::move(records));
    QCLIFT_RETURN_IF_ERROR(related_.AddImplied(verdicts, true));
    const LiftRange all{1, kMaxLift};
    // Whoever annealed at the best N wants the outcome, not the first matrix that was met.
    const auto best = verdicts.records().find(verdicts.BestIn(all).value_or(0));
    const bool annealed = best != verdicts.records().end() && !best->second.optima().empty();
    v1::Result result = verdicts.ResultIn(
        all, detail_, annealed ? &best->second.optima().rbegin()->matrix() : nullptr);
    if (!MatchesResult(request, identity.problem, result)) return std::nullopt;
    for (const auto& [lift, record] : verdicts.records()) {
      result.mutable_optima()->MergeFrom(record.optima());
    }
    for (const v1::Label& label : labels) {
      if (label.ByteSizeLong() == 0) continue;
      *(&label == labels.data() ? result.mutable_label() : result.add_other_labels()) = label;
    }
    QCLIFT_RETURN_IF_ERROR(Complete(verdicts, result));
    return result;
  }

 private:
  // Adds what only the store holds.
  absl::Status Complete(const Verdicts& verdicts, v1::Result& result) {
    NameFixedObstacles(verdicts.identity().problem, result);
    const Cell cell{result.key(), result.matrix().lift()};
    if (!verdicts.IsEnumerated(cell.lift)) return absl::OkStatus();
    if (classes_ == v1::QueryRequest::CLASSES_LISTED) {
      QCLIFT_RETURN_IF_ERROR(store_.ForEachClass(
          cell, [&](v1::Matrix& matrix) { *result.add_classes() = std::move(matrix); }));
      result.set_class_count(result.classes_size());
    } else if (classes_ == v1::QueryRequest::CLASSES_COUNTED) {
      QCLIFT_ASSIGN_OR_RETURN(const int count, store_.CountClasses(cell));
      result.set_class_count(count);
    }
    return absl::OkStatus();
  }

  // Says of each N that a search refuted whether the fixed shifts alone do, while that is quick.
  void NameFixedObstacles(const Problem& problem, v1::Result& result) {
    if (result.lifts().empty() || !HasFixedShifts(problem)) return;
    constexpr double kSecondsForAllResults = 1;
    if (!timer_) timer_.emplace(kSecondsForAllResults, StopFlag::Never());
    for (v1::LiftResult& lift : *result.mutable_lifts()) {
      if (lift.verdict() != v1::VERDICT_IMPOSSIBLE || !lift.reason().empty() ||
          lift.through() != 0 || timer_->flag().raised()) {
        continue;
      }
      lift.set_reason(
          DescribeFixedObstacle(problem, lift.lift(), result.lifts_size() == 1, timer_->flag()));
    }
  }

  const Store& store_;
  RelatedProblems related_;
  const LiftDetail detail_;
  const v1::QueryRequest::Classes classes_;
  std::optional<StopTimer> timer_;
};

absl::StatusOr<v1::JobUpdate> UpdateOf(const Store& store, uint64_t id, ResultMaker& maker) {
  QCLIFT_ASSIGN_OR_RETURN(v1::JobRecord record, store.Job(id));
  v1::JobUpdate update;
  if (record.has_answer()) update.mutable_answer()->Swap(record.mutable_answer());
  *update.mutable_job() = WithoutCode(record.job());
  if (record.job().state() != v1::JOB_STATE_RUNNING) {
    QCLIFT_ASSIGN_OR_RETURN(*update.mutable_result(), maker.OfJob(record));
  }
  return update;
}

}  // namespace

absl::StatusOr<ProblemState> LoadProblemState(const Store& store, const Identity& identity,
                                              bool trusting) {
  RelatedProblems related(store, false);
  QCLIFT_ASSIGN_OR_RETURN(Verdicts verdicts, LoadVerdicts(store, identity, related));
  const Problem& problem = verdicts.identity().problem;
  QCLIFT_ASSIGN_OR_RETURN(const uint64_t tree, TreeSignature(problem));
  std::map<int, Ledger> ledgers;
  for (const auto& [lift, record] : verdicts.records()) {
    if (record.closed() || record.claimed() || record.tree() != tree) continue;
    QCLIFT_ASSIGN_OR_RETURN(Ledger::Entries entries, store.LedgerEntries({identity.Key(), lift}));
    for (auto& [from, entry] : entries) entry.disputed = entry.disputed && !trusting;
    absl::StatusOr<Ledger> ledger = Ledger::Restore(std::move(entries));
    if (ledger.ok() && !ledger->closed()) {
      ledgers.emplace(lift, *std::move(ledger));
    } else {
      LogWarning("the ledger at N = {} is damaged, so that search starts again", lift);
    }
  }
  return ProblemState(std::move(verdicts), tree, std::move(ledgers));
}

absl::StatusOr<v1::Result> LookUpResult(const Store& store, const v1::JobRecord& job,
                                        v1::QueryRequest::Classes classes) {
  return ResultMaker(store, false, LiftDetail::kEach, classes).OfJob(job);
}

absl::StatusOr<v1::JobUpdate> LookUpJob(const Store& store, uint64_t id) {
  ResultMaker maker(store, false, LiftDetail::kEach, v1::QueryRequest::CLASSES_LISTED);
  return UpdateOf(store, id, maker);
}

absl::StatusOr<v1::JobUpdates> LookUpBriefly(const Store& store, const v1::JobRefs& jobs) {
  ResultMaker maker(store, false, LiftDetail::kMerged, v1::QueryRequest::CLASSES_COUNTED);
  v1::JobUpdates updates;
  for (const uint64_t id : jobs.ids()) {
    absl::StatusOr<v1::JobUpdate> update = UpdateOf(store, id, maker);
    if (absl::IsNotFound(update.status())) continue;
    QCLIFT_ASSIGN_OR_RETURN(*updates.add_updates(), std::move(update));
    updates.mutable_updates()->rbegin()->clear_answer();
  }
  return updates;
}

absl::StatusOr<v1::JobList> LookUpJobs(const Store& store, const v1::ListJobsRequest& request) {
  if (request.limit() < 0) return BadInput("a limit is 0 or more");
  QCLIFT_ASSIGN_OR_RETURN(uint64_t last, store.LastJob());
  if (request.before() > 0) last = std::min(last, request.before() - 1);
  const auto limit = static_cast<uint64_t>(request.limit());
  const uint64_t first = limit > 0 && limit < last ? last - limit + 1 : 1;
  v1::JobList list;
  if (first > 1) list.set_next_before(first);
  QCLIFT_RETURN_IF_ERROR(store.ForEachJob(first, last, [&](v1::JobRecord& record) {
    *list.add_jobs() = AsListed(std::move(*record.mutable_job()));
  }));
  return list;
}

absl::StatusOr<v1::QueryResponse> RunQuery(const Store& store, const v1::QueryRequest& request,
                                           const HasLeft& has_left) {
  if (request.limit() < 0) return BadInput("a limit is 0 or more");
  QCLIFT_ASSIGN_OR_RETURN(const Problem wanted, ProblemIn(request));
  const std::string prefix =
      request.has_base() && request.key().empty() ? KeyPrefixOf(wanted.base) : request.key();
  QCLIFT_ASSIGN_OR_RETURN(const std::vector<Identity> stored, store.Problems(prefix));
  constexpr size_t kMany = 200;
  const LiftDetail listed = request.merge_lifts() ? LiftDetail::kMerged : LiftDetail::kEach;
  ResultMaker maker(store, stored.size() > kMany,
                    request.omit_lifts() ? LiftDetail::kOmitted : listed, request.classes());
  v1::QueryResponse response;
  for (const Identity& identity : stored) {
    if (has_left && has_left()) return absl::CancelledError("the query is stopped");
    const std::string key = identity.Key();
    if (key <= request.after() || !(request.key().empty() || request.key() == key)) {
      continue;
    }
    const std::optional<Problem> spelled = MatchProblem(request, wanted, identity);
    if (!spelled) continue;
    QCLIFT_ASSIGN_OR_RETURN(std::optional<v1::Result> result, maker.OfProblem(identity, request));
    if (!result) continue;
    if (request.limit() > 0 && response.results_size() == request.limit()) {
      response.set_next_after(response.results().rbegin()->key());
      break;
    }
    *result->mutable_problem() = ToWire(*spelled);
    *response.add_results() = *std::move(result);
  }
  return response;
}

}  // namespace qclift
