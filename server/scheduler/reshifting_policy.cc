#include "server/scheduler/reshifting_policy.h"

#include <algorithm>
#include <optional>
#include <vector>

#include "common/support/limits.h"
#include "proto/wire/convert_simulation.h"
#include "server/scheduler/simulation_policy.h"
#include "server/scheduler/sliced_policy.h"

namespace qclift {
namespace {

class ReshiftingPolicy final : public JobPolicy {
 public:
  explicit ReshiftingPolicy(const v1::ReshiftingRound& round)
      : round_(round), runs_(round.runs_size()) {}

  std::optional<v1::Unit> Next(const RequestingWorker& /*worker*/, Changes& /*changes*/) override {
    const auto run = std::ranges::find_if(runs_, [](const Run& one) { return one.IsWaiting(); });
    if (run == runs_.end()) return std::nullopt;
    run->is_lent = true;
    v1::Unit unit;
    v1::ReshiftingUnit& reshifting = *unit.mutable_reshifting();
    reshifting.set_place(static_cast<int>(run - runs_.begin()));
    reshifting.set_seconds(round_.seconds());
    *reshifting.mutable_run() = round_.runs(reshifting.place());
    return unit;
  }

  absl::Status Note(const v1::Unit& unit, const v1::Report& report, Changes& /*changes*/) override {
    QCLIFT_ASSIGN_OR_RETURN(const Reshifting request, FromWire(unit.reshifting().run()));
    QCLIFT_ASSIGN_OR_RETURN(const Code code, FromWire(report.reshifted()));
    QCLIFT_RETURN_IF_ERROR(CheckAnswers(request, code));
    runs_[unit.reshifting().place()].code = ToWire(code);
    return absl::OkStatus();
  }

  void NoteFailure(const v1::Unit& unit) override {
    Run& run = runs_[unit.reshifting().place()];
    run.is_lent = false;
    ++run.failures;
  }

  bool Wants(const v1::Unit& /*unit*/) const override { return true; }

  std::optional<std::string> Ending() const override {
    if (Done() == std::ssize(runs_)) return "";
    const auto is_over = [](const Run& run) { return run.code || run.IsGivenUp(); };
    if (std::ranges::all_of(runs_, is_over)) return "its units kept failing or killing workers";
    return std::nullopt;
  }

  v1::Progress Progress(int running_units) const override {
    v1::Progress progress;
    progress.set_running_units(running_units);
    progress.set_share_done(static_cast<double>(Done()) / static_cast<double>(runs_.size()));
    for (const Run& run : runs_) *progress.add_reshifted() = run.code.value_or(v1::Code());
    return progress;
  }

 private:
  struct Run {
    bool is_lent = false;
    int failures = 0;
    std::optional<v1::Code> code;

    bool IsGivenUp() const { return failures >= Ledger::kMostFailures; }
    bool IsWaiting() const { return !is_lent && !IsGivenUp(); }
  };

  ptrdiff_t Done() const {
    return std::ranges::count_if(runs_, [](const Run& run) { return run.code.has_value(); });
  }

  v1::ReshiftingRound round_;
  std::vector<Run> runs_;
};

}  // namespace

absl::StatusOr<std::string> ReshiftingKey(const v1::JobSpec& spec) {
  const v1::ReshiftingRound& round = spec.reshifting();
  if (spec.has_problem() || spec.has_simulation() || round.runs().empty() ||
      round.runs_size() > kMaxReshiftingRuns || round.label().size() > kLongestJobLabel ||
      !(round.seconds() > 0) || !(spec.seconds() >= 0) || spec.priority() > kMaxPriority) {
    return BadInput(
        "a round of annealing has no problem, 1 to {} runs, a label of at most {} bytes, and valid "
        "times and priority",
        kMaxReshiftingRuns, kLongestJobLabel);
  }
  for (const v1::Reshifting& run : round.runs()) QCLIFT_RETURN_IF_ERROR(FromWire(run).status());
  return KeyOfBytes(round.SerializeAsString());
}

std::unique_ptr<JobPolicy> MakeReshiftingPolicy(const v1::ReshiftingRound& round) {
  return InSlices(std::make_unique<ReshiftingPolicy>(round));
}

}  // namespace qclift
