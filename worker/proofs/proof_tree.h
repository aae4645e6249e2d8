// The search that a certificate writes down, at one N. It is simpler than the prover's: a node has
// candidates but no graph on them, and the only count is of the values of a difference of two rows.
//
// A node's candidates are exactly those that the format gives it, since a checker refuses a step on
// any other point. The tree depends on the problem and N alone, so threads and machines agree on
// it.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "worker/columns/cycle_equations.h"
#include "worker/proofs/witness_search.h"

namespace qclift {

class ProofTree {
 public:
  struct Node {
    int children = 0;
    bool is_open = false;      // The line `count` must follow its children.
    bool is_solution = false;  // So the claim is false.
  };

  // The plan is that of the problem's girth and target. All but the lift outlive the tree.
  ProofTree(const Problem& problem, const Plan& plan, int lift, const StopFlag& stop);

  // As SearchTree::Enter. Appends the node's own lines; at the root those start with `search`.
  Node Enter(int depth, int child, std::string& text);

  // The point of a child of the present node at depth - 1.
  int PointOf(int depth, int child) const;
  // Of the solution that was entered last.
  ExponentMatrix Matrix() const;

 private:
  struct Level {
    std::vector<int> candidates;  // In the order in which they go.
    std::vector<int> children;    // Places among those.
    // At depths 0 and 1, for each class of pairs or triples, the child whose step refutes it.
    std::vector<int> turn;
    int child = 0;  // That is being walked.
  };

  int Needed(int depth) const { return problem_.base.columns - 1 - depth; }
  void Choose(int depth, int point);
  void Inherit(int depth, std::span<const int> inherited, std::vector<int>& survivors);
  bool AreTooFew(std::span<const int> candidates, int needed);

  // The class of a triple by way of its first two points, or -1 if they are not the second's kind.
  int TripleClass(const Column& p, const Column& q, const Column& r) const;
  bool IsRefutedImage(int depth, const Column& y) const;
  int ClassAtTop(int depth, int point) const;
  void SetTurn(int depth, int point, int turn);

  void WriteSymmetries(std::string& text) const;
  void BranchByClass(int depth, std::string& text);
  void LookAhead(int depth, std::string& text);
  void BranchByValue(int depth);

  const Problem& problem_;
  const int rows_;
  const int lift_;
  const StopFlag& stop_;
  const std::shared_ptr<const ColumnSpace> space_;
  CycleEquations equations_;
  WitnessSearch witnesses_;
  std::vector<Column> chosen_;
  std::vector<Level> levels_;
  int second_orbit_ = 0;
  std::vector<int> least_third_;  // Of each point, under the symmetries of the first two.

  // Scratch space.
  std::vector<CycleEquations::Ban> bans_;
  std::vector<uint8_t> marks_;
  std::vector<int> neighbours_;
  std::vector<WitnessSearch::Struck> struck_;
};

}  // namespace qclift
