#include "worker/construction/edge_annealer.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>
#include <utility>
#include <vector>

#include "common/support/limits.h"

namespace qclift {

Score Score::Uncounted(const Blueprint& blueprint, int girth) {
  Score score{.girth_missing = std::max(0, blueprint.girth - girth), .girth = girth};
  if (blueprint.target.empty()) score.forbidden = 0;
  if (blueprint.objective.empty()) score.cost = 0;
  return score;
}

bool Score::IsBetterThan(const Score& other) const {
  return std::tie(girth_missing, forbidden, cost, other.girth, cycles) <
         std::tie(other.girth_missing, other.forbidden, other.cost, girth, other.cycles);
}

std::string Score::Describe() const {
  std::string text = fmt::format("girth {}", girth);
  if (cycles != INT64_MAX) text += fmt::format(", {} shortest cycles", cycles);
  if (forbidden != 0 && forbidden != INT64_MAX) {
    text += fmt::format(", {} sets to avoid", forbidden);
  }
  if (cost != 0 && std::isfinite(cost)) text += fmt::format(", cost {:g}", cost);
  return text;
}

EdgeAnnealer::EdgeAnnealer(const Blueprint& blueprint, Grown start, uint64_t seed,
                           const StopFlag& stop)
    : blueprint_(blueprint),
      stop_(stop),
      least_load_(blueprint.LeastCheckDegree()),
      most_load_(blueprint.MostCheckDegree()),
      random_(seed),
      now_(std::move(start)),
      around_(now_.graph),
      best_{now_, Score::Uncounted(blueprint, now_.girth)} {}

absl::Status EdgeAnnealer::Count(int64_t known) {
  defects_.reset();
  for (;; now_.girth += 2) {
    mover_.emplace(now_.graph, now_.girth);
    int64_t ends = 0;
    for (int v = 0; v < now_.graph.variables() && known == INT64_MAX; ++v) {
      if (stop_.raised()) return absl::CancelledError();
      for (const int check : now_.graph.ChecksOf(v)) ends += mover_->Rate(v, check);
    }
    cycles_ = known == INT64_MAX ? ends / now_.girth : known;
    if (cycles_ > 0 || now_.girth >= kMaxCycleLength) break;
  }
  if (now_.girth < blueprint_.girth) return absl::OkStatus();
  if (!defects_.emplace(blueprint_, now_.graph, now_.girth, stop_).ListAll()) {
    defects_.reset();
    if (stop_.raised()) return absl::CancelledError();
    return PastLimit(
        "the graph has more than {} of the sets and cycles to count; name smaller ones",
        kMaxBuiltDefects);
  }
  return absl::OkStatus();
}

Score EdgeAnnealer::score() const {
  Score score = Score::Uncounted(blueprint_, now_.girth);
  if (cycles_ > 0) score.cycles = cycles_;
  if (!defects_) return score;
  const auto weight = blueprint_.objective.cycles.find(now_.girth);
  score.forbidden = defects_->forbidden();
  score.cost = defects_->cost();
  if (weight != blueprint_.objective.cycles.end()) {
    score.cost += weight->second * static_cast<double>(cycles_);
  }
  return score;
}

void EdgeAnnealer::KeepIfBest() {
  if (score().IsBetterThan(best_.score)) best_ = {now_, score()};
}

const ScoredGraph& EdgeAnnealer::Best() {
  KeepIfBest();
  return best_;
}

// No one temperature suits all sizes and degrees. But the best graphs form while between one step
// in fifty and one in five thousand goes uphill, so the temperature is steered by that share. A run
// of few sweeps starts cooler, since it could not mend what heat would undo.
bool EdgeAnnealer::Anneal(double sweeps, Clock::time_point deadline) {
  constexpr int kStepsToSteer = 2000;
  const double hottest = std::min(0.02, 2e-5 * sweeps);
  constexpr double kFall = 0.01;
  const Clock::time_point start = Clock::now();
  const double seconds = -SecondsSince(deadline);
  const double most_steps = sweeps * blueprint_.edges();
  double temperature = 0.1;
  double steps = 0;
  for (double done = 0; done < 1 && seconds > 0;
       done = std::max(steps / most_steps, SecondsSince(start) / seconds)) {
    uphill_ = 0;
    for (int step = 0; step < kStepsToSteer; ++step, ++steps) {
      if (stop_.raised()) return false;
      Step(temperature);
      if (cycles_ == 0) return true;
    }
    const double wanted = kStepsToSteer * hottest * std::pow(kFall, done);
    const double excess = (static_cast<double>(uphill_) - wanted) / std::max(wanted, 2.0);
    temperature = std::clamp(temperature * (1 - (0.03 * std::min(excess, 3.0))), 0.02, 100.0);
  }
  return false;
}

// The rise that is allowed is drawn first, and then one of the places within it (slice sampling).
void EdgeAnnealer::Step(double temperature) {
  const EditableGraph& graph = now_.graph;
  int variable = random_.Below(graph.variables());
  while (!MayMove(variable)) variable = random_.Below(graph.variables());
  // Its edge is on no cycle, and beside another such it would make a codeword of two bits.
  if (graph.Degree(variable) == 1) return;
  const int from = graph.ChecksOf(variable)[random_.Below(graph.Degree(variable))];
  const double allowed = -temperature * std::log(1 - random_.Fraction());
  const int cycles = mover_->Rate(variable, from);
  const double most_gain = defects_ ? defects_->PenaltyThrough(variable) : 0;
  // One check that has room, and one that has none.
  std::array<int, 2> chosen{};
  std::array<int, 2> seen{};
  for (const int to :
       mover_->ChecksWithin(cycles + static_cast<int>(allowed + most_gain), random_)) {
    const int full = graph.Load(from) > least_load_ && graph.Load(to) < most_load_ ? 0 : 1;
    if (to != from && random_.Below(++seen[full]) == 0) chosen[full] = to;
  }
  // A trade costs several moves, so it waits its turn unless there is nothing else.
  const int kind = seen[0] > 0 ? 0 : 1;
  constexpr int kStepsForATrade = 16;
  if (seen[kind] == 0 ||
      (kind == 1 && least_load_ < most_load_ && random_.Below(kStepsForATrade) != 0)) {
    return;
  }
  const int to = chosen[kind];
  const int change = *mover_->CyclesAt(to) - cycles;
  if (!KeepsLowDegreeGirths(variable, from, to)) return;
  // Copying the graph is put off until a step may lose it.
  if (change > 0 || allowed >= 1 || (defects_ && defects_->counts_any())) KeepIfBest();
  kind == 0 ? Move(variable, from, to, change, allowed)
            : Trade(variable, from, to, change, allowed);
}

// `change` is that of the shortest cycles.
void EdgeAnnealer::Move(int variable, int from, int to, int change, double allowed) {
  mover_->Move(variable, from, to);
  if (!Settle(std::array{variable}, change, allowed)) mover_->Move(variable, to, from);
}

void EdgeAnnealer::Trade(int variable, int from, int to, int change, double allowed) {
  const std::span<const int> others = now_.graph.VariablesOf(to);
  const auto count = static_cast<int>(others.size());
  const double most_gain = defects_ ? defects_->PenaltyThrough(variable) : 0;
  mover_->Move(variable, from, to);
  for (int i = 0, first = random_.Below(count); i < count; ++i) {
    const int other = others[(first + i) % count];
    if (!MayMove(other)) continue;
    const int before = mover_->Rate(other, to);
    const std::optional<int> after = mover_->CyclesAt(from);
    if (!after || change + *after - before > allowed + most_gain || now_.graph.Degree(other) == 1 ||
        !KeepsLowDegreeGirths(other, to, from)) {
      continue;
    }
    mover_->Move(other, to, from);
    if (Settle(std::array{variable, other}, change + *after - before, allowed)) return;
    mover_->Move(other, from, to);
    break;
  }
  mover_->Move(variable, to, from);
}

// Returns whether the step that has just been made stands.
bool EdgeAnnealer::Settle(std::span<const int> moved, int change, double allowed) {
  double rise = change;
  if (defects_ && defects_->counts_any()) {
    rise -= defects_->penalty();
    if (!defects_->Update(moved, allowed - change)) return false;
    rise += defects_->penalty();
  }
  cycles_ += change;
  uphill_ += rise > 1e-9 ? 1 : 0;
  return true;
}

// The lightest codewords and worst sets of an irregular code lie on its bits of low degree, which
// growth spreads as far as it can. Moving those to spare a shortest cycle, which has a bit of
// higher degree anyway, raises the error floor tenfold. So they move only for what the blueprint
// asks.
bool EdgeAnnealer::MayMove(int variable) const {
  const int degree = now_.graph.Degree(variable);
  return degree == blueprint_.degrees.back() || now_.girth < blueprint_.girth ||
         now_.girth_up_to.at(degree) <= now_.girth ||
         (defects_ && defects_->PenaltyThrough(variable) > 0);
}

// When they do move, they keep the girths that growth gave them.
bool EdgeAnnealer::KeepsLowDegreeGirths(int variable, int from, int to) {
  return std::ranges::all_of(now_.girth_up_to, [&](const auto& entry) {
    const auto [degree, girth] = entry;
    if (degree < now_.graph.Degree(variable) || degree == blueprint_.degrees.back() ||
        girth <= now_.girth) {
      return true;
    }
    around_.Start(variable, from);
    while (around_.hops() + 1 < HopsToClose(girth) && around_.Hop(degree)) continue;
    return around_.HopsTo(to) == Neighbourhood::kUnreached;
  });
}

}  // namespace qclift
