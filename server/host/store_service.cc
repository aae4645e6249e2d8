#include "server/host/store_service.h"

#include <string>
#include <utility>

#include <absl/time/clock.h>

#include "server/host/shared_store.h"
#include "server/store/archive.h"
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
        QCLIFT_ASSIGN_OR_RETURN(*update.mutable_result(), LookUpResult(store, update.job().spec()));
      }
      if (update.has_result() || !watcher(update.job())) return update;
    }
  }

  absl::StatusOr<v1::JobUpdate> Leave(uint64_t job) override { return Cancel(job); }

  absl::StatusOr<v1::JobUpdate> Cancel(uint64_t job) override {
    {
      QCLIFT_ASSIGN_OR_RETURN(const Store store, Store::OpenToRead(directory_));
      QCLIFT_ASSIGN_OR_RETURN(v1::JobUpdate update, LookUpJob(store, job));
      if (update.has_result()) return update;
    }
    return ServiceOfJobsOn({.store = directory_})->Cancel(job);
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
    SayIfMissing();
    QCLIFT_ASSIGN_OR_RETURN(const Store store, Store::OpenToRead(directory_));
    return RunQuery(store, request);
  }

  absl::Status Export(const v1::ExportRequest& request, const CellTaker& take) override {
    SayIfMissing();
    QCLIFT_ASSIGN_OR_RETURN(const Store store, Store::OpenToRead(directory_));
    return ExportCells(store, request, take);
  }

  absl::StatusOr<v1::ImportResponse> Import(const v1::ImportRequest& request) override {
    if (!importer_) importer_ = ServiceOfJobsOn({.store = directory_});
    return importer_->Import(request);
  }

  absl::Status RecordAudit(const v1::Cell& cell, bool passed) override {
    QCLIFT_ASSIGN_OR_RETURN(Store store, Store::OpenToWrite(directory_));
    return qclift::RecordAudit(store, cell, passed);
  }

 private:
  void SayIfMissing() const {
    if (if_missing_ && !Database::Exists(directory_)) if_missing_();
  }

  std::string directory_;
  std::function<void()> if_missing_;
  std::unique_ptr<Service> importer_;
};

}  // namespace

std::unique_ptr<Service> ServiceOnStore(std::string directory, std::function<void()> if_missing) {
  return std::make_unique<StoreService>(std::move(directory), std::move(if_missing));
}

}  // namespace qclift
