// What the two exact searches for codewords have in common.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "common/support/modular.h"

namespace qclift {

enum class WantedWords : char { kAnyWord, kEveryWord };

// The codewords of one weight.
struct WordCount {
  int64_t words = 0;       // At least 1 if there is any, also when only one was wanted.
  std::vector<int> first;  // The least of those seen, as an ordered list of ones.
  bool complete = false;   // The search was not stopped.
};

// The cyclic shifts of a word of a QC code.
struct WordOrbit {
  std::vector<int> least;
  int size = 0;

  auto operator<=>(const WordOrbit&) const = default;
};

inline WordOrbit OrbitOfWord(std::span<const int> ones, int lift) {
  // The least shift has a one at the start of the word's first block.
  const int block = std::ranges::min(ones) / lift;
  WordOrbit orbit;
  int ties = 0;
  std::vector<int> shifted(ones.size());
  for (const int anchor : ones) {
    if (anchor / lift != block) continue;
    std::ranges::transform(ones, shifted.begin(), [&](int v) {
      return v - (v % lift) + SubMod(v % lift, anchor % lift, lift);
    });
    std::ranges::sort(shifted);
    if (ties == 0 || shifted < orbit.least) {
      orbit.least = shifted;
      ties = 0;
    }
    if (shifted == orbit.least) orbit.size = lift / ++ties;
  }
  return orbit;
}

}  // namespace qclift
