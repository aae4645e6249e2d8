#include "server/work/work_policy.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "common/support/limits.h"

namespace qclift {
namespace {

class WorkPolicy final : public JobPolicy {
 public:
  explicit WorkPolicy(std::shared_ptr<JobDirector> director) : director_(std::move(director)) {}
  ~WorkPolicy() override { director_->Stop(); }

  std::optional<v1::Unit> Next(const RequestingWorker& worker, Changes& /*changes*/) override {
    return director_->Lend(worker);
  }

  absl::Status Note(const v1::Unit& unit, const v1::Report& report, Changes& changes) override {
    QCLIFT_RETURN_IF_ERROR(director_->Settle(unit.pieces(), report));
    AddChanges(changes);
    return absl::OkStatus();
  }

  void NoteFailure(const v1::Unit& unit) override { director_->Lose(unit.pieces()); }
  bool Wants(const v1::Unit& unit) const override { return director_->Wants(unit.pieces()); }
  void NoteCluster(const Cluster& cluster) override { director_->SetCluster(cluster); }

  void AddChanges(Changes& changes) override {
    std::ranges::move(director_->TakeChanges(), std::back_inserter(changes));
  }

  bool EndsByItself() const override { return true; }
  void Stop() override { director_->Stop(); }

  std::optional<std::string> Ending() const override {
    return director_->outcome() ? std::optional("") : std::nullopt;
  }

  v1::Progress Progress(int running_units) const override {
    v1::Progress progress = director_->progress();
    progress.set_running_units(running_units);
    return progress;
  }

  void AddAnswer(v1::JobRecord& record) const override {
    if (const auto outcome = director_->outcome()) {
      NoteOutcome(*outcome, director_->seconds_left() <= 0, record);
    }
  }

 private:
  std::shared_ptr<JobDirector> director_;
};

}  // namespace

std::unique_ptr<JobPolicy> MakeWorkPolicy(std::shared_ptr<JobDirector> director) {
  return std::make_unique<WorkPolicy>(std::move(director));
}

absl::StatusOr<const Kind*> CheckWork(const Kinds& kinds, const v1::JobSpec& spec) {
  if (spec.has_problem() || (spec.has_work() && spec.has_simulation()) ||
      std::ssize(spec.title()) > kLongestJobLabel || !std::isfinite(spec.seconds()) ||
      spec.seconds() < 0 || spec.priority() < 0 || spec.priority() > kMaxPriority) {
    return BadInput(
        "a job has one of a problem, a simulation and other work; a title of at most {} bytes; "
        "and a valid time and priority",
        kLongestJobLabel);
  }
  const Kind::Any work = WorkOf(spec);
  QCLIFT_ASSIGN_OR_RETURN(const Kind* kind, KindOfJob(kinds, work));
  QCLIFT_RETURN_IF_ERROR(kind->check(work));
  return kind;
}

void NoteOutcome(const absl::StatusOr<Kind::Any>& outcome, bool is_late, v1::JobRecord& record) {
  v1::Job& job = *record.mutable_job();
  if (outcome.ok()) *record.mutable_answer() = *outcome;
  job.set_note(MessageOf(outcome.status()));
  job.set_error_code(outcome.status().raw_code());
  if (job.state() == v1::JOB_STATE_CANCELLED) return;
  const v1::JobState in_time = outcome.ok() ? v1::JOB_STATE_DONE : v1::JOB_STATE_FAILED;
  job.set_state(is_late ? v1::JOB_STATE_TIMED_OUT : in_time);
}

}  // namespace qclift
