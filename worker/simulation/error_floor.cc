#include "worker/simulation/error_floor.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>
#include <span>

#include "common/channel/decoding/decoder.h"
#include "worker/simulation/push_mixture.h"

namespace qclift {
namespace {

constexpr int kDistances = PushMixture::kDistances;

// Over the failures, of their weights.
struct Sums {
  int64_t frames = 0;
  int64_t failures = 0;
  double squares = 0;
  std::vector<double> by_cell;
  std::vector<double> squares_by_family;

  explicit Sums(const PushMixture& mixture)
      : by_cell(mixture.cells()), squares_by_family(mixture.families().size()) {}

  void Add(const std::vector<double>& ratios) {
    const double weight = 1 / std::reduce(ratios.begin(), ratios.end());
    ++failures;
    squares += weight * weight;
    for (size_t f = 0; f < squares_by_family.size(); ++f) {
      double share = 0;
      for (size_t cell = f * kDistances; cell < (f + 1) * kDistances; ++cell) {
        by_cell[cell] += ratios[cell] * weight * weight;
        share += ratios[cell] * weight * weight;
      }
      squares_by_family[f] += share * share;
    }
  }

  void operator+=(const Sums& other) {
    frames += other.frames;
    failures += other.failures;
    squares += other.squares;
    for (size_t i = 0; i < by_cell.size(); ++i) by_cell[i] += other.by_cell[i];
    for (size_t i = 0; i < squares_by_family.size(); ++i) {
      squares_by_family[i] += other.squares_by_family[i];
    }
  }
};

// A block that is stopped counts for nothing.
Sums SampleRound(const Experiment& experiment, const TannerGraph& graph, const PushMixture& mixture,
                 int64_t first, int64_t frames, Crew& crew, const StopFlag& stop) {
  const int64_t count = std::clamp<int64_t>(frames / 128, 1, 512);
  std::vector<Sums> blocks(count, Sums(mixture));
  crew.Run(count, [&](int /*thread*/) {
    const std::unique_ptr<Decoder> decoder = Decoder::Make(experiment, graph);
    const Decoder::Bias push = [&](int64_t frame, std::span<float> noise) {
      mixture.Push(frame, noise);
    };
    for (int64_t block = 0; (block = crew.Take()) < count && !stop.raised();) {
      Sums sums(mixture);
      const int64_t from = frames * block / count;
      sums.frames = (frames * (block + 1) / count) - from;
      for (const Failure& failure :
           decoder->Run(first + from, sums.frames, stop, push).value_or(std::vector<Failure>())) {
        if (stop.raised()) break;
        const std::span<float> noise = decoder->NoiseOf(failure.frame);
        push(failure.frame, noise);
        sums.Add(mixture.Ratios(noise));
      }
      if (!stop.raised()) blocks[block] = sums;
    }
  });
  Sums total(mixture);
  for (const Sums& block : blocks) total += block;
  return total;
}

FloorEstimate EstimateOf(const Sums& sums, const PushMixture& mixture) {
  const double count = std::max(1.0, static_cast<double>(sums.frames));
  const auto error_of = [&](double mean, double squares) {
    return std::sqrt(std::max(0.0, (squares / count) - (mean * mean)) / count);
  };
  FloorEstimate estimate{sums.frames, sums.failures};
  for (size_t f = 0; f < mixture.families().size(); ++f) {
    const PushMixture::Family& family = mixture.families()[f];
    const auto cells = std::span(sums.by_cell).subspan(f * kDistances, kDistances);
    const double fer = std::reduce(cells.begin(), cells.end()) / count;
    estimate.fer += fer;
    if (f + 1 == mixture.families().size()) {
      estimate.elsewhere = fer;
    } else {
      FloorEstimate::Share& share = estimate.classes[family.set_class];
      share.sets += family.sets;
      share.fer += fer;
      share.standard_error =
          std::hypot(share.standard_error, error_of(fer, sums.squares_by_family[f]));
      if (family.is_fixed) share.fixed_sets = family.sets;
      if (family.is_fixed) share.fixed_fer = fer;
    }
  }
  estimate.standard_error = error_of(estimate.fer, sums.squares);
  return estimate;
}

}  // namespace

double FloorEstimate::FixedFer() const {
  double sum = 0;
  for (const auto& [set_class, share] : classes) sum += share.fixed_fer;
  return sum;
}

std::optional<double> FloorEstimate::AtLeast() const {
  const double low = fer - (1.96 * standard_error);
  return low > 0 ? std::optional(low) : std::nullopt;
}

std::string FloorEstimate::Doubt() const {
  constexpr double kMostError = 0.2;
  constexpr int64_t kFewFailures = 300;
  if (fer <= 0) return "no failure was seen";
  if (failures < kFewFailures) return fmt::format("only {} failures were seen", failures);
  if (standard_error > kMostError * fer) {
    return fmt::format("its standard error is {:.0f}%, so it rests on a few failures",
                       100 * standard_error / fer);
  }
  if (elsewhere > fer / 2) return "most failures lie near no small set, as in the waterfall";
  return "";
}

absl::StatusOr<FloorEstimate> SampleFloor(const Experiment& experiment,
                                          const std::vector<SetOrbit>& orbits,
                                          const FloorRequest& request, Crew& crew,
                                          const StopFlag& stop) {
  if (orbits.empty()) return BadInput("the code has no trapping set in that range; widen it");
  const TannerGraph graph(experiment.code);
  PushMixture mixture(experiment, orbits, request.fixed);
  // Heavy failures are rare, so a short run that has met none looks surer than it is.
  constexpr int64_t kFewestFailures = 10'000;
  constexpr int64_t kFirstRound = 1024;
  Sums sums(mixture);
  while (sums.frames < request.frames && !stop.raised()) {
    const int64_t frames =
        std::min(std::max(kFirstRound, sums.frames / 3), request.frames - sums.frames);
    sums += SampleRound(experiment, graph, mixture, sums.frames, frames, crew, stop);
    const FloorEstimate estimate = EstimateOf(sums, mixture);
    if (sums.failures >= kFewestFailures &&
        estimate.standard_error < request.relative_error * estimate.fer) {
      break;
    }
    mixture.Learn(sums.by_cell);
  }
  return EstimateOf(sums, mixture);
}

}  // namespace qclift
