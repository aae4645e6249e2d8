// How much a set of bits is expected to hurt a decoder, judged by its size and its odd checks.
#pragma once

#include <vector>

#include "common/code/code.h"

namespace qclift {

// A set's rarity is the number of its bits that are sent, plus `odd_check` for each of its odd
// checks. But a check with a bit of degree 1 is only as sure as that bit, and so counts as the bit
// does. The harm of a set is exp(-falloff * rarity).
//
// The leaves that can hang on an odd check are the same for all shifts. They multiply the harm of a
// leafless set by a factor that `odd_check` takes in, so only leafless sets need to be counted.
struct Harm {
  double odd_check = 4;
  double falloff = 0.7;

  bool operator==(const Harm&) const = default;
};

// How far a walk looks: up to this rarity, by a count of odd checks of its own. A set of bits of
// degree 4 is reached only through sets with many odd checks, so there they must count for less.
struct Reach {
  double odd_check = 2;
  double rarity = 0;
};

// What a bit of each block column, and an odd check of each block row, adds to the rarity.
struct RarityCosts {
  RarityCosts(const Code& code, double odd_check);

  std::vector<float> of_bit;
  std::vector<float> of_check;
};

}  // namespace qclift
