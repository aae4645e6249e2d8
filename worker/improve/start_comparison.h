// What a weighted search has made of the matrix that it started from. It counts only the classes
// that it is given, so it may have traded them for worse ones.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "common/code/code.h"
#include "common/problem/objective.h"
#include "common/support/crew.h"

namespace qclift {

struct StartComparison {
  struct Side {
    std::optional<int> girth;
    std::optional<int> distance_at_most;
    std::map<SetClass, int64_t> sets;  // Every LETS within the range.
  };
  SetClass range;              // As far as there was time to count; (0,0) if there was none.
  std::optional<Side> before;  // Unless the search started from nothing.
  Side after;
  std::vector<std::string> warnings;
};

// Both codes have one base and N. The range widens for about so many seconds, or until the crew is
// stopped.
StartComparison CompareWithStart(const std::optional<Code>& before, const Code& after,
                                 const Objective& objective, double seconds, const Crew& crew);

}  // namespace qclift
