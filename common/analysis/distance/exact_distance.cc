#include "common/analysis/distance/exact_distance.h"

#include <algorithm>
#include <utility>

#include "common/analysis/distance/distance.h"
#include "common/analysis/distance/word_tree.h"

namespace qclift {
namespace {

// Whether the checks of one block row, or of all, add up to the row of all ones.
bool WeightsAreSurelyEven(const TannerGraph& graph) {
  const int lift = graph.lift();
  const int columns = graph.variables() / lift;
  std::vector<int> odd_columns(graph.checks() / lift);
  std::vector<bool> is_odd(odd_columns.size());
  bool degrees_odd = true;
  for (int bit = 0; bit < graph.variables(); bit += lift) {
    degrees_odd = degrees_odd && graph.Degree(bit) % 2 == 1;
    for (const int check : graph.ChecksOf(bit)) is_odd[check / lift].flip();
    for (const int check : graph.ChecksOf(bit)) {
      odd_columns[check / lift] += is_odd[check / lift] ? 1 : 0;
      is_odd[check / lift] = false;
    }
  }
  return degrees_odd || std::ranges::count(odd_columns, columns) > 0;
}

class WeightLadder {
 public:
  WeightLadder(WordSearches& searches, WantedWords wanted, const DistanceSearch& search)
      : searches_(searches),
        graph_(searches.graph()),
        wanted_(wanted),
        seed_(search.seed),
        guessing_share_(search.guessing_share),
        bounds_{.word = search.word} {}

  // It ends with a count of 0 if no word is lighter than `below`, and with none as soon as it has a
  // word lighter than `enough`.
  DistanceBounds Climb(int below, int enough = 0) {
    const int stride = WeightsAreSurelyEven(graph_) ? 2 : 1;
    for (int& weight = bounds_.at_least = stride; weight < below; weight += stride) {
      PrepareIfWorthwhile();
      if (dimension_ == 0) break;
      const WordCount count = WordsOf(weight);
      if (!count.first.empty()) bounds_.word = count.first;
      if (!count.complete || (!bounds_.word.empty() && std::ssize(bounds_.word) < enough)) {
        return bounds_;
      }
      if (count.first.empty()) continue;
      bounds_.count = count.words;
      return bounds_;
    }
    bounds_.count = 0;
    return bounds_;
  }

 private:
  // Dense elimination waits until the tree has grown about as dear.
  void PrepareIfWorthwhile() {
    const double elimination = 2.0 * graph_.variables() * std::min(graph_.checks(), 2000);
    if (dimension_ || tree_steps_ < elimination || !CheckLightWordLimit(graph_).ok()) return;
    dimension_ = searches_.Dimension();
    if (dimension_ > 0 && dimension_ <= WindowSearch::kMaxDimension && searches_.tableau()) {
      windows_.emplace(*searches_.tableau(), graph_.variables(), graph_.lift(), searches_.stop());
    }
  }

  WordCount WordsOf(int weight) {
    const double window_steps = windows_ ? windows_->StepsFor(weight) : tree_steps_;
    GuessAWord(weight, std::min(window_steps, tree_steps_));
    searches_.Note(bounds_);
    WordCount count;
    if (window_steps < tree_steps_) {
      count = windows_->Words(
          weight, [&](WindowSearch::Round round) { return searches_.Sum(*windows_, round); });
      KeepLighter(windows_->Lightest(), bounds_.word);
      last_steps_ = tree_steps_;
    } else {
      constexpr double kMostSteps = 1e18;
      auto steps = static_cast<int64_t>(std::min(tree_steps_, kMostSteps));
      count = searches_.Grow(weight, wanted_, steps);
      if (last_steps_ > 0) growth_ = std::max(1.0, static_cast<double>(steps) / last_steps_);
      last_steps_ = static_cast<double>(steps);
    }
    constexpr double kEndless = 1e30;
    tree_steps_ = std::min(kEndless, last_steps_ * growth_);
    return count;
  }

  // A small part of the time goes to the upper bound, in case the search is stopped.
  void GuessAWord(int weight, double steps) {
    if (wanted_ == WantedWords::kAnyWord || !dimension_ || std::ssize(bounds_.word) == weight) {
      return;
    }
    constexpr double kMostTries = 1e12;
    const double tries =
        guessing_share_ * steps / static_cast<double>(Tableau::WorkOfOneTry(graph_, *dimension_));
    searches_.Note(bounds_);
    KeepLighter(
        searches_.Guess(1 + static_cast<int64_t>(std::min(tries, kMostTries)), Mix(seed_, weight)),
        bounds_.word);
  }

  WordSearches& searches_;
  const TannerGraph& graph_;
  const WantedWords wanted_;
  const uint64_t seed_;
  const double guessing_share_;
  DistanceBounds bounds_;
  std::optional<int> dimension_;
  std::optional<WindowSearch> windows_;
  // The tree's work at the last weight, and what is expected of it at the next.
  double last_steps_ = 0;
  double growth_ = 1;
  double tree_steps_ = 0;
};

}  // namespace

const std::optional<Tableau>& WordSearches::tableau() {
  if (!tableau_) tableau_ = Tableau::Of(graph_, stop());
  return tableau_;
}

std::optional<int> WordSearches::Dimension() {
  return tableau() ? std::optional(tableau_->dimension()) : std::nullopt;
}

WordCount WordSearches::Grow(int weight, WantedWords wanted, int64_t& steps) {
  return GrowWords(graph_, weight, wanted, crew_, steps);
}

WindowSearch::Sums WordSearches::Sum(const WindowSearch& windows, WindowSearch::Round round) {
  return windows.Sum(round, crew_);
}

std::vector<int> WordSearches::Guess(int64_t tries, uint64_t seed) {
  return tableau_->Search(tries, seed, crew_);
}

DistanceBounds ExactDistance(WordSearches& searches, const DistanceSearch& search) {
  return WeightLadder(searches, WantedWords::kEveryWord, search)
      .Climb(searches.graph().variables() + 1);
}

DistanceBounds ExactDistance(const TannerGraph& graph, const DistanceSearch& search,
                             const StopFlag& stop) {
  WordSearches searches(graph, search.threads, stop);
  return ExactDistance(searches, search);
}

std::optional<std::vector<int>> SomeWordBelow(const TannerGraph& graph, int weight,
                                              const StopFlag& stop) {
  WordSearches alone(graph, 1, stop);
  DistanceBounds bounds = WeightLadder(alone, WantedWords::kAnyWord, {})
                              .Climb(std::min(weight, graph.variables() + 1), weight);
  if (bounds.word.empty() || std::ssize(bounds.word) >= weight) return std::nullopt;
  return std::move(bounds.word);
}

}  // namespace qclift
