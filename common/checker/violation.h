// What a checker shows against a code.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/checker/shortest_cycle.h"
#include "common/structure/structure.h"

namespace qclift {

struct TrappingSet {
  std::vector<int> variables;
  std::vector<int> odd_checks;
  Structure structure;
  bool is_absorbing = false;  // It was looked for as such, and may have leaves. Else it is a LETS.
};

// What is wrong with a code. At most one member is set.
struct Violation {
  std::optional<Cycle> cycle;
  std::optional<TrappingSet> set;
  std::optional<std::vector<int>> word;  // The ones of a light codeword.

  explicit operator bool() const { return cycle || set || word; }
  // Such as "a cycle of length 6".
  std::string Name() const;
  const std::vector<int>& variables() const;
  // With all its nodes.
  std::string Describe(int lift) const;
};

}  // namespace qclift
