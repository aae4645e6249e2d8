// Jobs, workers and leases, as a state machine: the time is passed in, and what must be stored
// comes out of TakeChanges. It does no I/O and is not thread-safe.
//
// Invariants:
//   1. Each lent unit has one lease. A lease ends once: by its holder's report, or by running out.
//      A report for a lease that has ended changes nothing.
//   2. A lease that ends without an accepted report returns its unit untouched.
//   3. A problem's state is kept for as long as a job or a lease is on it, and no longer.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "server/scheduler/search_policy.h"

namespace qclift {

class Scheduler {
 public:
  struct Options {
    // A lease, and a worker, last this long after the last sign of life.
    double lease_seconds = 20;
    // Whether its jobs are taken up again after a restart.
    bool standing = false;
    // The share of walks that another worker must repeat. Below 1, a worker that is alone is
    // believed.
    double replay_share = 0;
    uint64_t seed = 0;  // Picks those walks.
    // The IDs of workers and leases start here. No earlier scheduler on the store has used them.
    uint64_t first_id = 1;
  };

  struct Counts {
    int64_t reports = 0;
    int64_t rejected_reports = 0;
    int64_t lost_leases = 0;
    int64_t repeated_walks = 0;
    uint64_t nodes = 0;
    double core_seconds = 0;
  };

  explicit Scheduler(Options options) : options_(options), next_id_(options.first_id) {}

  // Forgets all searches, workers and leases, as a restart would. Other jobs go on. Returns the
  // searches that the store has as running.
  std::vector<v1::Job> ResetSearches(double now);
  // Forgets all jobs, and stores nothing of it.
  void Clear() { *this = Scheduler(options_); }

  // Times are in seconds since 1970, and do not go back.

  // A running job that asks the same of the same problem, and has about as much time left as is
  // asked for. It gets the higher of the two priorities.
  std::optional<uint64_t> JoinJob(const std::string& key, const v1::JobSpec& spec, double now);
  int running_jobs() const { return static_cast<int>(jobs_.size()); }
  bool HasProblem(const std::string& key) const { return problems_.contains(key); }
  void AddProblem(ProblemState state);
  // The job has its ID, spec and time of submission, and its problem has been added.
  void Start(const v1::Job& job, const std::string& key, double now);
  // The same for a job that has no problem. The key stands for its request.
  void Start(const v1::Job& job, const std::string& key, std::unique_ptr<JobPolicy> policy,
             double now);
  void Cancel(uint64_t job, double now);
  // Whether the job has been cancelled, and is still winding down.
  bool IsEnding(uint64_t job) const { return jobs_.contains(job) && jobs_.at(job).is_cancelled; }
  // Takes back one submission of the job, and cancels it if that was the last.
  void Leave(uint64_t job, double now);
  // Takes in a record that the store has from elsewhere. It replaces no ledger of the scheduler's.
  void Learn(const Identity& identity, int lift, const v1::LiftRecord& record);
  std::vector<v1::Job> RunningJobs(double now) const;
  // Nothing unless the job is running.
  std::optional<v1::Job> RunningJob(uint64_t job, double now) const;

  uint64_t Join(const v1::JoinRequest& request, double now);
  // Notes a sign of life. Fails with NotFound if the worker is not known.
  absl::Status Greet(uint64_t worker, double now);

  std::vector<v1::WorkerInfo> Workers() const;
  int workers() const { return static_cast<int>(workers_.size()); }
  const Counts& counts() const { return counts_; }

  // The following are for a worker that has just been greeted.
  // Notes that the worker is faulty, for TakeFaulty.
  void Blame(uint64_t worker, const std::string& reason);
  std::optional<v1::Lease> Lend(uint64_t worker, double now);
  // Null unless the worker holds that lease.
  const v1::Unit* UnitOf(uint64_t worker, uint64_t lease) const;
  // Of a lease that has not ended. It is empty if the unit is of no problem.
  Problem ProblemOf(uint64_t lease) const;
  // The report's matrices have passed the checker. The error says why it is rejected.
  absl::Status Settle(uint64_t worker, const v1::Report& report, double now);
  // Renews leases, and returns those that the worker should stop.
  std::vector<uint64_t> Renew(uint64_t worker, const std::vector<uint64_t>& leases, double now);

  // Ends the leases, workers and jobs whose time is up.
  void Tick(double now);

  // If there are any, the store must drop their work, and the scheduler be reset.
  std::vector<FaultyWorker> TakeFaulty() { return std::exchange(faulty_, {}); }
  // Where a report has brought the first matrix. The store may hold a refutation that says
  // otherwise.
  std::vector<Solved> TakeSolved() { return std::exchange(solved_, {}); }
  Changes TakeChanges() { return std::exchange(changes_, {}); }

 private:
  struct Job {
    v1::Job record;
    std::string request;  // What it asks of its problem, serialised.
    std::string key;
    ProblemState* state;  // Null if it has no problem.
    std::unique_ptr<JobPolicy> policy;
    int running_units = 0;
    double served = 0;          // The seconds that it has had, divided by its priority.
    bool is_cancelled = false;  // And winding down.
    double saved = 0;           // When it was last stored.
  };
  struct Worker {
    std::string name;
    int threads = 0;
    double heard = 0;
    WorkerTag tag = 0;
    double core_seconds = 0;
  };
  struct Lease {
    uint64_t worker = 0;
    uint64_t job = 0;
    ProblemState* state = nullptr;
    v1::Unit unit;
    double expires = 0;
  };
  using Jobs = std::map<uint64_t, Job>;
  using Leases = std::map<uint64_t, Lease>;

  v1::Job Describe(const Job& job, double now) const;
  void Save(Job& job, double now);
  Jobs::iterator End(Jobs::iterator job, v1::JobState state, double now);
  void EndFinishedJobs(double now);
  static void Charge(Job& job, double seconds);
  absl::Status Accept(Worker& worker, const Lease& lease, const v1::Report& report);
  void Fail(const Lease& lease, const std::string& why);
  void NoteCluster();
  bool IsAlone() const { return workers_.size() < 2 && options_.replay_share < 1; }
  Leases::iterator Release(Leases::iterator lease);
  void Share(const ProblemState& source, int lift);
  void DropIdleProblems();

  Options options_;
  uint64_t next_id_;
  std::map<std::string, ProblemState> problems_;
  Jobs jobs_;  // The running ones.
  std::map<uint64_t, Worker> workers_;
  Cluster cluster_;                         // Of them all.
  std::map<WorkerTag, std::string> names_;  // Also of those that have left.
  Leases leases_;
  Changes changes_;
  std::vector<FaultyWorker> faulty_;
  std::vector<Solved> solved_;
  Counts counts_;
};

}  // namespace qclift
