// The scheduler, the checker and the store, put together behind one lock and a clock. Its methods
// are those of the two services, without gRPC. Thread-safe.
//
// Every change of the scheduler's is written to the store before the lock is released. If a write
// fails, the coordinator answers all later calls with that failure, so it never confirms what the
// store does not hold.
#pragma once

#include <cstdint>
#include <future>
#include <list>
#include <memory>
#include <string>
#include <thread>
#include <vector>

#include "common/support/mutex.h"
#include "common/support/stop.h"
#include "server/scheduler/scheduler.h"
#include "server/service/worker_bans.h"
#include "server/store/archive.h"
#include "server/store/history.h"
#include "server/store/lookup.h"
#include "server/work/job_director.h"

namespace qclift {

class Coordinator final : public Records {
 public:
  struct Options {
    // A standing coordinator takes up its jobs again after a restart.
    bool standing = false;
    // Its workers are other processes. Each report is then synced to disk before it is answered,
    // and a faulty worker is refused. Otherwise the store is synced every few seconds, and before
    // a job's result is given.
    bool distributed = false;
    double lease_seconds = 20;
    double replay_share = 0;
    std::vector<std::string> readmitted;  // Machines that were found faulty, and have been mended.
    const Kinds* kinds = nullptr;         // Of the jobs that it takes beside searches.
    // For the pieces that it must run itself. See TaskControls::bars.
    int own_threads = 1;
  };

  struct Statistics {
    Scheduler::Counts counts;
    int running_jobs = 0;
    int faulty_workers = 0;
    std::vector<v1::WorkerInfo> workers;
  };

  static absl::StatusOr<std::unique_ptr<Coordinator>> Open(const std::string& directory,
                                                           Options options);
  ~Coordinator() override;

  absl::StatusOr<v1::Submitted> Submit(const v1::JobSpec& spec);
  // Waits up to `seconds` for the job to end.
  absl::StatusOr<v1::JobUpdate> Await(uint64_t job, double seconds);
  absl::StatusOr<v1::JobUpdate> Leave(uint64_t job);
  absl::StatusOr<v1::JobUpdate> Cancel(uint64_t job);
  absl::StatusOr<v1::JobUpdates> CancelJobs(const v1::JobRefs& jobs);
  absl::StatusOr<v1::JobList> ListJobs(const v1::ListJobsRequest& request) const;
  absl::StatusOr<v1::QueryResponse> Query(const v1::QueryRequest& request) override {
    return QueryUnless(request, nullptr);
  }
  absl::StatusOr<v1::QueryResponse> QueryUnless(const v1::QueryRequest& request,
                                                const HasLeft& has_left) const;
  absl::Status ReadOutput(uint64_t job,
                          const std::function<absl::Status(const v1::OutputChunk&)>& take) const {
    return store_.ReadOutput(job, take);
  }
  // For pages: the job as it was last stored, and its answer so far, with no list of classes.
  absl::StatusOr<v1::JobUpdate> Outcome(uint64_t job) const;

  absl::Status Export(const v1::ExportRequest& request, const CellTaker& take) override;
  absl::Status RecordAudit(const v1::AuditOutcome& outcome) override;
  absl::Status ExportHistory(const HistoryTaker& take) const;
  absl::StatusOr<v1::ImportResponse> Import(v1::ImportRequest request);

  absl::StatusOr<v1::JoinResponse> Join(const v1::JoinRequest& request);
  absl::StatusOr<v1::ExchangeResponse> Exchange(const v1::ExchangeRequest& request);
  absl::StatusOr<v1::HeartbeatResponse> Heartbeat(const v1::HeartbeatRequest& request);

  // Lends nothing more, and wakes the calls that wait. Reports are still taken.
  void Drain();
  // Waits up to `seconds` for that, and returns whether it has come.
  bool AwaitDrain(double seconds);
  Statistics statistics() const;

  // The store's failure, if there has been one.
  absl::Status health() const;

 private:
  Coordinator(Store store, Options options);

  double Now() const;
  // Fails if the job is not valid.
  absl::StatusOr<std::string> KeyOf(const v1::JobSpec& spec) const;
  // With all that it asks, which the scheduler and the lists of jobs leave out.
  absl::StatusOr<v1::Job> Whole(v1::Job job) const;
  absl::Status TakeUpStoredJobs();
  absl::Status LoadFaultyWorkers() ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  double HeartbeatSeconds() const ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  absl::Status Start(v1::Job job) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  absl::Status StartWork(v1::Job job) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  // For a job's thread: lets the scheduler see what the job has done.
  void Wake();
  // Waits for the cancelled ones among these jobs to wind down.
  void AwaitEndings(const v1::JobRefs& jobs) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  // Fails with NotFound if there is no such job.
  absl::Status Stop(uint64_t job) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  absl::Status Commit() ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  // Starts the running searches afresh from the store, after a change that the scheduler did not
  // make.
  absl::Status Reload() ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  absl::Status Expel(const std::vector<FaultyWorker>& faulty) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  void DoubtWhatIsContradicted(const std::vector<Solved>& solved)
      ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  absl::Status MakeDurable();  // If the workers are other processes.
  absl::Status SyncCommits();
  // Returns why the report is rejected, or "".
  absl::StatusOr<std::string> Accept(uint64_t worker, v1::Report report);
  void KeepTime();

  const Options options_;
  const double epoch_to_steady_;
  Store store_;
  StopFlag draining_;

  mutable Mutex mutex_;
  Condition work_changed_;
  Condition job_ended_;
  Scheduler scheduler_ ABSL_GUARDED_BY(mutex_);
  WorkerBans bans_ ABSL_GUARDED_BY(mutex_);
  uint64_t last_job_ ABSL_GUARDED_BY(mutex_) = 0;
  uint64_t commits_ ABSL_GUARDED_BY(mutex_) = 0;
  std::list<std::future<void>> job_threads_ ABSL_GUARDED_BY(mutex_);
  absl::Status health_ ABSL_GUARDED_BY(mutex_);

  Mutex sync_mutex_ ABSL_ACQUIRED_BEFORE(mutex_);
  uint64_t synced_commits_ ABSL_GUARDED_BY(sync_mutex_) = 0;
  std::thread timekeeper_;
};

}  // namespace qclift
