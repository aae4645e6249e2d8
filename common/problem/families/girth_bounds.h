// What the shape of a base says about girth. docs/proofs.md has the proofs.
#pragma once

#include "common/problem/family.h"

namespace qclift {

// Raises `best` by what holds for a fully connected base, or part of a base, of this size.
void ApplyGirthBounds(const Problem& problem, int rows, int columns, Theorem& best);
// The same for the fully connected parts of a protograph, with one edge of each block.
void ApplyBoundsOfParts(const Problem& problem, Theorem& best);
// And by counting paths of two edges, which holds for lifts of any base by any permutations.
void ApplyMultiEdgeBounds(const Problem& problem, Theorem& best);

// Fails, and says why, if multi-edge blocks put a shorter cycle into every lift of the base.
absl::Status CheckEdgeCountsAllow(const Base& base, int girth);

}  // namespace qclift
