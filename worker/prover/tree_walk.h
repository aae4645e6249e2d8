// Walks, cuts and samples stretches of any SearchTree.
//
// The walk remembers the path that it stands on, so going on from where it stopped costs nothing.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "common/problem/stretch.h"
#include "common/support/clock.h"
#include "common/support/random.h"
#include "common/support/stop.h"
#include "worker/prover/search_tree.h"

namespace qclift {

struct Walked {
  Tally tally;  // Of the nodes before `rest`.
  std::vector<ExponentMatrix> solutions;
  // The first node that was not visited, unless the stretch is exhausted.
  std::optional<Path> rest;
};

class TreeWalk {
 public:
  // `stop` is the tree's own flag.
  TreeWalk(std::unique_ptr<SearchTree> tree, const StopFlag& stop);

  // Ends early when stopped, at the deadline (after at least one node), or with that many
  // solutions or nodes. Fails if the stretch does not start at a node of the tree.
  absl::StatusOr<Walked> Run(const Stretch& stretch,
                             Clock::time_point deadline = Clock::time_point::max(),
                             uint64_t solutions = UINT64_MAX, uint64_t nodes = UINT64_MAX);

  // Paths strictly inside the stretch, in order, that cut it into at most `pieces`.
  std::vector<Path> Cuts(const Stretch& stretch, int pieces);

  // The seconds that Run would take, from random descents (Knuth, "Estimating the efficiency of
  // backtrack programs", 1975): at least one, and more until the deadline.
  double EstimateSeconds(const Stretch& stretch, Clock::time_point deadline, Random& random);

 private:
  struct Frame {
    int child = 0;
    SearchTree::Node node;
    uint64_t hash = 0;
  };
  struct Range {
    int begin = 0;
    int end = 0;
  };

  // These return false if stopped, or if there is no such node.
  bool Descend(int depth, int child);
  bool StandOn(const Path& path, size_t length);

  bool Advance(Path& path) const;
  Range ChildrenIn(const Stretch& stretch, const Path& path) const;
  double Probe(const Stretch& stretch, double position, Random& random);

  std::unique_ptr<SearchTree> tree_;
  const StopFlag& stop_;
  std::vector<Frame> frames_;  // The tree's present node at each depth.
};

}  // namespace qclift
