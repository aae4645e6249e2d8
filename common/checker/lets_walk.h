// Exhaustive enumeration of the LETSs of any Tanner graph, by branch and bound.
//
// It is exhaustive by construction: each branch takes one variable into the set or bars it for
// good, and a branch is cut only when counting shows that no set below it has few enough odd
// checks. It knows no catalogue of structures, and so can check the search, which does.
#pragma once

#include <span>
#include <vector>

#include "common/checker/lets_visitor.h"
#include "common/code/tanner_graph.h"
#include "common/support/status.h"

namespace qclift {

class LetsWalk {
 public:
  // Refuses a graph with a variable past kMaxLetsDegree.
  static absl::Status Covers(const TannerGraph& graph);

  // most_odd[a] is the greatest b wanted among sets of a variables, or -1. `girth` is at most the
  // graph's girth. `with_leaves` makes it all connected elementary sets, and not only the LETSs.
  LetsWalk(const TannerGraph& graph, int girth, std::vector<int> most_odd,
           bool with_leaves = false);

  // Visits, once each, the wanted sets that hold the first variable of a block column and no
  // variable of an earlier one, with that variable first. Every LETS is a cyclic shift of such a
  // set. Returns false if the visitor ended the walk.
  bool Run(LetsVisitor& visitor);

 private:
  // Added to a variable's score for each reason that it cannot join.
  static constexpr int kBarred = 1 << 12;

  bool Include(int variable);
  bool Branch();
  bool BranchOnCheck(int check);
  bool CanReachAWantedSet(int* densest) const;
  void Link(int variable, int sign);
  void Spread(int variable, int sign);
  void Bar(int variable);

  const TannerGraph& graph_;
  std::vector<int> most_odd_;
  std::vector<int> most_edges_;  // Between r variables, given the girth.
  int least_even_;               // The checks of degree 2 that each variable of a wanted set has.
  int least_degree_;             // Among the variables that can be in a wanted set.
  LetsVisitor* visitor_ = nullptr;

  std::vector<int> set_;
  std::vector<int> members_on_;  // For each check, how many variables of the set it meets.
  std::vector<int> owner_;       // For each check that the set meets, the first variable on it.
  std::vector<int> even_at_;     // For each variable of the set, its checks of degree 2.
  std::vector<int> frozen_at_;   // And its checks that can no longer gain a second variable.
  std::vector<int> checks_;      // That the set meets, oldest first; those before `next_` are done.
  std::vector<int> score_;       // For each variable, the odd checks that it meets, plus bars.
  std::vector<int> dense_;       // The variables whose score has reached 2.
  std::vector<int> barred_;
  size_t next_ = 0;
  int odd_ = 0;
  int frozen_ = 0;
  int leaves_ = 0;
};

}  // namespace qclift
