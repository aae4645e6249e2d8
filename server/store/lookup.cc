#include "server/store/lookup.h"

#include <algorithm>

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "common/base/limits.h"
#include "common/base/log.h"
#include "common/base/stop_timer.h"
#include "common/check/fixed_part.h"
#include "common/problem/plans.h"
#include "proto/wire/convert.h"
#include "proto/wire/known.h"
#include "server/store/related_problems.h"

namespace qclift {
namespace {

absl::StatusOr<Knowledge> LoadKnowledge(const Store& store, const Identity& asked) {
  // A ledger's paths are in the tree of the spelling that was stored first.
  QCLIFT_ASSIGN_OR_RETURN(const std::optional<Identity> stored, store.StoredProblem(asked.Key()));
  QCLIFT_ASSIGN_OR_RETURN(LiftRecords records, store.Lifts(asked.Key()));
  Knowledge knowledge(stored.value_or(asked), std::move(records));
  QCLIFT_RETURN_IF_ERROR(RelatedProblems(store, false).Teach(knowledge, false));
  return knowledge;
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
      !IsWithin(request.has_columns(), request.columns(), base.columns) ||
      !IsWithin(request.has_rate(), request.rate(),
                1 - (static_cast<double>(base.rows) / base.columns))) {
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

// Says of each N that a search refuted whether the fixed shifts alone do, while that is quick.
void NameFixedObstacles(const Problem& problem, v1::Result& result) {
  if (result.lifts().empty() || !HasFixedShifts(problem)) return;
  constexpr double kSeconds = 1;
  const StopTimer timer(kSeconds, StopFlag::Never());
  for (v1::LiftResult& lift : *result.mutable_lifts()) {
    if (lift.verdict() != v1::VERDICT_IMPOSSIBLE || !lift.reason().empty() ||
        timer.flag().raised()) {
      continue;
    }
    lift.set_reason(
        DescribeFixedObstacle(problem, lift.lift(), result.lifts_size() == 1, timer.flag()));
  }
}

// Adds what only the store holds.
absl::Status Complete(const Store& store, const Knowledge& knowledge,
                      v1::QueryRequest::Classes classes, v1::Result& result) {
  const Cell cell{result.key(), result.matrix().lift()};
  if (knowledge.IsEnumerated(cell.lift) && classes == v1::QueryRequest::CLASSES_LISTED) {
    QCLIFT_RETURN_IF_ERROR(store.ForEachClass(
        cell, [&](v1::Matrix& matrix) { *result.add_classes() = std::move(matrix); }));
    result.set_class_count(result.classes_size());
  } else if (knowledge.IsEnumerated(cell.lift) && classes == v1::QueryRequest::CLASSES_COUNTED) {
    QCLIFT_ASSIGN_OR_RETURN(const int count, store.CountClasses(cell));
    result.set_class_count(count);
  }
  NameFixedObstacles(knowledge.identity().problem, result);
  QCLIFT_ASSIGN_OR_RETURN(const v1::Label label, store.LabelOf(cell.problem));
  if (label.ByteSizeLong() > 0) *result.mutable_label() = label;
  return absl::OkStatus();
}

void Prefer(const v1::Matrix& matrix, v1::Result& result) {
  *result.mutable_matrix() = matrix;
  result.set_components(TannerGraph(FromWire(matrix)).Components());
}

absl::StatusOr<bool> MatchesName(const Store& store, const std::string& key,
                                 const std::string& name) {
  if (name.empty()) return true;
  QCLIFT_ASSIGN_OR_RETURN(const v1::Label label, store.LabelOf(key));
  return (label.name() + '\n' + label.file()).find(name) != std::string::npos;
}

bool MatchesResult(const v1::QueryRequest& request, const v1::Result& result) {
  const int more = result.problem().coupling() == v1::COUPLING_NONE ? 0 : 1;
  const int length = (result.matrix().lift() + more) * result.matrix().columns();
  return (!request.proven_only() || result.status() == v1::STATUS_PROVEN_MINIMUM) &&
         (!request.has_length() || (length > 0 && IsWithin(true, request.length(), length)));
}

}  // namespace

absl::StatusOr<ProblemState> LoadProblemState(const Store& store, const Identity& identity,
                                              bool trusting) {
  QCLIFT_ASSIGN_OR_RETURN(Knowledge knowledge, LoadKnowledge(store, identity));
  const Problem& problem = knowledge.identity().problem;
  QCLIFT_ASSIGN_OR_RETURN(const uint64_t tree, TreeSignature(problem));
  std::map<int, Ledger> ledgers;
  for (const auto& [lift, record] : knowledge.records()) {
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
  return ProblemState(std::move(knowledge), tree, std::move(ledgers));
}

absl::StatusOr<v1::Result> LookUpResult(const Store& store, const v1::JobSpec& spec,
                                        v1::QueryRequest::Classes classes) {
  if (spec.has_simulation() || spec.has_reshifting() || spec.has_improvement()) return v1::Result();
  // Release 0.1.0 stored jobs with fields that it did not know.
  QCLIFT_RETURN_IF_ERROR(RequireKnown(spec, "release"));
  QCLIFT_ASSIGN_OR_RETURN(const Identity identity, IdentityOf(spec.problem()));
  QCLIFT_ASSIGN_OR_RETURN(const Knowledge knowledge, LoadKnowledge(store, identity));
  v1::Result result = knowledge.ResultIn(RangeOf(spec));
  QCLIFT_RETURN_IF_ERROR(Complete(store, knowledge, classes, result));
  if (const v1::Optimum* optimum =
          knowledge.OptimumAt(spec.least_lift(), FromWire(spec.objective()))) {
    *result.add_optima() = *optimum;
    Prefer(optimum->matrix(), result);
  }
  *result.mutable_problem() = ToWire(identity.problem);
  *result.mutable_label() = spec.label();
  return result;
}

absl::StatusOr<v1::JobUpdate> LookUpJob(const Store& store, uint64_t id) {
  QCLIFT_ASSIGN_OR_RETURN(const v1::JobRecord record, store.Job(id));
  v1::JobUpdate update;
  *update.mutable_job() = WithoutCode(record.job());
  if (record.job().state() != v1::JOB_STATE_RUNNING) {
    QCLIFT_ASSIGN_OR_RETURN(*update.mutable_result(), LookUpResult(store, record.job().spec()));
  }
  return update;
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
  RelatedProblems related(store, stored.size() > kMany);
  v1::QueryResponse response;
  for (const Identity& identity : stored) {
    if (has_left && has_left()) return absl::CancelledError("the query is stopped");
    const std::string key = identity.Key();
    if (key <= request.after() || !(request.key().empty() || request.key() == key)) {
      continue;
    }
    const std::optional<Problem> spelled = MatchProblem(request, wanted, identity);
    QCLIFT_ASSIGN_OR_RETURN(const bool is_named, MatchesName(store, key, request.name()));
    if (!spelled || !is_named) continue;
    QCLIFT_ASSIGN_OR_RETURN(LiftRecords records, store.Lifts(key));
    Knowledge knowledge(identity, std::move(records));
    QCLIFT_RETURN_IF_ERROR(related.Teach(knowledge, true));
    v1::Result result = knowledge.ResultIn({1, kMaxLift}, !request.omit_lifts());
    if (!MatchesResult(request, result)) continue;
    if (request.limit() > 0 && response.results_size() == request.limit()) {
      response.set_next_after(response.results().rbegin()->key());
      break;
    }
    *result.mutable_problem() = ToWire(*spelled);
    for (const auto& [lift, record] : knowledge.records()) {
      result.mutable_optima()->MergeFrom(record.optima());
    }
    QCLIFT_RETURN_IF_ERROR(Complete(store, knowledge, request.classes(), result));
    // Whoever annealed at that N wants the outcome, not the first matrix that was met.
    for (const v1::Optimum& optimum : result.optima()) {
      if (optimum.matrix().lift() == result.matrix().lift()) Prefer(optimum.matrix(), result);
    }
    *response.add_results() = std::move(result);
  }
  return response;
}

}  // namespace qclift
