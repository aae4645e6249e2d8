// Arithmetic in Z_N.
#pragma once

#include <cstdint>
#include <numeric>
#include <vector>

namespace qclift {

// x mod n in [0, n), for any x.
constexpr int Mod(int64_t x, int n) {
  const auto rest = static_cast<int>(x % n);
  return rest < 0 ? rest + n : rest;
}

// (a + b) mod n and (a - b) mod n for a and b in [0, n), without a division.
constexpr int AddMod(int a, int b, int n) { return a + b >= n ? a + b - n : a + b; }
constexpr int SubMod(int a, int b, int n) { return a < b ? a - b + n : a - b; }

// The invertible elements, in increasing order.
inline std::vector<int> UnitsOf(int n) {
  std::vector<int> units;
  for (int u = 0; u < n; ++u) {
    if (std::gcd(u, n) == 1) units.push_back(u);
  }
  return units;
}

}  // namespace qclift
