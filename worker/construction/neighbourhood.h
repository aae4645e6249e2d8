// The checks around one variable, breadth first, and the shortest paths to each. A hop leads from a
// check through another variable to a check. A new edge to a check that is k hops from the
// variable's own closes cycles of length 2k + 2, one for each path.
#pragma once

#include <climits>
#include <span>
#include <vector>

#include "worker/construction/editable_graph.h"

namespace qclift {

constexpr int HopsToClose(int cycle_length) { return (cycle_length / 2) - 1; }
constexpr int CycleClosedAt(int hops) { return (2 * hops) + 2; }

class Neighbourhood {
 public:
  static constexpr int kUnreached = INT_MAX;

  explicit Neighbourhood(const EditableGraph& graph) : graph_(graph), marks_(graph.checks()) {}

  // From the variable's checks, but for the one that is left out.
  void Start(int variable, int left_out = -1);
  // One hop further, through variables of at most that degree. Returns whether it met a new check.
  bool Hop(int most_degree = INT_MAX);

  int hops() const { return hops_; }
  // Nearest first.
  std::span<const int> reached() const { return reached_; }
  // Those of the last hop.
  std::span<const int> rim() const { return std::span(reached_).subspan(rim_); }
  int HopsTo(int check) const { return marks_[check].hops; }
  int PathsTo(int check) const { return marks_[check].paths; }

 private:
  struct Mark {
    int hops = kUnreached;
    int paths = 0;
    int through = -1;  // The last variable of one of the paths.
  };

  const EditableGraph& graph_;
  std::vector<Mark> marks_;
  std::vector<int> reached_;
  size_t rim_ = 0;
  int hops_ = 0;
};

}  // namespace qclift
