// Runs one job's tasks: on threads of its own, or as units that a scheduler lends to workers. Both
// take their pieces from the same ledger. Thread-safe.
#pragma once

#include <cmath>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <string>

#include "common/support/clock.h"
#include "common/support/mutex.h"
#include "proto/work/kind.h"
#include "server/scheduler/job_policy.h"
#include "server/store/store.h"
#include "server/work/piece_ledger.h"

namespace qclift {

class JobDirector final : public Director {
 public:
  struct Setup {
    double seconds = INFINITY;
    Records* records = nullptr;
    // With workers, its own threads run only the pieces that are barred to them all.
    int own_threads = 1;
    bool has_workers = false;

    // Without workers. The first two are called on the job's thread.
    std::function<void(const v1::Progress&)> show;
    const StopFlag* outer_stop = &StopFlag::Never();
    std::function<absl::Status(const std::string& bytes)> write;  // Takes the job's output.

    // With workers.
    uint64_t job = 0;
    const Store* store = nullptr;
    bool trusts_one_worker = true;
    // The user started them all for this one job, so they may run what only its own threads could.
    bool workers_are_own = false;
    std::function<void()> wake;  // Is called, with no lock held, when it has units or has ended.
  };

  explicit JobDirector(Setup setup) : setup_(std::move(setup)) {}

  // Runs the job to its end, on the caller's thread.
  void Direct(const Kind& kind, Kind::Any request);
  // Once it has ended.
  std::optional<absl::StatusOr<Kind::Any>> outcome() const;
  v1::Progress progress() const;
  void Stop() { stop_.Raise(); }

  // For the scheduler. See JobPolicy.
  void SetCluster(const Cluster& cluster);
  std::optional<v1::Unit> Lend(const RequestingWorker& worker);
  absl::Status Settle(const v1::PiecesUnit& unit, const v1::Report& report);
  void Lose(const v1::PiecesUnit& unit);
  bool Wants(const v1::PiecesUnit& unit) const;
  Changes TakeChanges();

  const StopFlag& stop() const override { return setup_.has_workers ? stop_ : *setup_.outer_stop; }
  double seconds_left() const override { return setup_.seconds - SecondsSince(start_); }
  int threads() const override;
  bool trusts_one_worker() const override { return setup_.trusts_one_worker; }
  absl::StatusOr<Records*> records() override;
  void Publish(const std::function<void(v1::Progress&)>& change) override;
  absl::StatusOr<v1::ErrorCount> StoredCount(const std::string& key) override;
  void KeepCount(const std::string& key, const v1::ErrorCount& count) override;

 private:
  struct OpenTask;

  absl::StatusOr<TaskEnd> RunTask(Order order) override;
  // Takes up the task where an earlier run of the job left it. Returns the pieces done.
  absl::StatusOr<int64_t> Restore(OpenTask& task) const;
  // Until it is over or stopped.
  void Await(OpenTask& task);
  // The loop of one of its own threads.
  void Work(OpenTask& task);

  PieceLedger::Asker AskerOn(const OpenTask& task, const std::string& machine, bool is_own) const
      ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  // Null unless the unit is of the task that is open.
  OpenTask* OpenTaskOf(const v1::PiecesUnit& unit) const ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  // After a unit has been settled with this status.
  void Advance(OpenTask& task, const absl::Status& status) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  void Save(OpenTask& task) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);

  const Setup setup_;
  const Clock::time_point start_ = Clock::now();
  StopFlag stop_;

  mutable Mutex mutex_;
  Condition changed_;
  OpenTask* open_ ABSL_GUARDED_BY(mutex_) = nullptr;
  uint64_t tasks_ ABSL_GUARDED_BY(mutex_) = 0;
  Cluster cluster_ ABSL_GUARDED_BY(mutex_);

  // A task's watcher, which runs under the first lock, may publish.
  mutable Mutex news_mutex_ ABSL_ACQUIRED_AFTER(mutex_);
  v1::Progress progress_ ABSL_GUARDED_BY(news_mutex_);
  Changes changes_ ABSL_GUARDED_BY(news_mutex_);
  std::optional<absl::StatusOr<Kind::Any>> outcome_ ABSL_GUARDED_BY(news_mutex_);
};

}  // namespace qclift
