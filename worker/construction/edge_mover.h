// A graph of a fixed girth, which says what moving an edge to another check would do to the number
// of its shortest cycles.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "common/support/random.h"
#include "worker/construction/editable_graph.h"
#include "worker/construction/neighbourhood.h"
#include "worker/construction/path_table.h"

namespace qclift {

class EdgeMover {
 public:
  // The graph has no cycle shorter than `girth`. It outlives the mover, and changes only by Move.
  EdgeMover(EditableGraph& graph, int girth);

  // Takes up an edge, and returns the cycles through it. The next two are about that edge.
  int Rate(int variable, int check);
  // The cycles through it if it went to this check. Nothing if one would be too short.
  std::optional<int> CyclesAt(int check) const;
  // Checks, its own among them, where it would lie on at most so many. In a long code they are a
  // sample. They are valid until the next call.
  std::span<const int> ChecksWithin(int cycles, Random& random);

  void Move(int variable, int from, int to);

 private:
  void ListRim(int variable, int check);

  EditableGraph& graph_;
  int hops_;
  Neighbourhood around_;
  std::optional<PathTable> table_;  // Where it is faster than `around_`.
  std::span<uint16_t> sums_;
  // The ends of the paths from the variable, level by level, and the last variable of each.
  std::vector<int> ends_;
  std::vector<int> through_;
  size_t rim_ = 0;
  std::vector<int> found_;
};

}  // namespace qclift
