// Progressive edge removal (Baque, thesis, 2008, section 5.2): take away an edge that lies on the
// most shortest cycles, count again, and go on until the girth is reached. The result is another
// code. An edge on a cycle is never a node's last.
#pragma once

#include <cstdint>
#include <vector>

#include "common/code/code.h"
#include "common/support/crew.h"
#include "common/support/status.h"

namespace qclift {

inline constexpr int kMaxPrunedEdges = 1 << 22;

struct RemovedEdge {
  int check = 0;
  int variable = 0;
};

struct Pruned {
  Code code;  // It is not quasi-cyclic, unless no edge was removed.
  std::vector<RemovedEdge> removed;
};

// Ties go to the variable of highest degree, and then by chance. Of several tries, it keeps the one
// that removes the fewest edges, whatever the threads. Fails with Cancelled if the crew is stopped.
absl::StatusOr<Pruned> Prune(const Code& code, int girth, uint64_t seed, Crew& crew);

}  // namespace qclift
