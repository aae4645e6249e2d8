#include "worker/improve/improve.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <numeric>
#include <utility>

#include "common/channel/encoding/encoder.h"
#include "common/channel/encoding/parity_part.h"
#include "common/checker/shortest_cycle.h"
#include "common/support/clock.h"
#include "common/support/random.h"
#include "common/support/stop_timer.h"
#include "worker/harm/harmful_sets.h"
#include "worker/improve/harm_fit.h"
#include "worker/improve/reshifting_task.h"
#include "worker/improve/test_bench.h"

namespace qclift {
namespace {

// No one objective suits all codes, so the candidates differ in theirs.
struct Variant {
  double odd_check;  // Times the fitted one.
  double cycle_share;
};
constexpr std::array<Variant, 6> kVariants = {
    {{1, 0.05}, {0.75, 1}, {1.15, 0.05}, {0.8, 0.6}, {0.9, 0.05}, {1, 0.3}}};

std::vector<bool> Flipped(std::vector<bool> columns) {
  columns.flip();
  return columns;
}

// One heavy failure can swamp a short sample, and is then about as large as its standard error.
double ForRanking(const Measurement& measured) {
  if (!measured.floor) {
    return measured.Fer() > 0 ? measured.Fer() : measured.count.FerInterval().high / 3;
  }
  return measured.Fer() * std::max(0.1, 1 - std::pow(measured.RelativeError(), 2));
}

// How far a candidate is ahead of the original, as a sum of logarithms. A gain in the waterfall is
// worth most, since it is small and holds at every rate, and a loss there outweighs all.
double Merit(const std::vector<Measurement>& original, const std::vector<Measurement>& candidate) {
  double merit = 0;
  for (size_t i = 0; i < original.size(); ++i) {
    const bool sampled = original[i].floor.has_value();
    if (original[i].Fer() <= 0 || ForRanking(candidate[i]) <= 0) continue;
    const double gain = std::log(ForRanking(original[i]) / ForRanking(candidate[i]));
    const double error = std::hypot(original[i].RelativeError(), candidate[i].RelativeError());
    merit += ((sampled ? 1 : 5) * gain) + (20 * std::min(0.0, gain + error));
  }
  return merit;
}

double WeightOf(const std::vector<TestPoint>& points) {
  double weight = 0;
  for (const TestPoint& point : points) weight += point.weight;
  return weight;
}

// From the top of the waterfall to the last counted point, wherever there is a gap.
std::vector<TestPoint> PointsForThePlot(const std::vector<TestPoint>& counted) {
  const double first = counted[0].ebn0;
  const double step = std::max(0.25, std::round((counted.back().ebn0 - first) / 2) / 4);
  std::vector<TestPoint> more;
  for (int i = -2; first + (i * step) < counted.back().ebn0; ++i) {
    const double ebn0 = first + (i * step);
    const auto is_near = [&](TestPoint point) { return std::abs(point.ebn0 - ebn0) < 0.7 * step; };
    if (std::ranges::none_of(counted, is_near)) more.push_back({ebn0});
  }
  return more;
}

// The figures that need no simulation.
CodeFigures FiguresOf(const Candidate& candidate) {
  CodeFigures figures{candidate.code, GirthOf(TannerGraph(candidate.code))};
  if (!candidate.sets.light_word.empty()) {
    figures.distance_at_most = candidate.sets.light_word.size();
  }
  figures.worst_sets = WorstClasses(candidate.sets.leafless);
  for (const auto& [set_class, count] : figures.worst_sets) {
    if (set_class.b == 0) {
      figures.distance_at_most =
          std::min(set_class.a, figures.distance_at_most.value_or(set_class.a));
    }
  }
  return figures;
}

class Improver {
 public:
  // It fills in the rest of `result`, which has the free columns.
  Improver(const ImproveRequest& request, Clock::time_point start, Director& director,
           const StopFlag& stop, Improvement& result)
      : request_(request),
        start_(start),
        director_(director),
        stop_(stop),
        bench_({request.experiment, request.rate, Flipped(result.free)}, director, stop),
        result_(result) {}

  // Each stage takes its share of the time that is left.
  absl::Status Run() {
    const Candidate given{request_.experiment.code, request_.experiment.information};
    const bool has_choice = std::ranges::any_of(
        given.code.circulants, [&](const Circulant& one) { return result_.free[one.column]; });
    QCLIFT_ASSIGN_OR_RETURN(const double for_sets, Begin("finding its harmful sets", 0.012));
    QCLIFT_ASSIGN_OR_RETURN(const auto prepared, bench_.Prepare({given}, for_sets));
    const Candidate& original = prepared[0];
    QCLIFT_RETURN_IF_ERROR(ChoosePoints(original));
    if (!has_choice) return Confirm({original});
    QCLIFT_RETURN_IF_ERROR(FitHarmTo(original));
    QCLIFT_ASSIGN_OR_RETURN(std::vector<Candidate> candidates, Candidates());
    if (candidates.empty()) return Confirm({original});
    QCLIFT_ASSIGN_OR_RETURN(const Candidate best, Choose(original, std::move(candidates)));
    // Both are searched equally far, or the one searched less would seem to have fewer sets.
    QCLIFT_ASSIGN_OR_RETURN(const double for_both, Begin("finding the winner's sets", 0.05));
    QCLIFT_ASSIGN_OR_RETURN(const auto finalists,
                            bench_.Prepare({given, {best.code, best.information}}, for_both));
    return Confirm(finalists);
  }

 private:
  double Left() const { return std::max(1e-3, request_.seconds - SecondsSince(start_)); }

  absl::StatusOr<double> Begin(std::string stage, double share) {
    if (stop_.raised()) return absl::CancelledError("interrupted");
    result_.last_stage = std::move(stage);
    director_.Show(result_.last_stage);
    return share * Left();
  }

  absl::Status ChoosePoints(const Candidate& original) {
    QCLIFT_ASSIGN_OR_RETURN(const double seconds, Begin("tracing its curve", 0.07));
    const double patience = Left() / 12 / static_cast<double>(request_.ebn0s.size() + 1);
    QCLIFT_ASSIGN_OR_RETURN(points_,
                            request_.ebn0s.empty()
                                ? bench_.FindPoints(original, seconds)
                                : bench_.PointsAt(request_.ebn0s, original, seconds / 2, patience));
    std::ranges::sort(points_, {}, &TestPoint::ebn0);
    return absl::OkStatus();
  }

  absl::Status FitHarmTo(const Candidate& original) {
    const TestPoint point = points_.back();
    if (!point.sampled) return absl::OkStatus();
    QCLIFT_ASSIGN_OR_RETURN(const double seconds, Begin("weighing its sets", 0.025));
    const Candidate by_core{original.code,
                            original.information,
                            {ClassedByCore(original.code, original.sets.leafless),
                             ClassedByCore(original.code, original.sets.pushed)}};
    QCLIFT_ASSIGN_OR_RETURN(const Measurement at, bench_.Measure(by_core, point, seconds, 0.05));
    result_.harm = FitHarm(*at.floor, by_core.sets.leafless);
    return absl::OkStatus();
  }

  // The first round is short, and tells how fast the steps are. Each later one goes on from the
  // codes of the last, at the length that will just fill its time.
  absl::StatusOr<std::vector<Candidate>> Candidates() {
    QCLIFT_ASSIGN_OR_RETURN(const double seconds, Begin("annealing", 0.35));
    const Code& original = request_.experiment.code;
    const Clock::time_point start = Clock::now();
    std::vector<Code> starts(std::min(director_.threads(), kMaxReshiftingRuns), original);
    std::vector<Candidate> codes;
    double steps_in_a_second = 1.5e8;
    size_t number = 0;
    for (const double share : {0.2, 0.5, 1.0}) {
      const double left = seconds - SecondsSince(start);
      const double steps = std::max(1.0, 0.9 * share * left * steps_in_a_second);
      std::vector<Reshifting> requests;
      for (const Code& code : starts) {
        const Variant& variant = kVariants[number % kVariants.size()];
        requests.push_back({code,
                            result_.free,
                            {result_.harm.odd_check * variant.odd_check, result_.harm.falloff},
                            variant.cycle_share,
                            Mix(request_.experiment.seed, number++),
                            std::llround(steps)});
      }
      const Clock::time_point began = Clock::now();
      if (left <= 0 || stop_.raised()) break;
      QCLIFT_ASSIGN_OR_RETURN(
          starts, ReshiftAll(requests, std::min(1.05, 2.5 * share) * left, director_, stop_));
      steps_in_a_second = std::min(steps / SecondsSince(began), 4 * steps_in_a_second);
      for (Code& code : starts) {
        if (code == original || std::ranges::count(codes, code, &Candidate::code) > 0) continue;
        QCLIFT_ASSIGN_OR_RETURN(std::optional<Candidate> candidate, IfOfTheSameRank(code));
        if (candidate) {
          codes.push_back(*std::move(candidate));
        } else {
          ++result_.of_another_rank;
          code = original;
        }
      }
    }
    // The later ones are the better, and choosing among many takes too long.
    constexpr int kFewestCompared = 4;
    const size_t most = std::clamp(director_.threads(), kFewestCompared, kMaxReshiftingRuns);
    if (codes.size() > most) codes.erase(codes.begin(), codes.end() - static_cast<ptrdiff_t>(most));
    result_.candidates = static_cast<int>(codes.size());
    return codes;
  }

  // That of H, and that of its last columns: so the information can stay where it is.
  absl::StatusOr<std::optional<Candidate>> IfOfTheSameRank(const Code& code) const {
    const Code& original = request_.experiment.code;
    QCLIFT_ASSIGN_OR_RETURN(std::vector<bool> information, InformationBitsOf(code, stop_));
    const auto rank = std::ranges::count(information, false);
    if (code.length() - rank != std::lround(request_.rate * code.sent())) return std::nullopt;
    std::vector<bool> last(code.block_columns);
    std::fill_n(last.rbegin(), std::min(code.block_rows, code.block_columns), true);
    QCLIFT_ASSIGN_OR_RETURN(const int of_last, RankOfColumns(code, last, stop_));
    if (of_last < rank) {
      QCLIFT_ASSIGN_OR_RETURN(const int before, RankOfColumns(original, last, stop_));
      if (before == rank) return std::nullopt;
    }
    if (request_.experiment.information.empty()) information.clear();
    return Candidate{code, std::move(information)};
  }

  absl::StatusOr<std::vector<Measurement>> MeasureAll(const Candidate& candidate,
                                                      const std::vector<TestPoint>& points,
                                                      double seconds) {
    const Clock::time_point start = Clock::now();
    double weight = WeightOf(points);
    std::vector<Measurement> measured;
    for (const TestPoint point : points) {
      const double own = (seconds - SecondsSince(start)) * point.weight / weight;
      weight -= point.weight;
      QCLIFT_ASSIGN_OR_RETURN(measured.emplace_back(), bench_.Measure(candidate, point, own));
    }
    return measured;
  }

  // Two rounds, the second among the better half.
  absl::StatusOr<Candidate> Choose(const Candidate& original, std::vector<Candidate> candidates) {
    if (candidates.size() == 1) return candidates[0];
    QCLIFT_ASSIGN_OR_RETURN(const double for_sets, Begin("finding their sets", 0.05));
    QCLIFT_ASSIGN_OR_RETURN(candidates, bench_.Prepare(std::move(candidates), for_sets));
    QCLIFT_ASSIGN_OR_RETURN(const double seconds, Begin("choosing", 0.24));
    std::vector<std::pair<double, size_t>> ranking(candidates.size());
    for (size_t i = 0; i < candidates.size(); ++i) ranking[i].second = i;
    const double for_original = seconds / 8;
    QCLIFT_ASSIGN_OR_RETURN(const auto base, MeasureAll(original, points_, for_original));
    for (int round = 0; round < 2; ++round) {
      const double each = (seconds - for_original) / 2 / static_cast<double>(ranking.size());
      for (auto& [merit, i] : ranking) {
        QCLIFT_ASSIGN_OR_RETURN(const auto measured, MeasureAll(candidates[i], points_, each));
        merit += each * Merit(base, measured);
      }
      std::ranges::sort(ranking, std::ranges::greater());
      ranking.resize(std::max<size_t>(2, ranking.size() / 2));
    }
    return candidates[ranking[0].second];
  }

  // A gain grows as the rate falls, so most of the time goes to the lowest rate that can be
  // counted. Points that the user gave stay, and are sampled if they lie beyond it.
  absl::StatusOr<std::vector<TestPoint>> PointsToConfirm(const Candidate& original, double seconds,
                                                         double for_counts) {
    constexpr double kWeightOfTheLast = 5;
    std::vector<TestPoint> points = points_;
    if (std::ranges::none_of(points, &TestPoint::sampled)) return points;
    const auto first_sampled = [&] { return std::ranges::find_if(points, &TestPoint::sampled); };
    if (points[0].sampled) {
      QCLIFT_ASSIGN_OR_RETURN(const double waterfall, bench_.FindWaterfall(original, seconds /= 2));
      if (waterfall < points[0].ebn0) points.insert(points.begin(), {waterfall});
      points[0].sampled = false;
    }
    const double known = first_sampled()[-1].ebn0;
    const double share = kWeightOfTheLast / (kWeightOfTheLast + 1 +
                                             static_cast<double>(first_sampled() - points.begin()));
    QCLIFT_ASSIGN_OR_RETURN(const double last,
                            bench_.FindLastCountable(original, known, seconds, share * for_counts));
    if (request_.ebn0s.empty()) {
      const TestPoint floor = points.back();
      points.resize(1);
      if (last - known >= 0.5) points.push_back({std::round(10 * (known + last)) / 20});
      if (last > known) points.push_back({last});
      if (floor.ebn0 > points.back().ebn0) points.push_back(floor);
    } else {
      for (TestPoint& point : points) point.sampled = point.ebn0 > std::max(known, last);
      if (points.back().sampled && first_sampled()[-1].ebn0 < last) {
        points.insert(first_sampled(), {last});
      }
    }
    first_sampled()[-1].weight = kWeightOfTheLast;
    return points;
  }

  // Each code gets half of the time. Unless both are done, neither's figures change.
  absl::Status AddMeasurements(const std::vector<Candidate>& finalists,
                               const std::vector<TestPoint>& points, double seconds,
                               std::vector<Measurement> CodeFigures::* kind) {
    std::vector<std::vector<Measurement>> measured;
    for (const Candidate& one : finalists) {
      QCLIFT_ASSIGN_OR_RETURN(measured.emplace_back(), MeasureAll(one, points, seconds / 2));
    }
    std::ranges::move(measured[0], std::back_inserter(result_.original.*kind));
    if (result_.best) std::ranges::move(measured[1], std::back_inserter(*result_.best.*kind));
    return absl::OkStatus();
  }

  absl::Status Confirm(const std::vector<Candidate>& finalists) {
    constexpr double kForFindingPoints = 0.1;
    constexpr double kForSamples = 0.08;
    const double for_plot = request_.whole_curve ? 0.08 : 0;
    result_.original = FiguresOf(finalists[0]);
    if (finalists.size() > 1) result_.best = FiguresOf(finalists[1]);
    QCLIFT_ASSIGN_OR_RETURN(const double seconds,
                            Begin("counting errors", result_.best ? 0.97 : 0.3));
    const Clock::time_point start = Clock::now();
    QCLIFT_ASSIGN_OR_RETURN(
        std::vector<TestPoint> counted,
        PointsToConfirm(finalists[0], kForFindingPoints * seconds,
                        (1 - kForFindingPoints - kForSamples - for_plot) * seconds / 2));
    const std::vector<TestPoint> sampled(std::ranges::find_if(counted, &TestPoint::sampled),
                                         counted.end());
    counted.resize(counted.size() - sampled.size());
    const double for_counts = (1 - (sampled.empty() ? 0 : kForSamples) - for_plot) * seconds;
    QCLIFT_RETURN_IF_ERROR(AddMeasurements(finalists, counted, for_counts - SecondsSince(start),
                                           &CodeFigures::compared));
    result_.improved =
        result_.best && IsImprovement(result_.original.compared, result_.best->compared);
    QCLIFT_RETURN_IF_ERROR(AddMeasurements(
        finalists, sampled, std::min(Left(), kForSamples * seconds), &CodeFigures::compared));
    if (!request_.whole_curve) return absl::OkStatus();
    return AddMeasurements(finalists, PointsForThePlot(counted),
                           std::min(Left(), for_plot * seconds), &CodeFigures::more_points);
  }

  const ImproveRequest& request_;
  const Clock::time_point start_;
  Director& director_;
  const StopFlag& stop_;
  TestBench bench_;
  std::vector<TestPoint> points_;
  Improvement& result_;
};

absl::Status ImproveUntil(const ImproveRequest& request, Director& director, const StopFlag& stop,
                          Improvement& result) {
  const Clock::time_point start = Clock::now();
  if (request.free) {
    result.free = *request.free;
  } else {
    QCLIFT_ASSIGN_OR_RETURN(const std::vector<bool> parity,
                            ParityPartOf(request.experiment.code, stop));
    result.free = Flipped(parity);
  }
  return Improver(request, start, director, stop, result).Run();
}

}  // namespace

absl::StatusOr<Improvement> Improve(const ImproveRequest& request, Director& director) {
  const StopFlag& stop = director.stop();
  QCLIFT_RETURN_IF_ERROR(CanBeReshifted(request.experiment.code));
  // The stages plan to end in time. This is for a code on which their set-up alone takes longer.
  constexpr double kLeeway = 0.25;
  const StopTimer deadline(request.seconds + kLeeway, stop);
  Improvement result{.original = {request.experiment.code},
                     .last_stage = "finding its parity part"};
  absl::Status status = ImproveUntil(request, director, deadline.flag(), result);
  if (stop.raised()) return absl::CancelledError("interrupted");
  if (!status.ok() && !deadline.flag().raised()) return status;
  if (result.original.compared.empty()) result.best.reset();
  return result;
}

}  // namespace qclift
