// The minimum distance of any code. It rules out one weight after another, each by whichever of
// word_tree.h and window_search.h looks cheaper.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "common/analysis/distance/tableau.h"
#include "common/analysis/distance/window_search.h"
#include "common/code/tanner_graph.h"
#include "common/support/stop.h"

namespace qclift {

struct DistanceBounds {
  int at_least = 1;
  std::vector<int> word;  // The ones of the lightest codeword seen, in order. It may be empty.
  // How many words have weight `at_least`, unless the search was stopped. It is 0 if the code has
  // only the zero word.
  std::optional<int64_t> count;
};

struct DistanceSearch {
  int threads = 1;
  uint64_t seed = 1;             // Of the random search that keeps an upper bound at hand.
  std::vector<int> word;         // A codeword that is known already, if any.
  double guessing_share = 0.02;  // Of the time, for the random search.
};

// The long steps of the search. This class runs them on a crew; one that derives from it may run
// them elsewhere.
class WordSearches {
 public:
  WordSearches(const TannerGraph& graph, int threads, const StopFlag& stop)
      : graph_(graph), crew_(threads, nullptr, stop) {}
  virtual ~WordSearches() = default;

  const TannerGraph& graph() const { return graph_; }
  const StopFlag& stop() const { return crew_.stop(); }
  // It is made when it is first needed. Both give nothing if that is stopped.
  const std::optional<Tableau>& tableau();
  virtual std::optional<int> Dimension();

  // Is told what is known before each step.
  virtual void Note(const DistanceBounds& /*known*/) {}
  // GrowWords. `steps` comes in as the work that is expected.
  virtual WordCount Grow(int weight, WantedWords wanted, int64_t& steps);
  virtual WindowSearch::Sums Sum(const WindowSearch& windows, WindowSearch::Round round);
  // Tableau::Search, once the dimension is known. It may give no word if it is stopped.
  virtual std::vector<int> Guess(int64_t tries, uint64_t seed);

 private:
  const TannerGraph& graph_;
  Crew crew_;
  std::optional<Tableau> tableau_;
};

// Unless it is stopped, the answer depends on neither threads nor seed.
DistanceBounds ExactDistance(const TannerGraph& graph, const DistanceSearch& search,
                             const StopFlag& stop);
// The same, wherever `searches` runs the steps.
DistanceBounds ExactDistance(WordSearches& searches, const DistanceSearch& search);

// Any codeword that is lighter than `weight`. It runs on the caller's thread. If `stop` has been
// raised, nothing does not mean that there is none.
std::optional<std::vector<int>> SomeWordBelow(const TannerGraph& graph, int weight,
                                              const StopFlag& stop = StopFlag::Never());

}  // namespace qclift
