// Checks an exhaustive search on a fully connected base, node by node. It shares no code with the
// search, and believes nothing that the search tells it.
//
// It keeps its own account of which columns may still join a node, and which two of them may stand
// together. It finds short cycles and symmetries itself. From the search it takes two hints: sets,
// which it checks against the definition of the target, and the order of a node's branches. It then
// shows, by a plain clique search, that no code lies outside those branches.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <vector>

#include "common/problem/problem.h"
#include "common/proof_checker/node_hints.h"

namespace qclift {

class ProofChecker {
 public:
  // Within ProverCovers.
  ProofChecker(const Problem& problem, int lift);

  // Checks that child of the last node at depth - 1. The root is at depth 0. It fails unless each
  // code that the node stands for is in one of its children, or is the node's own solution.
  absl::Status Check(int depth, int child, const NodeHints& hints);

 private:
  using Set = std::vector<uint64_t>;

  struct Node {
    bool dead = false;  // Its own columns are no part of any code that it stands for.
    std::vector<Point> candidates;
    absl::flat_hash_map<Point, int> index;
    Set alive;
    std::vector<Set> fits;  // Empty while the candidates are too many: then any two may fit.
    std::vector<Point> children;
    std::vector<int> turn;  // For each candidate, its place among the branches.
  };

  bool HasShortCycle(size_t through) const;
  bool CanJoin(const Point& y, const Point* z, size_t first_new);
  absl::Status CheckFirstColumns(int depth, Node& node);
  void Inherit(int depth, Node& node);
  absl::Status UseSet(const std::vector<LiftedVariable>& set, Node& node);
  bool IsInTarget(const std::vector<LiftedVariable>& set) const;
  bool IsOtherWitness(const std::vector<LiftedVariable>& set) const;
  absl::Status CheckBranches(const NodeHints& hints, int need, Node& node) const;

  Problem problem_;
  int lift_;
  ColumnSymmetry symmetry_;
  std::vector<Point> chosen_;
  std::vector<Node> nodes_;
};

}  // namespace qclift
