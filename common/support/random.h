// Hashing and random numbers whose values are the same on every platform and in every release.
// Digests and seeded searches rely on that, which rules out std's distributions and absl::Hash.
#pragma once

#include <cstdint>
#include <iterator>
#include <utility>

namespace qclift {

// The output function of SplitMix64 (Steele, Lea and Flood, 2014).
constexpr uint64_t Mix(uint64_t x) {
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
  return x ^ (x >> 31);
}

inline constexpr uint64_t kGoldenGamma = 0x9e3779b97f4a7c15;

// Folds `value` into `hash`. The order of the values matters.
constexpr uint64_t Mix(uint64_t hash, uint64_t value) {
  return Mix(hash + (kGoldenGamma * (value + 1)));
}

class Random {
 public:
  explicit Random(uint64_t seed) : state_(Mix(seed, 0)) {}

  uint64_t Bits() { return Mix(state_ += kGoldenGamma); }

  // In [0, bound), with a bias below bound / 2^32.
  int Below(int bound) {
    return static_cast<int>(((Bits() >> 32) * static_cast<uint64_t>(bound)) >> 32);
  }

  // In [0, 1).
  double Fraction() { return static_cast<double>(Bits() >> 11) * 0x1p-53; }

  template <class Range>
  void Shuffle(Range& range) {
    for (int i = static_cast<int>(std::size(range)); i > 1; --i) {
      std::swap(range[i - 1], range[Below(i)]);
    }
  }

 private:
  uint64_t state_;
};

}  // namespace qclift
