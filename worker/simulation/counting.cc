#include "worker/simulation/counting.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include "common/channel/decoding/decoder.h"
#include "common/support/hash.h"
#include "common/support/limits.h"
#include "common/support/stop_timer.h"
#include "proto/wire/simulation_work.h"
#include "proto/work/kind.h"

namespace qclift {
namespace {

class FramesTask final : public TaskOf<v1::FramesTask, v1::DecodedFrames> {
 public:
  FramesTask(const Request& request, Experiment experiment)
      : experiment_(std::move(experiment)),
        // An LP decoder takes one frame at a time, and the others a few vectors of them.
        frames_in_a_piece_(experiment_.decoder.lp == LpMethod::kNone ? 64 : 1),
        first_(request.first()),
        limits_{request.errors(),
                std::clamp(request.frames(), first_, std::max(first_, INT64_MAX / 2))} {}

  static absl::StatusOr<std::unique_ptr<AnyTask>> Make(const Request& request) {
    QCLIFT_ASSIGN_OR_RETURN(Experiment experiment, FromWire(request.experiment()));
    return std::make_unique<FramesTask>(request, std::move(experiment));
  }

  absl::StatusOr<int64_t> Split(const StopFlag& /*stop*/) const override {
    return (limits_.frames - first_ + frames_in_a_piece_ - 1) / frames_in_a_piece_;
  }

  bool Suffices(const Message& total) const override {
    return static_cast<const Partial&>(total).count().frame_errors() >= limits_.errors;
  }

  bool StartsSmall() const override { return true; }

 private:
  int64_t FirstFrameOf(int64_t piece) const {
    return std::min(limits_.frames, first_ + (piece * frames_in_a_piece_));
  }

  absl::Status Run(Crew& crew, Partial& partial) const override {
    // A coordinator only merges, and needs no graph.
    std::call_once(graph_once_, [&] { graph_ = std::make_unique<TannerGraph>(experiment_.code); });
    const Crew::Share share = crew.TakeAll();
    const int64_t first = FirstFrameOf(share.first);
    const auto failures = Decoder::Make(experiment_, *graph_)
                              ->Run(first, FirstFrameOf(share.end) - first, crew.stop());
    for (const Failure& failure : failures.value_or(std::vector<Failure>())) {
      Partial::Failure& added = *partial.add_failures();
      added.set_frame(failure.frame);
      added.set_bit_errors(failure.bit_errors);
      added.set_a(failure.a);
      added.set_b(failure.b);
      added.set_is_lets(failure.is_lets);
      added.set_is_ml_error(failure.is_ml_error);
    }
    return absl::OkStatus();
  }

  absl::Status Merge(Pieces pieces, Partial& partial, Partial& total) const override {
    ErrorCount count = FromWire(total.count());
    const int64_t end = FirstFrameOf(pieces.end());
    for (const Partial::Failure& failure : partial.failures()) {
      if (count.frame_errors >= limits_.errors) break;
      if (failure.frame() < count.frames || failure.frame() >= end || failure.bit_errors() < 1) {
        return absl::InternalError("a worker's failures are not in order within its frames");
      }
      count.Add({failure.frame(), failure.bit_errors(), failure.a(), failure.b(), failure.is_lets(),
                 failure.is_ml_error()});
      count.frames = failure.frame() + 1;
    }
    if (count.frame_errors < limits_.errors) count.frames = end;
    *total.mutable_count() = ToWire(count);
    return absl::OkStatus();
  }

  const Experiment experiment_;
  const int64_t frames_in_a_piece_;
  const int64_t first_;
  const CountLimits limits_;
  mutable std::once_flag graph_once_;
  mutable std::unique_ptr<TannerGraph> graph_;
};

absl::Status CheckSimulation(const v1::Simulation& simulation) {
  if (std::ssize(simulation.label()) > kLongestJobLabel ||
      simulation.place().ByteSizeLong() > size_t{kLongestJobLabel}) {
    return BadInput("a simulation has a label and a place of at most {} bytes", kLongestJobLabel);
  }
  return FromWire(simulation.experiment()).status();
}

// One point of a curve, which goes on from what the store has counted.
absl::StatusOr<v1::ErrorCount> RunSimulation(const v1::Simulation& simulation, Director& director) {
  QCLIFT_ASSIGN_OR_RETURN(const Experiment experiment, FromWire(simulation.experiment()));
  const std::string key = KeyOfBytes(ToWire(experiment).SerializeAsString());
  const CountLimits limits{simulation.errors() > 0 ? simulation.errors() : INT64_MAX,
                           simulation.frames() > 0 ? simulation.frames() : INT64_MAX};
  QCLIFT_ASSIGN_OR_RETURN(const v1::ErrorCount stored, director.StoredCount(key));
  int64_t kept = stored.frames();
  const auto watch = [&](const v1::ErrorCount& count) {
    if (std::exchange(kept, count.frames()) < count.frames()) director.KeepCount(key, count);
    director.Publish([&](v1::Progress& progress) {
      *progress.mutable_errors() = count;
      progress.set_share_done(std::min(
          1.0, std::max(static_cast<double>(count.frames()) / static_cast<double>(limits.frames),
                        static_cast<double>(count.frame_errors()) /
                            static_cast<double>(limits.errors))));
    });
  };
  watch(stored);
  std::optional<StopTimer> timer;
  if (std::isfinite(director.seconds_left())) {
    timer.emplace(director.seconds_left(), director.stop());
  }
  QCLIFT_ASSIGN_OR_RETURN(
      const ErrorCount count,
      CountErrors(experiment, limits, director, timer ? timer->flag() : director.stop(),
                  FromWire(stored), watch));
  return ToWire(count);
}

}  // namespace

absl::StatusOr<ErrorCount> CountErrors(const Experiment& experiment, CountLimits limits,
                                       Director& director, const StopFlag& stop,
                                       const ErrorCount& start,
                                       const std::function<void(const v1::ErrorCount&)>& watch) {
  v1::FramesTask task;
  *task.mutable_experiment() = ToWire(experiment);
  task.set_first(start.frames);
  task.set_errors(limits.errors);
  task.set_frames(limits.frames);
  TaskControls<v1::DecodedFrames> controls{.stop = &stop};
  *controls.start.mutable_count() = ToWire(start);
  controls.watch = [&](const v1::DecodedFrames& total, double /*share*/) {
    if (watch) watch(total.count());
    return true;
  };
  QCLIFT_ASSIGN_OR_RETURN(const auto result, director.Run<FramesTask>(task, std::move(controls)));
  return FromWire(result.total.count());
}

Kinds CountingKinds() { return {JobKind(CheckSimulation, RunSimulation), TaskKind<FramesTask>()}; }

}  // namespace qclift
