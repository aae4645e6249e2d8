#include "common/analysis/distance/exact_distance.h"

#include <algorithm>
#include <utility>

#include "common/analysis/distance/distance.h"
#include "common/analysis/distance/tableau.h"
#include "common/analysis/distance/window_search.h"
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
  WeightLadder(const TannerGraph& graph, WantedWords wanted, const DistanceSearch& search,
               const StopFlag& stop)
      : graph_(graph),
        wanted_(wanted),
        seed_(search.seed),
        guessing_share_(search.guessing_share),
        crew_(search.threads, ShowFor(search), stop),
        bounds_{.word = search.word} {}

  // It ends with a count of 0 if no word is lighter than `below`, and with none as soon as it has a
  // word lighter than `enough`.
  DistanceBounds Climb(int below, int enough = 0) {
    const int stride = WeightsAreSurelyEven(graph_) ? 2 : 1;
    for (int& weight = bounds_.at_least = stride; weight < below; weight += stride) {
      PrepareIfWorthwhile();
      if (tableau_ && tableau_->dimension() == 0) break;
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
  std::function<void(double)> ShowFor(const DistanceSearch& search) {
    if (!search.show) return nullptr;
    return [this, &search](double share) { search.show(bounds_, guessing_ ? 0 : share); };
  }

  // Dense elimination waits until the tree has grown about as dear.
  void PrepareIfWorthwhile() {
    const double elimination = 2.0 * graph_.variables() * std::min(graph_.checks(), 2000);
    if (tableau_ || tree_steps_ < elimination || !CheckLightWordLimit(graph_).ok()) return;
    tableau_ = Tableau::Of(graph_, crew_.stop());
    if (tableau_ && tableau_->dimension() > 0 &&
        tableau_->dimension() <= WindowSearch::kMaxDimension) {
      windows_.emplace(*tableau_, graph_.variables(), graph_.lift(), crew_.stop());
    }
  }

  WordCount WordsOf(int weight) {
    const double window_steps = windows_ ? windows_->StepsFor(weight) : tree_steps_;
    GuessAWord(weight, std::min(window_steps, tree_steps_));
    WordCount count;
    if (window_steps < tree_steps_) {
      count = windows_->Words(weight, crew_);
      Offer(windows_->Lightest());
      last_steps_ = tree_steps_;
    } else {
      int64_t steps = 0;
      count = GrowWords(graph_, weight, wanted_, crew_, steps);
      if (last_steps_ > 0) growth_ = std::max(1.0, static_cast<double>(steps) / last_steps_);
      last_steps_ = static_cast<double>(steps);
    }
    constexpr double kEndless = 1e30;
    tree_steps_ = std::min(kEndless, last_steps_ * growth_);
    return count;
  }

  // A small part of the time goes to the upper bound, in case the search is stopped.
  void GuessAWord(int weight, double steps) {
    if (wanted_ == WantedWords::kAnyWord || !tableau_ || std::ssize(bounds_.word) == weight) return;
    constexpr double kMostTries = 1e12;
    const double tries = guessing_share_ * steps / static_cast<double>(tableau_->WorkOfOneTry());
    guessing_ = true;
    Offer(tableau_->Search(1 + static_cast<int64_t>(std::min(tries, kMostTries)),
                           Mix(seed_, weight), crew_));
    guessing_ = false;
  }

  void Offer(std::vector<int> word) {
    if (bounds_.word.empty() || (!word.empty() && word.size() < bounds_.word.size())) {
      bounds_.word = std::move(word);
    }
  }

  const TannerGraph& graph_;
  const WantedWords wanted_;
  const uint64_t seed_;
  const double guessing_share_;
  Crew crew_;
  DistanceBounds bounds_;
  std::optional<Tableau> tableau_;
  std::optional<WindowSearch> windows_;
  bool guessing_ = false;
  // The tree's work at the last weight, and what is expected of it at the next.
  double last_steps_ = 0;
  double growth_ = 1;
  double tree_steps_ = 0;
};

}  // namespace

DistanceBounds ExactDistance(const TannerGraph& graph, const DistanceSearch& search,
                             const StopFlag& stop) {
  return WeightLadder(graph, WantedWords::kEveryWord, search, stop).Climb(graph.variables() + 1);
}

std::optional<std::vector<int>> SomeWordBelow(const TannerGraph& graph, int weight,
                                              const StopFlag& stop) {
  const DistanceSearch alone;
  DistanceBounds bounds = WeightLadder(graph, WantedWords::kAnyWord, alone, stop)
                              .Climb(std::min(weight, graph.variables() + 1), weight);
  if (bounds.word.empty() || std::ssize(bounds.word) >= weight) return std::nullopt;
  return std::move(bounds.word);
}

}  // namespace qclift
