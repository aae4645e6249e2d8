#include "server/scheduler/simulation_policy.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include "common/support/limits.h"
#include "common/support/random.h"
#include "proto/wire/convert_simulation.h"
#include "server/scheduler/sliced_policy.h"

namespace qclift {
namespace {

class SimulationPolicy final : public JobPolicy {
 public:
  SimulationPolicy(const v1::Simulation& simulation, std::string key, const v1::ErrorCount& stored)
      : experiment_(ToWire(FromWire(simulation.experiment()).value())),
        key_(std::move(key)),
        counter_(FromWire(stored),
                 {simulation.errors() > 0 ? simulation.errors() : INT64_MAX,
                  simulation.frames() > 0 ? simulation.frames() : INT64_MAX},
                 FromWire(experiment_).value().decoder),
        code_(SharedCode(experiment_.code())) {
    experiment_.clear_code();
  }

  std::optional<v1::Unit> Next(const RequestingWorker& worker, Changes& /*changes*/) override {
    const std::optional<ErrorCounter::Block> block = counter_.Lend(worker.threads);
    if (!block) return std::nullopt;
    v1::Unit unit;
    *unit.mutable_frames()->mutable_experiment() = experiment_;
    *unit.mutable_frames()->mutable_experiment()->mutable_code() = *code_;
    unit.mutable_frames()->set_first(block->first);
    unit.mutable_frames()->set_count(block->count);
    return unit;
  }

  absl::Status Note(const v1::Unit& unit, const v1::Report& report, Changes& changes) override {
    const ErrorCounter::Block block = BlockOf(unit);
    if (!report.has_frames() || report.frames().stopped()) {
      return absl::AbortedError("its frames were not decoded");
    }
    std::vector<Failure> failures;
    for (const v1::FramesOutcome::Failure& failure : report.frames().failures()) {
      const int64_t least = failures.empty() ? block.first : failures.back().frame + 1;
      if (failure.frame() < least || failure.frame() >= block.first + block.count ||
          failure.bit_errors() < 1) {
        return BadInput("its failures are not in order within the unit");
      }
      failures.push_back(FromWire(failure));
    }
    failures_ = 0;
    counter_.Settle(block, std::move(failures));
    counter_.Pace(block, report.seconds(), unit.frames().slice().seconds() / 2);
    changes.emplace_back(ErrorsCounted{key_, ToWire(counter_.count())});
    return absl::OkStatus();
  }

  void NoteFailure(const v1::Unit& unit) override {
    counter_.Return(BlockOf(unit));
    // One lost machine fails many units at once, so only those that hold up the count are counted.
    if (unit.frames().first() == counter_.count().frames) ++failures_;
  }

  bool Wants(const v1::Unit& /*unit*/) const override { return !counter_.done(); }

  std::optional<std::string> Ending() const override {
    if (failures_ >= 4 * Ledger::kMostFailures) return "its units kept failing or killing workers";
    return counter_.done() ? std::optional(std::string()) : std::nullopt;
  }

  v1::Progress Progress(int running_units) const override {
    v1::Progress progress;
    progress.set_running_units(running_units);
    progress.set_share_done(counter_.ShareDone());
    *progress.mutable_errors() = ToWire(counter_.count());
    return progress;
  }

 private:
  static ErrorCounter::Block BlockOf(const v1::Unit& unit) {
    return {unit.frames().first(), unit.frames().count()};
  }

  v1::Experiment experiment_;  // With this release's revision of the decoder, and no code.
  std::string key_;
  ErrorCounter counter_;
  std::shared_ptr<const v1::Code> code_;
  int failures_ = 0;
};

}  // namespace

std::string KeyOfBytes(const std::string& bytes) {
  uint64_t high = 1;
  uint64_t low = 2;
  for (const char byte : bytes) low = Mix(low, high = Mix(high, static_cast<unsigned char>(byte)));
  return fmt::format("{:016x}{:016x}", high, low);
}

std::shared_ptr<const v1::Code> SharedCode(const v1::Code& code) {
  static std::mutex mutex;
  static std::vector<std::weak_ptr<const v1::Code>> in_use;
  const std::scoped_lock lock(mutex);
  std::erase_if(in_use, [](const auto& known) { return known.expired(); });
  const std::string bytes = code.SerializeAsString();
  for (const auto& known : in_use) {
    std::shared_ptr<const v1::Code> shared = known.lock();
    if (shared && std::ranges::equal(shared->circulants(), code.circulants()) &&
        shared->SerializeAsString() == bytes) {
      return shared;
    }
  }
  auto shared = std::make_shared<const v1::Code>(code);
  in_use.push_back(shared);
  return shared;
}

absl::StatusOr<std::string> SimulationKey(const v1::JobSpec& spec) {
  QCLIFT_ASSIGN_OR_RETURN(const Experiment experiment, FromWire(spec.simulation().experiment()));
  if (spec.has_problem() || spec.simulation().label().size() > kLongestJobLabel ||
      spec.simulation().place().ByteSizeLong() > kLongestJobLabel || !(spec.seconds() >= 0) ||
      spec.priority() > kMaxPriority) {
    return BadInput(
        "a simulation has no problem, a label of at most {} bytes, and a valid time and priority",
        kLongestJobLabel);
  }
  return KeyOfBytes(ToWire(experiment).SerializeAsString());
}

std::unique_ptr<JobPolicy> MakeSimulationPolicy(const v1::Simulation& simulation, std::string key,
                                                const v1::ErrorCount& stored) {
  return InSlices(std::make_unique<SimulationPolicy>(simulation, std::move(key), stored));
}

}  // namespace qclift
