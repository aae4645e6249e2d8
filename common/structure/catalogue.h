// The LETS structures of a target, for codes with one variable degree.
//
// Follows Karimi and Banihashemi, "Construction of QC LDPC codes with low error floor by efficient
// systematic search and elimination of trapping sets" (arXiv 1902.07332), sections III and IV-A.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "common/structure/small_graph.h"
#include "common/structure/target.h"
#include "common/support/status.h"

namespace qclift {

struct CatalogueEntry {
  SmallGraph graph;
  std::string id;
  SetClass set_class;
  // The checks of one variable lie in different block rows, so the block rows colour the edges. A
  // structure that has no such colouring cannot occur in a lift of a fully connected base.
  bool quasi_cyclic = false;
  // No part of it is in the target. A QC code without the least structures has none of the others.
  bool least = false;
};

struct Catalogue {
  int degree = 0;
  int girth = 0;
  Target target;
  std::vector<CatalogueEntry> entries;  // By class, then by ID.

  std::vector<const CatalogueEntry*> LeastTargets() const;
};

// Every structure of the target that a code of this degree and girth (at least 6) can have. Fails
// quickly past the limits. Thread-safe; recent catalogues are remembered.
absl::StatusOr<std::shared_ptr<const Catalogue>> CatalogueOf(int degree, int girth,
                                                             const Target& target);

// Whether `set`, which is connected and leafless, induces a member of the target.
bool InducesTarget(const SmallGraph& graph, NodeSet set, int degree, const Target& target);

// A proper part of the graph that is a member of the target, or 0 if there is none.
NodeSet TargetWithin(const SmallGraph& graph, int degree, const Target& target);

}  // namespace qclift
