#include "server/service/coordinator.h"

#include <algorithm>
#include <chrono>
#include <map>
#include <optional>
#include <random>
#include <set>
#include <string>
#include <utility>

#include "common/problem/plans.h"
#include "common/support/clock.h"
#include "common/support/hash.h"
#include "common/support/limits.h"
#include "common/support/log.h"
#include "proto/wire/convert.h"
#include "proto/wire/known.h"
#include "server/work/work_policy.h"

namespace qclift {
namespace {

template <class Clock>
double SecondsOn() {
  return std::chrono::duration<double>(Clock::now().time_since_epoch()).count();
}

absl::StatusOr<Identity> IdentityOfSearch(const v1::JobSpec& spec) {
  QCLIFT_ASSIGN_OR_RETURN(Identity identity, IdentityOf(spec.problem()));
  QCLIFT_RETURN_IF_ERROR(ValidateOptions(spec, identity.problem));
  return identity;
}

bool IsOfOtherWork(const Change& change) {
  const auto* record = std::get_if<v1::JobRecord>(&change);
  return (record != nullptr && !record->job().spec().has_problem()) ||
         std::holds_alternative<TaskSaved>(change) || std::holds_alternative<OutputMade>(change) ||
         std::holds_alternative<ErrorsCounted>(change);
}

v1::JobRefs RefsTo(uint64_t job) {
  v1::JobRefs jobs;
  jobs.add_ids(job);
  return jobs;
}

}  // namespace

absl::StatusOr<std::string> Coordinator::KeyOf(const v1::JobSpec& spec) const {
  QCLIFT_RETURN_IF_ERROR(RequireKnown(spec, "coordinator"));
  if (spec.has_reshifting() || spec.has_improvement()) {
    return BadInput("only release 0.2.0 ran such a job; submit an ImprovementJob as `work`");
  }
  if (IsWork(spec)) {
    QCLIFT_RETURN_IF_ERROR(
        CheckWork(options_.kinds != nullptr ? *options_.kinds : Kinds(), spec).status());
    return KeyOfBytes(WorkOf(spec).value());
  }
  QCLIFT_ASSIGN_OR_RETURN(const Identity identity, IdentityOfSearch(spec));
  // The plans are made before the lock is taken.
  QCLIFT_RETURN_IF_ERROR(TreeSignature(identity.problem).status());
  return identity.Key();
}

absl::StatusOr<v1::Job> Coordinator::Whole(v1::Job job) const {
  QCLIFT_ASSIGN_OR_RETURN(std::optional<v1::JobSpec> spec, store_.WholeSpec(job.id()));
  if (!spec) return job;
  spec->set_priority(job.spec().priority());
  *job.mutable_spec() = *std::move(spec);
  return job;
}

absl::StatusOr<std::unique_ptr<Coordinator>> Coordinator::Open(const std::string& directory,
                                                               Options options) {
  QCLIFT_ASSIGN_OR_RETURN(Store store, Store::OpenToWrite(directory));
  std::unique_ptr<Coordinator> coordinator(new Coordinator(std::move(store), std::move(options)));
  QCLIFT_RETURN_IF_ERROR(coordinator->TakeUpStoredJobs());
  QCLIFT_RETURN_IF_ERROR(coordinator->MakeDurable());
  coordinator->timekeeper_ = std::thread(&Coordinator::KeepTime, coordinator.get());
  return coordinator;
}

Coordinator::Coordinator(Store store, Options options)
    : options_(std::move(options)),
      epoch_to_steady_(SecondsOn<std::chrono::system_clock>() -
                       SecondsOn<std::chrono::steady_clock>()),
      store_(std::move(store)),
      scheduler_({.lease_seconds = options_.lease_seconds,
                  .standing = options_.standing,
                  .replay_share = options_.replay_share,
                  .seed = std::random_device()(),
                  .first_id = store_.epoch() * 1'000'000'000'000}) {}

Coordinator::~Coordinator() {
  Drain();
  if (timekeeper_.joinable()) timekeeper_.join();
  std::list<std::future<void>> job_threads;
  {
    // The store keeps the jobs as running, so that the next coordinator can go on with them.
    const MutexLock lock(mutex_);
    scheduler_.Clear();
    job_threads.swap(job_threads_);
  }
  job_threads.clear();
  if (const absl::Status status = store_.Sync(); !status.ok() && health().ok()) {
    LogError("{}", MessageOf(status));
  }
}

double Coordinator::Now() const {
  return epoch_to_steady_ + SecondsOn<std::chrono::steady_clock>();
}

absl::Status Coordinator::LoadFaultyWorkers() {
  QCLIFT_ASSIGN_OR_RETURN(const std::vector<FaultyWorker> faulty, store_.FaultyWorkers());
  std::set<std::string> unused(options_.readmitted.begin(), options_.readmitted.end());
  for (const FaultyWorker& worker : faulty) {
    const std::string machine = MachineOf(worker.name);
    unused.erase(machine);
    if (std::ranges::count(options_.readmitted, machine) == 0) {
      bans_.Add(worker);
    } else {
      QCLIFT_RETURN_IF_ERROR(store_.Readmit(worker));
    }
  }
  for (const std::string& machine : unused) LogWarning("{} was not refused", machine);
  return absl::OkStatus();
}

absl::Status Coordinator::TakeUpStoredJobs() {
  const MutexLock lock(mutex_);
  ++commits_;  // Of the new epoch.
  QCLIFT_RETURN_IF_ERROR(LoadFaultyWorkers());
  QCLIFT_ASSIGN_OR_RETURN(last_job_, store_.LastJob());
  std::vector<v1::JobRecord> running;
  QCLIFT_RETURN_IF_ERROR(store_.ForEachJob(1, last_job_, [&](v1::JobRecord& record) {
    if (record.job().state() == v1::JOB_STATE_RUNNING) running.push_back(std::move(record));
  }));
  for (v1::JobRecord& record : running) {
    if (record.resumes() && !options_.standing) continue;
    QCLIFT_ASSIGN_OR_RETURN(*record.mutable_job(), Whole(record.job()));
    // An earlier release may have taken a job that this one refuses.
    const absl::Status valid =
        record.resumes() ? KeyOf(record.job().spec()).status() : absl::OkStatus();
    if (record.resumes() && valid.ok()) {
      QCLIFT_RETURN_IF_ERROR(Start(record.job()));
      continue;
    }
    *record.mutable_job() = WithoutCode(record.job());
    record.mutable_job()->set_state(v1::JOB_STATE_INTERRUPTED);
    record.mutable_job()->set_note(MessageOf(valid));
    QCLIFT_RETURN_IF_ERROR(store_.Apply({record}));
  }
  return absl::OkStatus();
}

absl::Status Coordinator::StartWork(v1::Job job) {
  Kind::Any work = WorkOf(job.spec());
  const std::string key = KeyOfBytes(work.value());
  QCLIFT_ASSIGN_OR_RETURN(const Kind* kind, KindOfJob(*options_.kinds, work));
  const double limit = job.spec().seconds() > 0 ? job.spec().seconds() : INFINITY;
  const auto director = std::make_shared<JobDirector>(
      JobDirector::Setup{.seconds = limit - (Now() - job.submitted()),
                         .records = this,
                         .own_threads = options_.own_threads,
                         .has_workers = true,
                         .job = job.id(),
                         .store = &store_,
                         .trusts_one_worker = options_.replay_share < 1,
                         .workers_are_own = !options_.standing,
                         .wake = [this] { Wake(); }});
  QCLIFT_RETURN_IF_ERROR(store_.Apply({WorkSubmitted{job.id(), job.spec()}}));
  scheduler_.Start(WithoutCode(std::move(job)), key, MakeWorkPolicy(director), Now());
  job_threads_.remove_if([](const std::future<void>& thread) {
    return thread.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
  });
  job_threads_.push_back(std::async(std::launch::async, &JobDirector::Direct, director,
                                    std::cref(*kind), std::move(work)));
  return Commit();
}

void Coordinator::Wake() {
  const MutexLock lock(mutex_);
  scheduler_.Tick(Now());
  Commit().IgnoreError();  // Failures stay in health_.
  work_changed_.NotifyOne();
}

absl::Status Coordinator::Start(v1::Job job) {
  if (IsWork(job.spec())) return StartWork(std::move(job));
  QCLIFT_ASSIGN_OR_RETURN(const Identity identity, IdentityOfSearch(job.spec()));
  if (!scheduler_.HasProblem(identity.Key())) {
    QCLIFT_ASSIGN_OR_RETURN(ProblemState state,
                            LoadProblemState(store_, identity, !options_.distributed));
    scheduler_.AddProblem(std::move(state));
  }
  if (job.spec().has_label()) {
    QCLIFT_RETURN_IF_ERROR(
        store_.Apply({LabelGiven{identity.Key(), job.id(), job.spec().label()}}));
  }
  scheduler_.Start(job, identity.Key(), Now());
  return Commit();
}

absl::Status Coordinator::Reload() {
  for (const v1::Job& job : scheduler_.ResetSearches(Now())) QCLIFT_RETURN_IF_ERROR(Start(job));
  return absl::OkStatus();
}

// Implied verdicts are derived from the store, so they fall with the reload.
absl::Status Coordinator::Expel(const std::vector<FaultyWorker>& faulty) {
  for (const FaultyWorker& worker : faulty) {
    QCLIFT_ASSIGN_OR_RETURN(const int reopened, store_.Revoke(worker));
    LogError("worker {} is faulty, and is refused from now on ({}); its work at {} N is open again",
             worker.name, worker.reason, reopened);
    bans_.Add(worker);
    ++commits_;
  }
  return Reload();
}

absl::Status Coordinator::Commit() {
  Changes changes = scheduler_.TakeChanges();
  if (const std::vector<FaultyWorker> faulty = scheduler_.TakeFaulty(); !faulty.empty()) {
    // The changes of searches may rest on its work. Without them, one unit is run again.
    std::erase_if(changes, [](const Change& change) { return !IsOfOtherWork(change); });
    if (health_.ok() && !changes.empty()) health_ = store_.Apply(changes);
    if (health_.ok()) health_.Update(Expel(faulty));
    return health_;
  }
  if (changes.empty() || !health_.ok()) return health_;
  health_ = store_.Apply(changes);
  ++commits_;
  // A worker that gets a unit wakes the next one.
  work_changed_.NotifyOne();
  const auto ends_job = [](const Change& change) {
    const auto* record = std::get_if<v1::JobRecord>(&change);
    return record != nullptr && record->job().state() != v1::JOB_STATE_RUNNING;
  };
  if (!health_.ok() || std::ranges::any_of(changes, ends_job)) job_ended_.NotifyAll();
  return health_;
}

absl::Status Coordinator::MakeDurable() { return options_.distributed ? SyncCommits() : health(); }

// One sync serves all the commits before it, so callers that queue here mostly find their work
// done.
absl::Status Coordinator::SyncCommits() {
  const auto commits = [this] {
    const MutexLock lock(mutex_);
    return commits_;
  };
  const uint64_t needed = commits();
  const MutexLock one_at_a_time(sync_mutex_);
  if (synced_commits_ < needed) {
    synced_commits_ = commits();
    const absl::Status status = store_.Sync();
    const MutexLock lock(mutex_);
    health_.Update(status);
  }
  return health();
}

void Coordinator::KeepTime() {
  constexpr double kSecondsBetweenSyncs = 2;
  while (!draining_.raised()) {
    {
      const MutexLock lock(mutex_);
      for (const auto due = After(kSecondsBetweenSyncs);
           !draining_.raised() && Clock::now() < due;) {
        scheduler_.Tick(Now());
        Commit().IgnoreError();  // Failures stay in health_.
        work_changed_.NotifyOne();
        job_ended_.WaitUntil(mutex_, After(0.05));
      }
    }
    SyncCommits().IgnoreError();
  }
}

void Coordinator::Drain() {
  const MutexLock lock(mutex_);
  draining_.Raise();
  work_changed_.NotifyAll();
  job_ended_.NotifyAll();
}

bool Coordinator::AwaitDrain(double seconds) {
  const MutexLock lock(mutex_);
  if (!draining_.raised()) job_ended_.WaitUntil(mutex_, After(seconds));
  return draining_.raised();
}

absl::Status Coordinator::health() const {
  const MutexLock lock(mutex_);
  return health_;
}

absl::StatusOr<v1::Submitted> Coordinator::Submit(const v1::JobSpec& spec) {
  const double arrived = Now();  // Planning counts towards its time.
  QCLIFT_ASSIGN_OR_RETURN(const std::string key, KeyOf(spec));
  v1::Submitted submitted;
  {
    const MutexLock lock(mutex_);
    const std::optional<uint64_t> running = scheduler_.JoinJob(key, spec, Now());
    if (!running && scheduler_.running_jobs() >= kMaxRunningJobs) {
      return PastLimit(
          "the coordinator has its limit of {} running jobs; wait for some, or cancel them",
          kMaxRunningJobs);
    }
    QCLIFT_RETURN_IF_ERROR(Commit());
    submitted.set_joined(running.has_value());
    submitted.set_id(running ? *running : ++last_job_);
    if (!running) {
      v1::Job job;
      job.set_id(submitted.id());
      *job.mutable_spec() = spec;
      job.set_submitted(arrived);
      QCLIFT_RETURN_IF_ERROR(Start(std::move(job)));
    }
  }
  QCLIFT_RETURN_IF_ERROR(MakeDurable());
  return submitted;
}

absl::StatusOr<v1::JobUpdate> Coordinator::Await(uint64_t job, double seconds) {
  const auto deadline = After(seconds);
  {
    const MutexLock lock(mutex_);
    for (bool late = false; auto running = scheduler_.RunningJob(job, Now());
         late = !job_ended_.WaitUntil(mutex_, deadline)) {
      QCLIFT_RETURN_IF_ERROR(health_);
      if (draining_.raised()) return absl::UnavailableError("it is shutting down");
      if (!late) continue;
      v1::JobUpdate update;
      *update.mutable_job() = *std::move(running);
      return update;
    }
  }
  QCLIFT_RETURN_IF_ERROR(SyncCommits());
  return LookUpJob(store_, job);
}

absl::StatusOr<v1::JobUpdate> Coordinator::Leave(uint64_t job) {
  {
    const MutexLock lock(mutex_);
    scheduler_.Leave(job, Now());
    QCLIFT_RETURN_IF_ERROR(Commit());
    AwaitEndings(RefsTo(job));
  }
  return Await(job, 0);
}

void Coordinator::AwaitEndings(const v1::JobRefs& jobs) {
  constexpr double kLongestWait = 1.5;
  const auto deadline = After(kLongestWait);
  for (const uint64_t job : jobs.ids()) {
    while (scheduler_.IsEnding(job) && job_ended_.WaitUntil(mutex_, deadline)) {
    }
  }
}

absl::Status Coordinator::Stop(uint64_t job) {
  QCLIFT_ASSIGN_OR_RETURN(v1::JobRecord record, store_.Job(job));
  // A standing coordinator's job may be waiting in the store while another one has it open.
  if (record.job().state() == v1::JOB_STATE_RUNNING && !scheduler_.RunningJob(job, Now())) {
    record.mutable_job()->set_state(v1::JOB_STATE_CANCELLED);
    QCLIFT_RETURN_IF_ERROR(store_.Apply({record}));
  }
  scheduler_.Cancel(job, Now());
  return Commit();
}

absl::StatusOr<v1::JobUpdate> Coordinator::Cancel(uint64_t job) {
  {
    const MutexLock lock(mutex_);
    QCLIFT_RETURN_IF_ERROR(Stop(job));
    AwaitEndings(RefsTo(job));
  }
  return Await(job, 0);
}

absl::StatusOr<v1::JobUpdates> Coordinator::CancelJobs(const v1::JobRefs& jobs) {
  {
    const MutexLock lock(mutex_);
    for (const uint64_t job : jobs.ids()) {
      if (absl::Status status = Stop(job); !status.ok() && !absl::IsNotFound(status)) return status;
    }
    AwaitEndings(jobs);
  }
  QCLIFT_RETURN_IF_ERROR(SyncCommits());
  return LookUpBriefly(store_, jobs);
}

absl::StatusOr<v1::JobList> Coordinator::ListJobs(const v1::ListJobsRequest& request) const {
  QCLIFT_ASSIGN_OR_RETURN(v1::JobList list, LookUpJobs(store_, request));
  std::map<uint64_t, v1::Job> jobs;
  for (v1::Job& job : *list.mutable_jobs()) jobs[job.id()].Swap(&job);
  list.clear_jobs();
  const MutexLock lock(mutex_);
  for (v1::Job& job : scheduler_.RunningJobs(Now())) {
    if (jobs.contains(job.id()) || request.before() == 0) {
      jobs[job.id()].Swap(&job);
    }
  }
  for (auto& [id, job] : jobs) *list.add_jobs() = AsListed(std::move(job));
  for (v1::WorkerInfo& worker : scheduler_.Workers()) *list.add_workers() = std::move(worker);
  return list;
}

Coordinator::Statistics Coordinator::statistics() const {
  const MutexLock lock(mutex_);
  return {scheduler_.counts(), scheduler_.running_jobs(), bans_.size(), scheduler_.Workers()};
}

}  // namespace qclift
