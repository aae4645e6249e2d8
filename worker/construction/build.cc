#include "worker/construction/build.h"

#include <algorithm>
#include <cmath>
#include <mutex>
#include <utility>

#include "common/problem/checker.h"
#include "common/support/crew.h"
#include "common/support/limits.h"

namespace qclift {
namespace {

// Threads search on their own, and share the best graph.
class Builder {
 public:
  explicit Builder(const BuildRequest& request)
      : request_(request), blueprint_(request.blueprint), deadline_(After(request.seconds)) {
    // Annealing removes sets far sooner than growth avoids them.
    if (request.method == BuildMethod::kAnneal) to_grow_.target = {};
  }

  absl::StatusOr<std::optional<ScoredGraph>> Run() && {
    // On one thread, so that the seed alone decides what PEG gives.
    Crew(1, [&](double /*share*/) { Watch(); }).Run(0, [&](int /*thread*/) {
      Grow(Growth::kPeg, blueprint_.girth, request_.seed);
    });
    Watch();
    Crew(request_.threads, [&](double /*share*/) { Watch(); }).Run(0, [&](int thread) {
      Random seeds(Mix(request_.seed, thread));
      if (!stop_.raised()) request_.method == BuildMethod::kAnneal ? Anneal(seeds) : Regrow(seeds);
    });
    QCLIFT_RETURN_IF_ERROR(status_);
    return std::move(best_);
  }

 private:
  void Watch() {
    const std::scoped_lock lock(mutex_);
    const bool late = Clock::now() >= deadline_ && (best_ || !request_.finish_first_graph);
    if (late ||
        (request_.go_on && !request_.go_on(best_ ? std::optional(best_->score) : std::nullopt))) {
      stop_.Raise();
    }
  }

  ScoredGraph Best() {
    const std::scoped_lock lock(mutex_);
    return *best_;
  }

  void Offer(const ScoredGraph& graph) {
    const std::scoped_lock lock(mutex_);
    if (!best_ || graph.score.IsBetterThan(best_->score)) best_ = graph;
    const Score& best = best_->score;
    const bool unbeatable =
        blueprint_.objective.empty() ? best.girth >= kMaxCycleLength : best.cost == 0;
    if (best.MeetsBlueprint() && (unbeatable || request_.method == BuildMethod::kPeg)) {
      stop_.Raise();
    }
  }

  // Returns whether it has counted.
  bool Count(EdgeAnnealer& annealer, int64_t known = INT64_MAX) {
    const absl::Status status = annealer.Count(known);
    if (status.ok()) Offer(annealer.Best());
    if (status.ok() || absl::IsCancelled(status)) return status.ok();
    const std::scoped_lock lock(mutex_);
    status_ = status;
    stop_.Raise();
    return false;
  }

  void Grow(Growth growth, int girth, uint64_t seed) {
    std::optional<Grown> grown = GrowEdges(to_grow_, growth, girth, seed, stop_);
    if (!grown) return;
    Offer({*grown, Score::Uncounted(blueprint_, grown->girth)});
    if (request_.method == BuildMethod::kAnneal || grown->girth < girth) return;
    EdgeAnnealer counter(blueprint_, *std::move(grown), seed, stop_);
    Count(counter);
  }

  void Regrow(Random& seeds) {
    while (!stop_.raised()) {
      if (request_.method == BuildMethod::kPeg) {
        Grow(Growth::kPeg, blueprint_.girth, seeds.Bits());
      } else {
        Grow(Growth::kRandPeg, std::max(blueprint_.girth, Best().score.girth), seeds.Bits());
      }
    }
  }

  // Each run is four times as long as the last, so a girth that is easy to pass takes little of the
  // time, and an early stop still has a cooled graph.
  void Anneal(Random& seeds) {
    constexpr double kFewestSweeps = 20;
    constexpr double kGrowth = 4;
    // In a long code, growing again with a longer sight is the quickest way to a higher girth.
    for (int tried = 0; Best().grown.short_sighted && Best().score.girth > tried;) {
      tried = Best().score.girth;
      Grow(Growth::kPeg, tried + 2, seeds.Bits());
    }
    int girth = 0;
    for (double sweeps = 0; !stop_.raised() && Clock::now() < deadline_;) {
      ScoredGraph start = Best();
      if (std::exchange(girth, start.score.girth) != girth) sweeps = kFewestSweeps;
      EdgeAnnealer annealer(blueprint_, std::move(start.grown), seeds.Bits(), stop_);
      if (!Count(annealer, start.score.cycles)) return;
      const Clock::time_point before = Clock::now();
      if (annealer.Anneal(sweeps, deadline_)) Count(annealer);
      Offer(annealer.Best());
      // If there is no time for two more runs, the next takes all that is left.
      const double runs_left = -SecondsSince(deadline_) / SecondsSince(before);
      sweeps *= runs_left > kGrowth * (1 + kGrowth) ? kGrowth : std::max(1.0, 1.5 * runs_left);
    }
  }

  const BuildRequest& request_;
  const Blueprint& blueprint_;
  Blueprint to_grow_ = blueprint_;
  const Clock::time_point deadline_;
  StopFlag stop_;

  std::mutex mutex_;
  std::optional<ScoredGraph> best_;
  absl::Status status_;
};

}  // namespace

absl::StatusOr<Built> Build(const BuildRequest& request) {
  const Blueprint& blueprint = request.blueprint;
  QCLIFT_RETURN_IF_ERROR(Validate(blueprint));
  if (const auto why = WhyGirthIsImpossible(blueprint, blueprint.girth)) {
    return Built{.shortfall = fmt::format("girth {} is impossible: {}", blueprint.girth, *why)};
  }
  QCLIFT_ASSIGN_OR_RETURN(const std::optional<ScoredGraph> best, Builder(request).Run());
  if (!best) return Built{.shortfall = "it ended before the first graph was grown"};
  const Score& score = best->score;
  if (score.girth_missing > 0) {
    return Built{.shortfall = fmt::format("girth {} was not reached; the best graph had girth {}",
                                          blueprint.girth, score.girth)};
  }
  if (score.forbidden == INT64_MAX) {
    return Built{.shortfall = fmt::format(
                     "it ended before one graph had been searched for {}; give it more time",
                     blueprint.CountedSets().Describe())};
  }
  if (score.forbidden > 0) {
    return Built{.shortfall = fmt::format("no graph was free of {}; the best had {} such sets",
                                          blueprint.target.Describe(), score.forbidden)};
  }
  Code code = best->grown.graph.ToCode();
  if (const auto fault = FindViolation(TannerGraph(code), blueprint.girth, blueprint.target)) {
    return absl::InternalError("the checker refused the graph that was built: " +
                               fault.Describe(1));
  }
  return Built{.code = std::move(code), .is_weighed = std::isfinite(score.cost)};
}

}  // namespace qclift
