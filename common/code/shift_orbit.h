// The cyclic shifts of a set of variables of a QC code, numbered as in TannerGraph.
#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "common/support/modular.h"

namespace qclift {

// In increasing order. `by` is from 0 to lift - 1.
inline std::vector<int> ShiftOf(std::span<const int> variables, int by, int lift) {
  std::vector<int> shifted(variables.begin(), variables.end());
  for (int& v : shifted) v += AddMod(v % lift, by, lift) - (v % lift);
  std::ranges::sort(shifted);
  return shifted;
}

struct ShiftOrbit {
  std::vector<int> least;
  int size = 0;  // The number of distinct shifts.

  auto operator<=>(const ShiftOrbit&) const = default;
};

inline ShiftOrbit ShiftOrbitOf(std::span<const int> variables, int lift) {
  // The least shift has a variable at the start of the set's first block.
  const int block = std::ranges::min(variables) / lift;
  ShiftOrbit orbit;
  int ties = 0;
  for (const int anchor : variables) {
    if (anchor / lift != block) continue;
    std::vector<int> shifted = ShiftOf(variables, SubMod(0, anchor % lift, lift), lift);
    if (ties == 0 || shifted < orbit.least) {
      orbit.least = std::move(shifted);
      ties = 1;
    } else if (shifted == orbit.least) {
      ++ties;
    }
  }
  orbit.size = lift / ties;
  return orbit;
}

}  // namespace qclift
