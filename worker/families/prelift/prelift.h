// The first step of a two-step lift: a permutation of K copies for each edge of the base.
#pragma once

#include <span>
#include <vector>

#include "common/problem/problem.h"
#include "common/proof_checker/shift_cover.h"

namespace qclift {

struct BaseEdges {
  std::vector<PreliftedEdge> edges;  // With no images yet.
  int forest = 0;                    // So many, from the first on, are a spanning forest.
};
BaseEdges EdgesOf(const Base& base);

// The problem of the second step, once each edge has all its images.
Problem SecondStep(const Problem& problem, std::span<const PreliftedEdge> edges);

}  // namespace qclift
