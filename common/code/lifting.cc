#include "common/code/lifting.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "common/support/modular.h"

namespace qclift {

Code Expanded(const Code& code) {
  Code plain{.block_rows = code.checks(), .block_columns = code.length()};
  for (const auto [row, column, shift] : code.circulants) {
    for (int k = 0; k < code.lift; ++k) {
      plain.circulants.push_back(
          {(row * code.lift) + k, (column * code.lift) + AddMod(k, shift, code.lift), 0});
    }
  }
  std::ranges::sort(plain.circulants);
  return plain;
}

std::optional<Code> AsQuasiCyclic(const Code& plain, int lift) {
  if (plain.block_rows % lift != 0 || plain.block_columns % lift != 0) return std::nullopt;
  const auto next = [&](int index) { return index - (index % lift) + ((index + 1) % lift); };
  Code code{lift, plain.block_rows / lift, plain.block_columns / lift};
  for (const Circulant& one : plain.circulants) {
    if (!std::ranges::binary_search(plain.circulants,
                                    Circulant{next(one.row), next(one.column), 0})) {
      return std::nullopt;
    }
    if (one.row % lift == 0) {
      code.circulants.push_back({one.row / lift, one.column / lift, one.column % lift});
    }
  }
  return code;
}

Code WithLargestLift(Code plain) {
  for (int lift = std::gcd(plain.block_rows, plain.block_columns); lift > 1; --lift) {
    if (std::optional<Code> code = AsQuasiCyclic(plain, lift)) return *std::move(code);
  }
  return plain;
}

}  // namespace qclift
