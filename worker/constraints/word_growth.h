// Light codewords of a sparse code, grown from one bit.
//
// While a check is odd, one more of its bits must join: each is tried, and then closed to the later
// tries. A bit that lies on g odd checks pays 1/g for each. So if each odd check costs what its
// best open bit would pay, no fewer bits can finish the word than those costs add up to.
#pragma once

#include <cstdint>
#include <vector>

#include "common/code/tanner_graph.h"
#include "common/support/stop.h"

namespace qclift {

class WordGrowth {
 public:
  // Both outlive this object.
  WordGrowth(const TannerGraph& graph, const StopFlag& stop);

  // The ones of a word of at most that weight, or nothing. It misses only a word that holds a
  // smaller one, or that has no bit in these block columns.
  std::vector<int> Find(const std::vector<int>& columns, int most_weight);

  int64_t nodes() const { return nodes_; }

 private:
  // Taken from the gain of a bit that may not join.
  static constexpr int kClosed = 1 << 20;

  bool TryWith(int bit, int room);
  bool Finish(int room);
  int CheckToBranchOn(int room) const;
  void Flip(int bit);

  const TannerGraph& graph_;
  const StopFlag& stop_;
  const int most_degree_;
  std::vector<int> word_;
  std::vector<int> odd_;
  std::vector<int> place_;   // Of each check in odd_, or -1.
  std::vector<int> gain_;    // For each bit, the odd checks that it lies on.
  std::vector<int> closed_;  // By the branches on the way here.
  int64_t nodes_ = 0;
};

}  // namespace qclift
