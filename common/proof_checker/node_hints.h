// What a search tells the proof checker about one node.
#pragma once

#include <vector>

#include "common/proof_checker/column_symmetry.h"

namespace qclift {

// A variable of the lifted graph: its column, and the offset of its check in the first row.
struct LiftedVariable {
  Point column;
  int offset = 0;
};

struct NodeHints {
  struct Branch {
    Point column;
    bool is_child = true;  // If not, the search says that no code is left with this column.
  };

  std::vector<std::vector<LiftedVariable>> sets;  // The sets and words that it pruned by.
  std::vector<Branch> branches;
  bool is_solution = false;
};

}  // namespace qclift
