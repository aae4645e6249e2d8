#include "worker/simulation/error_floor.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>
#include <span>
#include <utility>

#include "common/channel/decoding/decoder.h"
#include "proto/wire/simulation_work.h"
#include "proto/work/kind.h"
#include "worker/simulation/push_mixture.h"

namespace qclift {
namespace {

constexpr int kDistances = PushMixture::kDistances;

using Sums = v1::FloorSums::Block;

Sums NoSums(const PushMixture& mixture) {
  Sums sums;
  sums.mutable_by_cell()->Resize(static_cast<int>(mixture.cells()), 0);
  sums.mutable_squares_by_family()->Resize(static_cast<int>(mixture.families().size()), 0);
  return sums;
}

void AddFailure(const std::vector<double>& ratios, Sums& sums) {
  const double weight = 1 / std::reduce(ratios.begin(), ratios.end());
  sums.set_failures(sums.failures() + 1);
  sums.set_squares(sums.squares() + (weight * weight));
  for (int f = 0; f < sums.squares_by_family_size(); ++f) {
    double share = 0;
    for (int cell = f * kDistances; cell < (f + 1) * kDistances; ++cell) {
      (*sums.mutable_by_cell())[cell] += ratios[cell] * weight * weight;
      share += ratios[cell] * weight * weight;
    }
    (*sums.mutable_squares_by_family())[f] += share * share;
  }
}

// Both are of one mixture.
void AddSums(const Sums& more, Sums& sums) {
  sums.set_frames(sums.frames() + more.frames());
  sums.set_failures(sums.failures() + more.failures());
  sums.set_squares(sums.squares() + more.squares());
  for (int i = 0; i < sums.by_cell_size(); ++i) (*sums.mutable_by_cell())[i] += more.by_cell(i);
  for (int i = 0; i < sums.squares_by_family_size(); ++i) {
    (*sums.mutable_squares_by_family())[i] += more.squares_by_family(i);
  }
}

// Each piece is a block of the round's frames.
class FloorRoundTask final : public TaskOf<v1::FloorRoundTask, v1::FloorSums> {
 public:
  FloorRoundTask(const Request& request, Experiment experiment, const std::vector<SetOrbit>& orbits)
      : experiment_(std::move(experiment)),
        graph_(experiment_.code),
        mixture_(experiment_, orbits, {request.fixed().begin(), request.fixed().end()}),
        first_(request.first()),
        frames_(request.frames()),
        blocks_(std::clamp<int64_t>(frames_ / 128, 1, 512)) {
    mixture_.Learn({request.worth().begin(), request.worth().end()});
  }

  static absl::StatusOr<std::unique_ptr<AnyTask>> Make(const Request& request) {
    QCLIFT_ASSIGN_OR_RETURN(Experiment experiment, FromWire(request.experiment()));
    QCLIFT_ASSIGN_OR_RETURN(const auto orbits, FromWire(request.orbits(), experiment.code));
    return std::make_unique<FloorRoundTask>(request, std::move(experiment), orbits);
  }

  absl::StatusOr<int64_t> Split(const StopFlag& /*stop*/) const override { return blocks_; }

 private:
  absl::Status Run(Crew& crew, Partial& partial) const override {
    const std::unique_ptr<Decoder> decoder = Decoder::Make(experiment_, graph_);
    const Decoder::Bias push = [&](int64_t frame, std::span<float> noise) {
      mixture_.Push(frame, noise);
    };
    const StopFlag& stop = crew.stop();
    for (int64_t block = 0; !stop.raised() && (block = crew.Take()) < blocks_;) {
      Sums& sums = *partial.add_blocks() = NoSums(mixture_);
      const int64_t from = frames_ * block / blocks_;
      sums.set_frames((frames_ * (block + 1) / blocks_) - from);
      for (const Failure& failure : decoder->Run(first_ + from, sums.frames(), stop, push)
                                        .value_or(std::vector<Failure>())) {
        if (stop.raised()) break;
        const std::span<float> noise = decoder->NoiseOf(failure.frame);
        push(failure.frame, noise);
        AddFailure(mixture_.Ratios(noise), sums);
      }
    }
    return absl::OkStatus();
  }

  absl::Status Merge(Pieces /*pieces*/, Partial& partial, Partial& total) const override {
    if (total.blocks().empty()) *total.add_blocks() = NoSums(mixture_);
    Sums& sums = *total.mutable_blocks(0);
    for (const Sums& block : partial.blocks()) {
      if (block.by_cell_size() != sums.by_cell_size() ||
          block.squares_by_family_size() != sums.squares_by_family_size()) {
        return absl::InternalError("a worker's sums are not of these sets");
      }
      AddSums(block, sums);
    }
    return absl::OkStatus();
  }

  const Experiment experiment_;
  const TannerGraph graph_;
  PushMixture mixture_;
  const int64_t first_;
  const int64_t frames_;
  const int64_t blocks_;
};

FloorEstimate EstimateOf(const Sums& sums, const PushMixture& mixture) {
  const double count = std::max(1.0, static_cast<double>(sums.frames()));
  const auto error_of = [&](double mean, double squares) {
    return std::sqrt(std::max(0.0, (squares / count) - (mean * mean)) / count);
  };
  FloorEstimate estimate{sums.frames(), sums.failures()};
  for (size_t f = 0; f < mixture.families().size(); ++f) {
    const PushMixture::Family& family = mixture.families()[f];
    const auto cells =
        std::span(sums.by_cell().data(), sums.by_cell_size()).subspan(f * kDistances, kDistances);
    const double fer = std::reduce(cells.begin(), cells.end()) / count;
    estimate.fer += fer;
    if (f + 1 == mixture.families().size()) {
      estimate.elsewhere = fer;
    } else {
      FloorEstimate::Share& share = estimate.classes[family.set_class];
      share.sets += family.sets;
      share.fer += fer;
      share.standard_error = std::hypot(share.standard_error,
                                        error_of(fer, sums.squares_by_family(static_cast<int>(f))));
      if (family.is_fixed) share.fixed_sets = family.sets;
      if (family.is_fixed) share.fixed_fer = fer;
    }
  }
  estimate.standard_error = error_of(estimate.fer, sums.squares());
  return estimate;
}

}  // namespace

absl::StatusOr<FloorEstimate> SampleFloor(const Experiment& experiment,
                                          const std::vector<SetOrbit>& orbits,
                                          const FloorRequest& request, Director& director,
                                          const StopFlag& stop) {
  if (orbits.empty()) return BadInput("the code has no trapping set in that range; widen it");
  const PushMixture mixture(experiment, orbits, request.fixed);
  // Heavy failures are rare, so a short run that has met none looks surer than it is.
  constexpr int64_t kFewestFailures = 10'000;
  constexpr int64_t kFirstRound = 1024;
  v1::FloorRoundTask round;
  *round.mutable_experiment() = ToWire(experiment);
  *round.mutable_orbits() = ToWire(orbits);
  round.mutable_fixed()->Add(request.fixed.begin(), request.fixed.end());
  Sums sums = NoSums(mixture);
  while (sums.frames() < request.frames) {
    *round.mutable_worth() = sums.by_cell();
    round.set_first(sums.frames());
    round.set_frames(
        std::min(std::max(kFirstRound, sums.frames() / 3), request.frames - sums.frames()));
    QCLIFT_ASSIGN_OR_RETURN(const auto sampled,
                            director.Run<FloorRoundTask>(round, {.stop = &stop}));
    for (const Sums& block : sampled.total.blocks()) AddSums(block, sums);
    const FloorEstimate estimate = EstimateOf(sums, mixture);
    if (!sampled.is_complete || (sums.failures() >= kFewestFailures &&
                                 estimate.standard_error < request.relative_error * estimate.fer)) {
      break;
    }
  }
  return EstimateOf(sums, mixture);
}

Kinds FloorRoundKinds() { return {TaskKind<FloorRoundTask>()}; }

}  // namespace qclift
