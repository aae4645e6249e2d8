// Follows the search for a fully connected coupled code, or for taps, node by node, and shows that
// no solution lies outside a node's children. It shares no code with the search.
//
// A column is a point of Z^m with a 0 on top, and a tap x is the column (0, x). The first column is
// zero, and the second is as far from it as any two are apart. docs/proofs.md has the arguments.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "common/problem/problem.h"
#include "common/support/limits.h"

namespace qclift {

using Delays = std::array<int16_t, kMaxRows>;

// What the search says of a node: each solution below it takes its other columns from `candidates`,
// and the earliest of them is a child.
struct DelayNode {
  std::vector<Delays> candidates;
  std::vector<int> children;  // Places among the candidates, in order.
  bool is_solution = false;
};

class DelayChecker {
 public:
  DelayChecker(Problem problem, int memory);

  // Nodes come as in SearchTree::Enter. Fails with DataLoss.
  absl::Status Check(int depth, int child, const DelayNode& node);

 private:
  absl::Status CheckRoot(const DelayNode& node);
  absl::Status CheckCandidates(std::span<const Delays> open, const DelayNode& node);
  absl::Status CheckChildren(const DelayNode& node) const;

  // Whether no solution has the chosen columns, of which all but the last have passed.
  bool LastFails() const;
  bool FitsMemory(ExponentMatrix& matrix) const;
  bool ClosesCycle(int start, int row, size_t column, int sum, int passes) const;

  const Problem problem_;
  const int memory_;
  const bool has_taps_;
  const bool has_sets_;
  const int rows_;
  const int columns_;
  std::vector<Delays> chosen_;
  std::vector<DelayNode> nodes_;  // By depth.
};

}  // namespace qclift
