#include "worker/improve/test_bench.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "common/support/clock.h"
#include "common/support/random.h"
#include "common/support/stop_timer.h"
#include "worker/simulation/counting.h"
#include "worker/simulation/error_floor.h"

namespace qclift {

TestBench::TestBench(Setup setup, Director& director, const StopFlag& stop)
    : setup_(std::move(setup)), director_(director), stop_(stop) {}

absl::StatusOr<std::vector<Candidate>> TestBench::Prepare(std::vector<Candidate> candidates,
                                                          double seconds) const {
  constexpr double kStepsInASecond = 6e7;
  constexpr double kMostSteps = 1e9;
  const double each =
      seconds / std::ceil(static_cast<double>(candidates.size()) / director_.threads());
  std::vector<Code> codes;
  codes.reserve(candidates.size());
  for (const Candidate& candidate : candidates) codes.push_back(candidate.code);
  const SetSearch search{
      .steps = static_cast<int64_t>(std::min(kMostSteps, each * kStepsInASecond)),
      .seconds = each,
      .word_seed = setup_.experiment.seed};
  // A worker that is lost must not hold up all that follows.
  const StopTimer patience((4 * seconds) + 1, stop_);
  QCLIFT_ASSIGN_OR_RETURN(auto sets, FindHarmfulSets(codes, search, director_, patience.flag()));
  for (size_t i = 0; i < candidates.size(); ++i) candidates[i].sets = std::move(sets[i]);
  return candidates;
}

absl::StatusOr<ErrorCount> TestBench::Count(const Experiment& experiment, CountLimits limits,
                                            double seconds) {
  return CountErrors(experiment, limits, director_, StopTimer(seconds, stop_).flag());
}

Experiment TestBench::At(const Candidate& candidate, double ebn0) {
  Experiment experiment = setup_.experiment;
  experiment.code = candidate.code;
  experiment.information = candidate.information;
  experiment.sigma = SigmaAt(ebn0, setup_.rate);
  experiment.seed = Mix(experiment.seed, ++calls_);
  return experiment;
}

absl::StatusOr<Measurement> TestBench::Measure(const Candidate& candidate, TestPoint point,
                                               double seconds, double enough) {
  Measurement measurement{point.ebn0};
  if (stop_.raised()) return absl::CancelledError("interrupted");
  const Experiment experiment = At(candidate, point.ebn0);
  if (point.sampled && candidate.sets.pushed.empty()) {
    measurement.floor.emplace();
  } else if (point.sampled) {
    const StopTimer timer(seconds, stop_);
    QCLIFT_ASSIGN_OR_RETURN(
        measurement.floor, SampleFloor(experiment, candidate.sets.pushed,
                                       {INT64_MAX, enough, setup_.fixed}, director_, timer.flag()));
  } else {
    QCLIFT_ASSIGN_OR_RETURN(
        measurement.count,
        Count(experiment, {.errors = std::llround(1 / (enough * enough))}, seconds));
  }
  return measurement;
}

// It halves its way to where most frames fail, and goes up from there while errors come quickly.
absl::StatusOr<double> TestBench::FindWaterfall(const Candidate& candidate, double seconds) {
  constexpr double kWanted = 0.015;
  constexpr CountLimits kGlance{.errors = 16, .frames = 32};
  constexpr int64_t kErrors = 40;
  const Clock::time_point start = Clock::now();
  double ebn0 = -2;
  for (double step = 16; step >= 0.25 && !stop_.raised(); step /= 2) {
    QCLIFT_ASSIGN_OR_RETURN(const ErrorCount count,
                            Count(At(candidate, ebn0 + step), kGlance, seconds / 4));
    if (count.frame_errors >= kGlance.errors) ebn0 += step;
  }
  const double patience = seconds / 4;
  double step = 0.25;
  for (double last = 0.5; step > 0.1 && !stop_.raised() && SecondsSince(start) < seconds;) {
    QCLIFT_ASSIGN_OR_RETURN(const ErrorCount count,
                            Count(At(candidate, ebn0 + step),
                                  {kErrors, std::llround(4 * kErrors / kWanted)}, patience));
    if (count.frame_errors < kErrors) {
      step /= 2;
      continue;
    }
    ebn0 += step;
    if (count.Fer() <= kWanted) break;
    // Fading makes for a long waterfall.
    if (count.Fer() > 0.7 * std::exchange(last, count.Fer())) step = std::min(1.0, 2 * step);
  }
  return ebn0;
}

// It goes down the curve by up to a decade at a time. The last decade would take as long as the
// count itself, so that follows from the slope.
absl::StatusOr<double> TestBench::FindLastCountable(const Candidate& candidate, double ebn0,
                                                    double seconds, double patience) {
  // A curve flattens towards its floor and the point is rounded down, so often more than this come.
  constexpr double kWantedErrors = 50;
  constexpr int64_t kErrors = 40;
  constexpr int64_t kFewestErrors = 8;
  constexpr double kFinest = 0.05;
  constexpr double kHighest = 40;  // A decoder may fail at any Eb/N0.
  const double decade = std::log(10.0);
  const Clock::time_point start = Clock::now();
  double last = 0;  // The rate at `ebn0`, once it is known.
  for (double step = 0; !stop_.raised() && SecondsSince(start) < seconds;) {
    const Clock::time_point began = Clock::now();
    QCLIFT_ASSIGN_OR_RETURN(const ErrorCount count,
                            Count(At(candidate, ebn0 + step), {kErrors},
                                  std::min(seconds / 2, seconds - SecondsSince(start))));
    if (count.frame_errors < kFewestErrors) {
      if ((step /= 2) < kFinest) break;
      continue;
    }
    ebn0 += step;
    const double to_spare = std::log(static_cast<double>(count.frame_errors) * patience /
                                     SecondsSince(began) / kWantedErrors);
    const double fall = std::log(std::exchange(last, count.Fer()) / count.Fer());
    if (to_spare <= 0 || ebn0 >= kHighest) break;
    if (step == 0) {
      step = 0.25;
    } else if (to_spare < std::min(decade, 2 * fall)) {
      ebn0 += step * to_spare / fall;
      break;
    } else {
      step = std::min(2.0, step * std::min(2.0, 0.8 * decade / std::max(fall, 0.1)));
    }
  }
  return std::floor(ebn0 / kFinest) / std::round(1 / kFinest);
}

absl::StatusOr<std::vector<TestPoint>> TestBench::FindPoints(const Candidate& candidate,
                                                             double seconds) {
  constexpr int kProbes = 8;
  constexpr double kKnee = 2e-5;
  constexpr double kDeep = 2e-9;
  QCLIFT_ASSIGN_OR_RETURN(const double waterfall, FindWaterfall(candidate, seconds / 2));
  std::vector<TestPoint> points = {{waterfall}};
  double ebn0 = std::floor(2 * waterfall) / 2;
  // If no push makes the original fail, the candidates must still show that they have no floor.
  double deepest = ebn0 + 1.5;
  for (int probe = 1; probe <= kProbes; ++probe) {
    ebn0 += probe <= kProbes - 2 ? 0.5 : 1;
    QCLIFT_ASSIGN_OR_RETURN(const Measurement at,
                            Measure(candidate, {ebn0, true}, seconds / 2 / kProbes, 0.2));
    // Sampling misses much of the waterfall, so only a rate that small sets make up is believed.
    const bool in_floor = at.Fer() > 0 && at.floor->elsewhere < at.Fer() / 4;
    if (at.Fer() > 0) deepest = std::max(deepest, ebn0);
    if (in_floor && at.Fer() <= kDeep && probe > 2) break;
    if (in_floor && at.Fer() <= kKnee && points.size() == 1 && probe > 1) {
      points.push_back({ebn0, true});
    }
  }
  if (points.size() > 1 && deepest - points[1].ebn0 < 1) points.pop_back();
  points.push_back({deepest, true});
  return points;
}

absl::StatusOr<std::vector<TestPoint>> TestBench::PointsAt(const std::vector<double>& ebn0s,
                                                           const Candidate& candidate,
                                                           double seconds, double patience) {
  constexpr double kEnoughErrors = 60;
  const double each = seconds / static_cast<double>(ebn0s.size());
  std::vector<TestPoint> points;
  for (const double ebn0 : ebn0s) {
    if (stop_.raised()) return absl::CancelledError("interrupted");
    const int64_t errors = std::max<int64_t>(3, std::llround(kEnoughErrors * each / patience));
    QCLIFT_ASSIGN_OR_RETURN(const ErrorCount count, Count(At(candidate, ebn0), {errors}, each));
    points.push_back({ebn0, count.frame_errors < errors});
  }
  return points;
}

}  // namespace qclift
