#include "server/store/history.h"

#include <map>
#include <set>
#include <string>
#include <utility>

#include "proto/wire/known.h"
#include "server/store/lookup.h"

namespace qclift {
namespace {

// The same in every store that has the job, whatever its number there.
std::pair<double, std::string> OriginOf(const v1::Job& job) {
  v1::JobSpec spec = AsListed(job).spec();
  spec.clear_priority();  // It rises when another user joins the job.
  return {job.submitted(), spec.SerializeAsString()};
}

class HistoryMerger {
 public:
  HistoryMerger(const Store& store, uint64_t& last_job, v1::ImportResponse& counts)
      : store_(store), last_job_(last_job), counts_(counts) {}

  absl::StatusOr<Changes> Run(const std::vector<AdmittedEntry>& entries) {
    if (entries.empty()) return changes_;
    QCLIFT_RETURN_IF_ERROR(store_.ForEachJob(1, last_job_, [&](const v1::JobRecord& record) {
      jobs_[OriginOf(record.job())] = KnownJob::Of(record.job());
    }));
    for (const auto& [entry, identity] : entries) {
      QCLIFT_RETURN_IF_ERROR(entry.has_errors() ? Merge(entry.errors())
                                                : Merge(entry.job_record(), identity));
    }
    return std::move(changes_);
  }

 private:
  struct KnownJob {
    uint64_t id = 0;
    bool is_interrupted = false;  // As a job is that was exported while it ran.
    double seconds = 0;

    static KnownJob Of(const v1::Job& job) {
      return {job.id(), job.state() == v1::JOB_STATE_INTERRUPTED, job.elapsed_seconds()};
    }
  };

  absl::Status Merge(const v1::HistoryEntry::Errors& errors) {
    QCLIFT_ASSIGN_OR_RETURN(const v1::ErrorCount stored, store_.Errors(errors.key()));
    int64_t& frames = frames_.try_emplace(errors.key(), stored.frames()).first->second;
    if (errors.count().frames() <= frames) return absl::OkStatus();
    frames = errors.count().frames();
    changes_.emplace_back(ErrorsCounted{errors.key(), errors.count()});
    counts_.set_error_counts(counts_.error_counts() + 1);
    return absl::OkStatus();
  }

  absl::Status Merge(v1::JobRecord record, const std::optional<Identity>& identity) {
    v1::Job& job = *record.mutable_job();
    KnownJob& known = jobs_[OriginOf(job)];
    if (known.id != 0 && !(known.is_interrupted && job.elapsed_seconds() > known.seconds)) {
      return absl::OkStatus();
    }
    job.set_id(known.id != 0 ? known.id : ++last_job_);
    known = KnownJob::Of(job);
    if (identity) {
      const std::string key = identity->Key();
      QCLIFT_ASSIGN_OR_RETURN(const std::optional<Identity> stored, store_.StoredProblem(key));
      if (!stored && new_problems_.insert(key).second) changes_.emplace_back(*identity);
      changes_.emplace_back(LabelGiven{key, job.id(), job.spec().label()});
    }
    changes_.emplace_back(std::move(record));
    counts_.set_jobs(counts_.jobs() + 1);
    return absl::OkStatus();
  }

  const Store& store_;
  uint64_t& last_job_;
  v1::ImportResponse& counts_;
  std::map<std::pair<double, std::string>, KnownJob> jobs_;  // By origin.
  std::map<std::string, int64_t> frames_;                    // By experiment.
  std::set<std::string> new_problems_;
  Changes changes_;
};

}  // namespace

absl::Status ExportHistory(const Store& store, const HistoryTaker& take) {
  QCLIFT_ASSIGN_OR_RETURN(const uint64_t last, store.LastJob());
  absl::Status status;
  QCLIFT_RETURN_IF_ERROR(store.ForEachJob(1, last, [&](const v1::JobRecord& record) {
    // JSON would drop the fields that release 0.1.0 stored without knowing them.
    if (!status.ok() || !RequireKnown(record.job().spec(), "release").ok()) return;
    absl::StatusOr<v1::JobRecord> whole = store.Job(record.job().id());
    if (status = whole.status(); !status.ok()) return;
    // Release 0.2.0 kept no matrix with a job, and an import takes no best N without its matrix.
    if (const int best = whole->job().progress().best_lift(); best > 0 && !whole->has_matrix()) {
      const v1::Result result =
          LookUpResult(store, *whole, v1::QueryRequest::CLASSES_OMITTED).value_or(v1::Result());
      if (result.matrix().lift() == best) *whole->mutable_matrix() = result.matrix();
      if (!result.optima().empty()) *whole->mutable_optimum() = result.optima(0);
    }
    v1::HistoryEntry entry;
    *whole->mutable_job() = WithoutCode(std::move(*whole->mutable_job()));
    *entry.mutable_job_record() = *std::move(whole);
    status = take(entry);
  }));
  QCLIFT_RETURN_IF_ERROR(store.ForEachErrorCount([&](ErrorsCounted& counted) {
    v1::HistoryEntry entry;
    entry.mutable_errors()->set_key(counted.key);
    *entry.mutable_errors()->mutable_count() = std::move(counted.count);
    if (status.ok()) status = take(entry);
  }));
  return status;
}

absl::StatusOr<Changes> MergeHistory(const Store& store, const std::vector<AdmittedEntry>& entries,
                                     uint64_t& last_job, v1::ImportResponse& counts) {
  return HistoryMerger(store, last_job, counts).Run(entries);
}

}  // namespace qclift
