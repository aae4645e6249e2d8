// What a blueprint counts besides the shortest cycles: the sets of its target and of its objective,
// and its objective's longer cycles. They are kept in a list, so that a move needs one search, for
// those through the variables that moved.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "common/support/stop.h"
#include "worker/construction/blueprint.h"
#include "worker/construction/editable_graph.h"

namespace qclift {

class Defects {
 public:
  // All three outlive it. The graph has this girth, which is at least the blueprint's.
  Defects(const Blueprint& blueprint, const EditableGraph& graph, int girth, const StopFlag& stop);

  // Whether the blueprint counts any at this girth.
  bool counts_any() const { return !sets_.empty() || longest_cycle_ > girth_; }

  // Returns false if it is stopped, or if there are too many to keep.
  bool ListAll();
  // After edges of these variables have moved. Returns false, and changes nothing, if the penalty
  // would rise by more than `allowed`.
  bool Update(std::span<const int> moved, double allowed);

  int64_t forbidden() const { return forbidden_; }  // Sets of the target.
  double cost() const { return cost_; }             // By the objective.
  // Both together, in shortest cycles: what annealing weighs them as.
  double penalty() const { return penalty_; }
  double PenaltyThrough(int variable) const { return through_[variable]; }

 private:
  struct Defect {
    std::vector<int> variables;
    bool forbidden;
    double cost;
  };

  bool Note(std::span<const int> variables, bool forbidden, double cost);
  bool NoteSet(std::span<const int> variables, SetClass set_class);
  bool NoteCyclesThrough(int variable);
  bool ExtendCycle(int check, std::vector<int>& variables, std::vector<int>& checks);
  double PenaltyOf(const Defect& defect) const;
  void Commit();

  const Blueprint& blueprint_;
  const EditableGraph& graph_;
  const int girth_;
  const StopFlag& stop_;
  const Target sets_;
  int longest_cycle_ = 0;
  double penalty_for_cost_ = 0;

  std::vector<Defect> defects_;
  std::vector<double> through_;
  int64_t forbidden_ = 0;
  double cost_ = 0;
  double penalty_ = 0;

  // During a search.
  std::vector<Defect> found_;
  std::vector<bool> searched_;  // Variables whose defects have all been found.
  double room_ = 0;
};

}  // namespace qclift
