#include "server/scheduler/scheduler.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <span>
#include <tuple>
#include <utility>

#include "common/support/log.h"
#include "common/support/machine.h"

namespace qclift {

namespace {

std::string RequestOf(const v1::Job& job) {
  v1::JobSpec spec = WithoutCode(job).spec();  // The job's key stands for the code.
  spec.clear_problem();
  spec.clear_priority();
  return spec.SerializeAsString();
}

}  // namespace

std::vector<v1::Job> Scheduler::ResetSearches(double now) {
  std::vector<v1::Job> searches;
  std::erase_if(jobs_, [&](const auto& entry) {
    if (entry.second.state != nullptr) searches.push_back(Describe(entry.second, now));
    return entry.second.state != nullptr;
  });
  for (auto& [id, lease] : std::exchange(leases_, {})) {
    if (const auto job = jobs_.find(lease.job); job != jobs_.end()) {
      // It is handed back untouched, which does not count against it.
      v1::Report nothing;
      nothing.mutable_pieces();
      job->second.policy->Note(lease.unit, nothing, changes_).IgnoreError();
      job->second.running_units = 0;
    }
  }
  problems_.clear();
  workers_.clear();
  NoteCluster();
  return searches;
}

std::optional<uint64_t> Scheduler::JoinJob(const std::string& key, const v1::JobSpec& spec,
                                           double now) {
  constexpr double kShareOfTimeGone = 0.1;
  v1::Job asked;
  *asked.mutable_spec() = spec;
  const std::string request = RequestOf(asked);
  for (auto& [id, job] : jobs_) {
    const bool is_late =
        spec.seconds() > 0 && now - job.record.submitted() > kShareOfTimeGone * spec.seconds();
    if (job.key != key || job.request != request || is_late || job.is_cancelled) continue;
    job.record.mutable_spec()->set_priority(
        std::max(spec.priority(), job.record.spec().priority()));
    job.record.set_joiners(job.record.joiners() + 1);
    Save(job, now);
    return id;
  }
  return std::nullopt;
}

void Scheduler::AddProblem(ProblemState state) {
  changes_.emplace_back(state.verdicts().identity());
  const std::string key = state.key();
  problems_.emplace(key, std::move(state));
}

void Scheduler::Start(const v1::Job& job, const std::string& key, double now) {
  ProblemState& state = problems_.at(key);
  LogInfo("job {} runs: {}", job.id(), state.verdicts().identity().problem.Describe());
  Start(job, key, std::make_unique<SearchPolicy>(job, state), now);
}

void Scheduler::Start(const v1::Job& job, const std::string& key, std::unique_ptr<JobPolicy> policy,
                      double now) {
  ProblemState* state = HasProblem(key) ? &problems_.at(key) : nullptr;
  // It starts level with the others, not with a debt to it for all their time.
  double served = 0;
  for (const auto& [id, other] : jobs_) served = std::max(served, other.served);
  Job& started =
      jobs_[job.id()] = {WithoutCode(job), RequestOf(job), key, state, std::move(policy)};
  started.served = served;
  started.policy->NoteCluster(cluster_);
  started.record.set_state(v1::JOB_STATE_RUNNING);
  Save(started, now);
  EndFinishedJobs(now);
}

void Scheduler::Cancel(uint64_t job, double now) {
  const auto found = jobs_.find(job);
  if (found == jobs_.end()) return;
  found->second.is_cancelled = true;
  found->second.policy->Stop();
  if (!found->second.policy->EndsByItself()) End(found, v1::JOB_STATE_CANCELLED, now);
}

void Scheduler::Leave(uint64_t job, double now) {
  const auto found = jobs_.find(job);
  if (found == jobs_.end()) return;
  v1::Job& record = found->second.record;
  if (record.joiners() == 0) return Cancel(job, now);
  record.set_joiners(record.joiners() - 1);
  Save(found->second, now);
}

void Scheduler::Learn(const Identity& identity, int lift, const v1::LiftRecord& record) {
  const std::string own = identity.Key();
  for (auto& [key, state] : problems_) {
    if (key == own) {
      state.verdicts().RecordAt(lift) = record;
    } else {
      state.verdicts().LearnFrom(identity, {{lift, record}});
    }
  }
}

std::vector<v1::Job> Scheduler::RunningJobs(double now) const {
  std::vector<v1::Job> running;
  for (const auto& [id, job] : jobs_) running.push_back(Describe(job, now));
  return running;
}

std::optional<v1::Job> Scheduler::RunningJob(uint64_t job, double now) const {
  const auto found = jobs_.find(job);
  return found == jobs_.end() ? std::nullopt : std::optional(Describe(found->second, now));
}

v1::Job Scheduler::Describe(const Job& job, double now) const {
  v1::Job described = job.record;
  described.set_elapsed_seconds(now - job.record.submitted());
  *described.mutable_progress() = job.policy->Progress(job.running_units);
  return described;
}

void Scheduler::Save(Job& job, double now) {
  v1::JobRecord record;
  *record.mutable_job() = Describe(job, now);
  record.set_resumes(options_.standing);
  job.policy->AddChanges(changes_);
  if (job.record.state() != v1::JOB_STATE_RUNNING) job.policy->AddAnswer(record);
  changes_.emplace_back(std::move(record));
  job.saved = now;
}

Scheduler::Jobs::iterator Scheduler::End(Jobs::iterator job, v1::JobState state, double now) {
  job->second.record.set_state(state);
  job->second.running_units = 0;
  Save(job->second, now);
  LogInfo("job {} ends: {}", job->first, v1::JobState_Name(state));
  const auto next = jobs_.erase(job);
  DropIdleProblems();
  return next;
}

void Scheduler::EndFinishedJobs(double now) {
  for (auto job = jobs_.begin(); job != jobs_.end();) {
    v1::Job& record = job->second.record;
    if (const std::optional<std::string> note = job->second.policy->Ending()) {
      record.set_note(*note);
      job = End(job, job->second.is_cancelled ? v1::JOB_STATE_CANCELLED : v1::JOB_STATE_DONE, now);
    } else if (!job->second.policy->EndsByItself() && record.spec().seconds() > 0 &&
               now >= record.submitted() + record.spec().seconds()) {
      job = End(job, v1::JOB_STATE_TIMED_OUT, now);
    } else {
      ++job;
    }
  }
}

void Scheduler::DropIdleProblems() {
  std::set<const ProblemState*> in_use;
  for (const auto& [id, job] : jobs_) in_use.insert(job.state);
  in_use.erase(nullptr);
  if (in_use.size() == problems_.size()) return;
  for (const auto& [id, lease] : leases_) in_use.insert(lease.state);
  std::erase_if(problems_, [&](const auto& entry) { return !in_use.contains(&entry.second); });
}

uint64_t Scheduler::Join(const v1::JoinRequest& request, double now) {
  // A worker that did not hear the answer to its first call must not count as two.
  const WorkerTag tag = TagOf(request.name());
  for (auto& [id, worker] : workers_) {
    if (worker.tag != tag || worker.name != request.name()) continue;
    worker.heard = now;
    return id;
  }
  names_[tag] = request.name();
  workers_[next_id_] = {request.name(), request.threads(), now, tag};
  NoteCluster();
  LogInfo("worker {} joins: {}, {} threads", next_id_, request.name(), request.threads());
  return next_id_++;
}

void Scheduler::NoteCluster() {
  cluster_ = {};
  for (const auto& [id, worker] : workers_) {
    cluster_.threads += worker.threads;
    cluster_.machines.insert(MachineOf(worker.name));
  }
  for (const auto& [id, job] : jobs_) job.policy->NoteCluster(cluster_);
}

absl::Status Scheduler::Greet(uint64_t worker, double now) {
  const auto found = workers_.find(worker);
  if (found == workers_.end()) return absl::NotFoundError("unknown worker; join again");
  found->second.heard = now;
  return absl::OkStatus();
}

std::vector<v1::WorkerInfo> Scheduler::Workers() const {
  std::map<uint64_t, int> running;
  for (const auto& [id, lease] : leases_) ++running[lease.worker];
  std::vector<v1::WorkerInfo> list;
  for (const auto& [id, worker] : workers_) {
    v1::WorkerInfo& info = list.emplace_back();
    info.set_name(worker.name);
    info.set_threads(worker.threads);
    info.set_running_units(running[id]);
    info.set_core_seconds(worker.core_seconds);
  }
  return list;
}

void Scheduler::Blame(uint64_t worker, const std::string& reason) {
  const auto found = workers_.find(worker);
  if (found != workers_.end()) {
    faulty_.push_back({found->second.tag, found->second.name, reason});
  }
}

void Scheduler::Charge(Job& job, double seconds) {
  job.served += seconds / std::max(1, job.record.spec().priority());
}

std::optional<v1::Lease> Scheduler::Lend(uint64_t worker, double now) {
  const Worker& asker = workers_.at(worker);
  std::vector<Job*> queue;
  queue.reserve(jobs_.size());
  for (auto& [id, job] : jobs_) queue.push_back(&job);
  std::ranges::stable_sort(queue, {}, &Job::served);
  for (Job* job : queue) {
    std::optional<v1::Unit> unit = job->policy->Next(
        {asker.tag, IsAlone(), cluster_.threads, MachineOf(asker.name)}, changes_);
    if (!unit) continue;
    // A job that had no work to give must not save up its turns.
    for (Job* passed : std::span(queue.begin(), std::ranges::find(queue, job))) {
      passed->served = job->served;
    }
    Charge(*job, PlannedSeconds(*unit));
    ++job->running_units;
    v1::Lease lease;
    lease.set_id(next_id_++);
    *lease.mutable_unit() = *unit;
    leases_[lease.id()] = {worker, job->record.id(), job->state, *std::move(unit),
                           now + options_.lease_seconds};
    return lease;
  }
  return std::nullopt;
}

const v1::Unit* Scheduler::UnitOf(uint64_t worker, uint64_t lease) const {
  const auto found = leases_.find(lease);
  return found != leases_.end() && found->second.worker == worker ? &found->second.unit : nullptr;
}

Problem Scheduler::ProblemOf(uint64_t lease) const {
  const ProblemState* state = leases_.at(lease).state;
  return state != nullptr ? state->verdicts().identity().problem : Problem{};
}

absl::Status Scheduler::Accept(Worker& worker, const Lease& lease, const v1::Report& report) {
  constexpr double kYear = 3.2e7;
  if (report.has_failure()) return absl::AbortedError(report.failure());
  if (std::isnan(report.seconds()) || report.seconds() < 0 || report.seconds() > kYear) {
    return BadInput("the time spent is not a number of seconds");
  }
  const bool doubt =
      !IsAlone() && Random(Mix(options_.seed, report.lease())).Fraction() < options_.replay_share;
  std::vector<WorkerTag> wrong;
  if (lease.state != nullptr) {
    const Verdicts& verdicts = lease.state->verdicts();
    const int lift = SizeOf(lease.unit, report);
    const bool was_solved = verdicts.HasOwnMatrixAt(lift);
    QCLIFT_ASSIGN_OR_RETURN(wrong,
                            lease.state->Settle(lease.unit, report, worker.tag, doubt, changes_));
    if (lease.unit.has_exhaustive() && lease.state->IsNewCloser(lift, worker.tag)) {
      changes_.emplace_back(
          CloserMet{{lease.state->key(), lift}, worker.tag, MachineOf(worker.name)});
    }
    if (!was_solved && verdicts.HasOwnMatrixAt(lift)) {
      solved_.push_back({verdicts.identity(), lift});
    }
  }
  for (const WorkerTag tag : wrong) {
    faulty_.push_back(
        {tag, names_[tag],
         fmt::format("two other workers contradict its walk at N = {}", lease.unit.lift())});
  }
  worker.core_seconds += report.seconds();
  ++counts_.reports;
  counts_.repeated_walks += lease.unit.exhaustive().nodes() > 0 ? 1 : 0;
  counts_.nodes += report.exhaustive().tally().nodes();
  counts_.core_seconds += report.seconds();
  if (const auto job = jobs_.find(lease.job); job != jobs_.end()) {
    job->second.record.set_core_seconds(job->second.record.core_seconds() + report.seconds());
    Charge(job->second, report.seconds() - PlannedSeconds(lease.unit));
    return job->second.policy->Note(lease.unit, report, changes_);
  }
  return absl::OkStatus();
}

void Scheduler::Fail(const Lease& lease, const std::string& why) {
  LogInfo("worker {} did not finish a unit at N = {}: {}", lease.worker, lease.unit.lift(), why);
  if (lease.state != nullptr) lease.state->Return(lease.unit);
  if (const auto job = jobs_.find(lease.job); job != jobs_.end()) {
    job->second.policy->NoteFailure(lease.unit);
  }
}

absl::Status Scheduler::Settle(uint64_t worker, const v1::Report& report, double now) {
  if (UnitOf(worker, report.lease()) == nullptr || !workers_.contains(worker)) {
    ++counts_.rejected_reports;
    return absl::AbortedError("the lease has ended: the report is late or repeated");
  }
  const auto at = leases_.find(report.lease());
  const ProblemState* state = at->second.state;
  const int lift = SizeOf(at->second.unit, report);
  absl::Status status = Accept(workers_.at(worker), at->second, report);
  if (!status.ok()) {
    ++counts_.rejected_reports;
    Fail(at->second, MessageOf(status));
  }
  if (state != nullptr && state->verdicts().VerdictAt(lift) != v1::VERDICT_OPEN) {
    Share(*state, lift);
  }
  Release(at);
  // No job may end on the word of a worker that has just been found faulty.
  if (faulty_.empty()) EndFinishedJobs(now);
  return status;
}

void Scheduler::Share(const ProblemState& source, int lift) {
  const Verdicts& verdicts = source.verdicts();
  const auto record = verdicts.records().find(lift);
  if (record == verdicts.records().end()) return;
  for (auto& [key, state] : problems_) {
    if (&state != &source) state.verdicts().LearnFrom(verdicts.identity(), {*record});
  }
}

Scheduler::Leases::iterator Scheduler::Release(Leases::iterator lease) {
  const auto job = jobs_.find(lease->second.job);
  const auto next = leases_.erase(lease);
  if (job != jobs_.end()) {
    --job->second.running_units;
  } else {
    DropIdleProblems();
  }
  return next;
}

std::vector<uint64_t> Scheduler::Renew(uint64_t worker, const std::vector<uint64_t>& leases,
                                       double now) {
  std::vector<uint64_t> recalled;
  for (const uint64_t id : leases) {
    bool wanted = false;
    if (UnitOf(worker, id) != nullptr) {
      Lease& lease = leases_.at(id);
      lease.expires = now + options_.lease_seconds;
      const auto job = jobs_.find(lease.job);
      wanted = job != jobs_.end() && job->second.policy->Wants(lease.unit);
    }
    if (!wanted) recalled.push_back(id);
  }
  return recalled;
}

void Scheduler::Tick(double now) {
  for (auto lease = leases_.begin(); lease != leases_.end();) {
    if (lease->second.expires > now) {
      ++lease;
      continue;
    }
    ++counts_.lost_leases;
    Fail(lease->second, "its lease ran out");
    lease = Release(lease);
  }
  const size_t gone = std::erase_if(workers_, [&](const auto& entry) {
    const auto& [id, worker] = entry;
    if (now < worker.heard + options_.lease_seconds) return false;
    LogInfo("worker {} has gone", id);
    return true;
  });
  if (gone > 0) NoteCluster();
  EndFinishedJobs(now);
  // Other processes follow a job through the store.
  constexpr double kSecondsBetweenSaves = 1;
  for (auto& [id, job] : jobs_) {
    job.policy->AddChanges(changes_);
    if (job.running_units > 0 && now >= job.saved + kSecondsBetweenSaves) Save(job, now);
  }
}

}  // namespace qclift
