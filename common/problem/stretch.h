// What the prover's workers and the coordinator must agree on.
#pragma once

#include <cstdint>
#include <vector>

#include "common/problem/problem.h"

namespace qclift {

// The version of the prover's enumeration order. Raise it with any change that alters a search
// tree.
inline constexpr int kEngineVersion = 2;
// The same for a change that alters only the trees of QC codes on a fully connected base.
inline constexpr int kColumnTreeVersion = 1;
// What MeasureEngineSignature gives for those versions.
inline constexpr uint64_t kEngineSignature = 8599475322489857949U;

// Names a node of a search tree by the child taken at each depth. Comparing paths as lists gives
// the order in which a depth-first walk meets the nodes.
using Path = std::vector<int>;

// The nodes from one path up to, but not including, another. The default is the whole tree.
//
// Stretches are the prover's units of work. They can be cut at any node and joined again, and
// whether some of them cover a tree can be seen without knowing anything about the tree.
struct Stretch {
  Path from;
  Path to;  // Empty for "to the end".

  bool EndsAfter(const Path& path) const { return to.empty() || path < to; }
  bool operator==(const Stretch&) const = default;
};

// What a walk met. The tallies of neighbouring stretches add up to that of their union.
struct Tally {
  uint64_t nodes = 0;
  uint64_t digest = 0;  // The sum of a hash of each node.
  uint64_t solutions = 0;

  Tally& operator+=(const Tally& other) {
    nodes += other.nodes;
    digest += other.digest;
    solutions += other.solutions;
    return *this;
  }
  bool operator==(const Tally&) const = default;
};

// Refuses an N at which the prover's tables would be past their limit.
absl::Status ProverCovers(const Problem& problem, int lift);

// The largest N at which any method can look for LETSs in lifts of this base.
int MostLiftWithSets(const Base& base);

}  // namespace qclift
