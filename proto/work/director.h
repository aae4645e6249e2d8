// What a job sees of the place where it runs: this process's threads, or a cluster.
//
// A job is a plain function on a thread of its own. It does little itself, and runs its long work
// as tasks. After a restart of the coordinator it is called again from its beginning. A task that
// it had run before then goes on from where it was, or answers at once.
#pragma once

#include <functional>
#include <memory>
#include <set>
#include <string>
#include <utility>

#include "proto/wire/records.h"
#include "proto/work/task.h"

namespace qclift {

template <class Partial>
struct TaskControls {
  // Ends the task early, as the job's own flag does.
  const StopFlag* stop = &StopFlag::Never();
  // The result before the first piece.
  Partial start;
  // Is shown the result so far and the share done, a few times a second. Returns whether to go on.
  std::function<bool(const Partial&, double share_done)> watch;
  // Whether workers on that machine must not run the piece. One that none of them may run is left
  // to the coordinator.
  std::function<bool(int64_t piece, const std::string& machine)> bars;
};

struct TaskEnd {
  bool is_complete = false;        // If not, the result is that of the first few pieces.
  std::set<std::string> machines;  // That ran the pieces.
};

template <class Partial>
struct TaskResult : TaskEnd {
  Partial total;
};

class Director {
 public:
  virtual ~Director() = default;

  // Raised when the job is cancelled. The job then returns soon, with what it has.
  virtual const StopFlag& stop() const = 0;
  // Of the job's time limit, or infinite. It is for the job to keep to it.
  virtual double seconds_left() const = 0;
  // That its tasks can count on: at least 1.
  virtual int threads() const = 0;
  // Whether one worker's word may close a proof.
  virtual bool trusts_one_worker() const = 0;
  // Fails if the job runs without a store.
  virtual absl::StatusOr<Records*> records() = 0;

  // Changes what watchers and lists show of the job.
  virtual void Publish(const std::function<void(v1::Progress&)>& change) = 0;
  void Show(std::string stage) {
    Publish([&](v1::Progress& progress) { progress.set_stage(std::move(stage)); });
  }

  // How far any job has counted the experiment with this key. Without a store, none has.
  virtual absl::StatusOr<v1::ErrorCount> StoredCount(const std::string& key) = 0;
  virtual void KeepCount(const std::string& key, const v1::ErrorCount& count) = 0;

  template <class Kind, class Partial = typename Kind::Partial>
  absl::StatusOr<TaskResult<Partial>> Run(
      const typename Kind::Request& request,
      std::type_identity_t<TaskControls<Partial>> controls = {}) {
    QCLIFT_ASSIGN_OR_RETURN(std::unique_ptr<AnyTask> task, Kind::Make(request));
    TaskResult<Partial> result{{}, std::move(controls.start)};
    const auto watch = [&](double share) {
      return !controls.watch || controls.watch(result.total, share);
    };
    QCLIFT_ASSIGN_OR_RETURN(
        static_cast<TaskEnd&>(result),
        RunTask({request, std::move(task), result.total, *controls.stop, watch, controls.bars}));
    return result;
  }

 protected:
  struct Order {
    const AnyTask::Message& request;
    std::shared_ptr<const AnyTask> task;
    AnyTask::Message& total;
    const StopFlag& stop;
    std::function<bool(double share_done)> watch;
    std::function<bool(int64_t piece, const std::string& machine)> bars;
  };
  virtual absl::StatusOr<TaskEnd> RunTask(Order order) = 0;
};

}  // namespace qclift
