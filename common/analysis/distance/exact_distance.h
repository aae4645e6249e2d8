// The minimum distance of any code. It rules out one weight after another, each by whichever of
// word_tree.h and window_search.h looks cheaper.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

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
  uint64_t seed = 1;      // Of the random search that keeps an upper bound at hand.
  std::vector<int> word;  // A codeword that is known already, if any.
  // With the share done of weight `at_least`.
  std::function<void(const DistanceBounds&, double share_done)> show;
  double guessing_share = 0.02;  // Of the time, for the random search.
};

// Unless it is stopped, the answer depends on neither threads nor seed.
DistanceBounds ExactDistance(const TannerGraph& graph, const DistanceSearch& search,
                             const StopFlag& stop);

// Any codeword that is lighter than `weight`. It runs on the caller's thread. If `stop` has been
// raised, nothing does not mean that there is none.
std::optional<std::vector<int>> SomeWordBelow(const TannerGraph& graph, int weight,
                                              const StopFlag& stop = StopFlag::Never());

}  // namespace qclift
