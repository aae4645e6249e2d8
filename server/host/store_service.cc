#include "server/host/store_service.h"

#include <algorithm>
#include <string>
#include <utility>

#include <absl/time/clock.h>

#include "server/host/shared_store.h"
#include "server/store/archive.h"
#include "server/store/history.h"
#include "server/store/lookup.h"

namespace qclift {
namespace {

class StoreService final : public Service {
 public:
  StoreService(std::string directory, std::function<void()> if_missing)
      : directory_(std::move(directory)), if_missing_(std::move(if_missing)) {}

  absl::StatusOr<v1::Submitted> Submit(const v1::JobSpec& /*spec*/) override {
    return BadInput("only a coordinator takes jobs; give --server");
  }

  absl::StatusOr<v1::JobUpdate> Watch(uint64_t job, const Watcher& watcher,
                                      double /*seconds*/) override {
    for (;; absl::SleepFor(absl::Milliseconds(300))) {
      const bool attended = Database::HasWriter(directory_);
      QCLIFT_ASSIGN_OR_RETURN(const Store store, Store::OpenToRead(directory_));
      QCLIFT_ASSIGN_OR_RETURN(v1::JobUpdate update, LookUpJob(store, job));
      if (!update.has_result() && !attended) {
        update.mutable_job()->set_state(v1::JOB_STATE_INTERRUPTED);
        QCLIFT_ASSIGN_OR_RETURN(const v1::JobRecord record, store.Job(job));
        QCLIFT_ASSIGN_OR_RETURN(*update.mutable_result(), LookUpResult(store, record));
      }
      if (update.has_result() || !watcher(update.job())) return update;
    }
  }

  absl::StatusOr<v1::JobUpdate> Leave(uint64_t /*job*/) override { return Submit({}).status(); }

  absl::StatusOr<v1::JobUpdates> Cancel(const v1::JobRefs& jobs) override {
    {
      QCLIFT_ASSIGN_OR_RETURN(const Store store, Store::OpenToRead(directory_));
      QCLIFT_ASSIGN_OR_RETURN(v1::JobUpdates found, LookUpBriefly(store, jobs));
      if (std::ranges::all_of(found.updates(), &v1::JobUpdate::has_result)) return found;
    }
    return ServiceOfJobsOn({.store = directory_})->Cancel(jobs);
  }

  absl::StatusOr<v1::JobList> ListJobs(const v1::ListJobsRequest& request) override {
    const bool attended = Database::HasWriter(directory_);
    QCLIFT_ASSIGN_OR_RETURN(const Store store, Store::OpenToRead(directory_));
    QCLIFT_ASSIGN_OR_RETURN(v1::JobList list, LookUpJobs(store, request));
    for (v1::Job& job : *list.mutable_jobs()) {
      if (job.state() == v1::JOB_STATE_RUNNING && !attended) {
        job.set_state(v1::JOB_STATE_INTERRUPTED);
      }
    }
    return list;
  }

  absl::StatusOr<v1::QueryResponse> Query(const v1::QueryRequest& request) override {
    if (if_missing_ && !Database::Exists(directory_)) if_missing_();
    QCLIFT_ASSIGN_OR_RETURN(const Store store, Store::OpenToRead(directory_));
    return RunQuery(store, request);
  }

  absl::Status Export(const v1::ExportRequest& request, const CellTaker& take) override {
    QCLIFT_ASSIGN_OR_RETURN(const Store store, Store::OpenExisting(directory_));
    return ExportCells(store, request, take);
  }

  absl::Status ExportHistory(const HistoryTaker& take) override {
    QCLIFT_ASSIGN_OR_RETURN(const Store store, Store::OpenExisting(directory_));
    return qclift::ExportHistory(store, take);
  }

  absl::StatusOr<v1::ImportResponse> Import(const v1::ImportRequest& request) override {
    if (!importer_) importer_ = ServiceOfJobsOn({.store = directory_});
    return importer_->Import(request);
  }

  // An audit is long, and does not keep the store from others meanwhile.
  absl::Status RecordAudit(const v1::AuditOutcome& outcome) override {
    absl::StatusOr<Store> store = Store::OpenToWrite(directory_);
    if (absl::IsAborted(store.status())) {
      return ServiceOfJobsOn({.store = directory_})->RecordAudit(outcome);
    }
    QCLIFT_RETURN_IF_ERROR(store.status());
    return qclift::RecordAudit(*store, outcome).status();
  }

  absl::Status ReadOutput(
      uint64_t job, const std::function<absl::Status(const v1::OutputChunk&)>& take) override {
    QCLIFT_ASSIGN_OR_RETURN(const Store store, Store::OpenExisting(directory_));
    return store.ReadOutput(job, take);
  }

 private:
  std::string directory_;
  std::function<void()> if_missing_;
  std::unique_ptr<Service> importer_;
};

}  // namespace

std::unique_ptr<Service> ServiceOnStore(std::string directory, std::function<void()> if_missing) {
  return std::make_unique<StoreService>(std::move(directory), std::move(if_missing));
}

}  // namespace qclift
