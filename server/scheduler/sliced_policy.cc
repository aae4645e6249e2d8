#include "server/scheduler/sliced_policy.h"

#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <utility>

namespace qclift {
namespace {

class SlicedPolicy final : public JobPolicy {
 public:
  explicit SlicedPolicy(std::unique_ptr<JobPolicy> policy) : policy_(std::move(policy)) {}

  std::optional<v1::Unit> Next(const RequestingWorker& worker, Changes& changes) override {
    std::optional<v1::Unit> unit = Resumed(worker);
    const bool was_paused = unit.has_value();
    if (!was_paused) unit = policy_->Next(worker, changes);
    if (!unit) return std::nullopt;
    begun_[NumberOf(*unit)].worker = worker.tag;
    v1::Slice& slice = unit->has_frames() ? *unit->mutable_frames()->mutable_slice()
                                          : *unit->mutable_reshifting()->mutable_slice();
    slice.set_seconds(LongestSlice(worker));
    slice.set_was_paused(was_paused);
    return unit;
  }

  absl::Status Note(const v1::Unit& unit, const v1::Report& report, Changes& changes) override {
    Begun& begun = begun_[NumberOf(unit)];
    begun.seconds += report.seconds();
    if (report.frames().paused() || (report.has_reshifted() && report.reshifted().lift() == 0)) {
      begun.passed_over = 0;
      paused_[NumberOf(unit)] = unit;
      return absl::OkStatus();
    }
    v1::Report whole = report;
    whole.set_seconds(begun.seconds);
    begun_.erase(NumberOf(unit));
    return policy_->Note(unit, whole, changes);
  }

  void NoteFailure(const v1::Unit& unit) override {
    begun_.erase(NumberOf(unit));
    policy_->NoteFailure(unit);
  }

  bool Wants(const v1::Unit& unit) const override { return policy_->Wants(unit); }
  std::optional<std::string> Ending() const override { return policy_->Ending(); }
  v1::Progress Progress(int running_units) const override {
    return policy_->Progress(running_units);
  }

 private:
  struct Begun {
    WorkerTag worker = 0;
    double seconds = 0;
    int64_t passed_over = 0;  // The times that other workers have asked since it was paused.
    // So many times for each thread, and another worker starts it afresh. This doubles each time,
    // so that in the end one worker keeps it.
    int64_t patience = 8;
  };

  static int64_t NumberOf(const v1::Unit& unit) {
    return unit.has_frames() ? unit.frames().first() : unit.reshifting().place();
  }

  // About a second, and longer where so many threads would swamp the coordinator with reports.
  static double LongestSlice(const RequestingWorker& worker) {
    constexpr double kReportsASecond = 500;
    return std::max(1.0, worker.threads / kReportsASecond);
  }

  std::optional<v1::Unit> Resumed(const RequestingWorker& worker) {
    for (auto at = paused_.begin(); at != paused_.end(); ++at) {
      Begun& begun = begun_[at->first];
      if (begun.worker != worker.tag) {
        if (++begun.passed_over <= begun.patience * worker.threads) continue;
        begun = {.patience = 2 * begun.patience};
      }
      return std::move(paused_.extract(at).mapped());
    }
    return std::nullopt;
  }

  std::unique_ptr<JobPolicy> policy_;
  std::map<int64_t, Begun> begun_;  // Those that are lent or paused.
  std::map<int64_t, v1::Unit> paused_;
};

}  // namespace

std::unique_ptr<JobPolicy> InSlices(std::unique_ptr<JobPolicy> policy) {
  return std::make_unique<SlicedPolicy>(std::move(policy));
}

}  // namespace qclift
