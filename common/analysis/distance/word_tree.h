// The lightest codewords of a sparse code, by branch and bound (Rosnes and Ytrehus, 2009).
//
// A lightest word is connected, so it can be grown from two neighbouring bits. While some check is
// odd, one of its open bits must join: the search tries each, and closes it for the later ones.
//
// The bound. A bit's gain is the number of its checks that are odd. Give each odd check the price
// 1 / (the greatest gain among its open bits). No bit pays more than 1 for all its odd checks, so
// at least as many bits must join as the prices add up to.
//
// The symmetry. Once the words through a pair of bits are known, so are those through its cyclic
// shifts. From then on either bit of such a pair closes the other.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "common/analysis/distance/word_count.h"
#include "common/code/tanner_graph.h"
#include "common/support/crew.h"

namespace qclift {

// The words of that weight, given that none is lighter. Sets `steps` to the work done, in about
// nanoseconds, which does not depend on the threads.
WordCount GrowWords(const TannerGraph& graph, int weight, WantedWords wanted, Crew& crew,
                    int64_t& steps);

// GrowWords in parts, for crews that share its pieces. The weight is 2 or more.

// The pieces are the tree's nodes with so many bits.
struct TreeCut {
  int bits = 2;
  int64_t pieces = 0;
};
TreeCut CutWordTree(const TannerGraph& graph, int weight, const StopFlag& stop);

// What some of the pieces hold.
struct WordsMet {
  int64_t steps = 0;
  // A word is met once for each of its pairs that is a shift of the first two bits.
  std::map<int, int64_t> by_pairs;
  std::vector<int> first;

  WordsMet& operator+=(const WordsMet& other);
  // Sets `all_steps` as GrowWords does.
  WordCount Count(const TannerGraph& graph, bool complete, int64_t& all_steps) const;
};
WordsMet WalkWordTree(const TannerGraph& graph, int weight, WantedWords wanted, TreeCut cut,
                      Crew& crew);

}  // namespace qclift
