#include "common/code/components.h"

#include <numeric>
#include <utility>
#include <vector>

#include "common/support/modular.h"

namespace qclift {

// A component of the base lifts to as many as the greatest common divisor of N and of what its
// cycles add to a node's place in its block.
int ComponentsOf(const Code& code) {
  // For each block column and then each block row: its neighbours, and what the step there adds.
  std::vector<std::vector<std::pair<int, int>>> steps(code.block_columns + code.block_rows);
  for (const Circulant& circulant : code.circulants) {
    const int row = code.block_columns + circulant.row;
    steps[row].emplace_back(circulant.column, circulant.shift);
    steps[circulant.column].emplace_back(row, SubMod(0, circulant.shift, code.lift));
  }
  constexpr int kUnreached = -1;
  std::vector<int> places(steps.size(), kUnreached);  // At which the walk first came to each block.
  int components = 0;
  for (int start = 0; start < code.block_columns; ++start) {
    if (places[start] != kUnreached) continue;
    int copies = code.lift;
    places[start] = 0;
    for (std::vector<int> pending = {start}; !pending.empty();) {
      const int block = pending.back();
      pending.pop_back();
      for (const auto& [next, added] : steps[block]) {
        const int place = AddMod(places[block], added, code.lift);
        if (places[next] == kUnreached) {
          places[next] = place;
          pending.push_back(next);
        }
        copies = std::gcd(copies, place - places[next]);
      }
    }
    components += copies;
  }
  return components;
}

}  // namespace qclift
