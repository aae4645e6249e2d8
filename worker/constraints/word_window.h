// The codewords of a short code that have few ones in a window, which is some of its block columns.
//
// Elimination takes the bits outside the window first. Each bit that depends on earlier ones gives
// a generator that no other has a one at. Those outside the window are *spare*: they are zero
// within it. So a word with t ones in the window is a sum of at most t generators of the window,
// and of any spare ones. The last one of a word is always such a bit, and a cyclic shift moves it
// to the end of its block: only sums that start at the end of a block are needed.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "common/code/exponent_matrix.h"
#include "common/support/random.h"
#include "common/support/stop.h"

namespace qclift {

class WordWindow {
 public:
  static constexpr int kMaxBits = 1024;  // And as many checks.

  // The code is that of the listed columns, and the window is the last `width` of them.
  void Set(const ExponentMatrix& matrix, std::span<const int> columns, int width);

  // The window is an information set at random. It proves nothing, but each cyclic shift of a word
  // has its own chance to have few ones there.
  void SetAtRandom(const ExponentMatrix& matrix, std::span<const int> columns, Random& random);

  // What Find(ones) would try. It is infinite if there are too many spare generators.
  double Sums(int ones) const;

  // A word of at most that weight among the sums of exactly `ones` generators of the window, as
  // variables of the matrix. Nothing if there is none, or if it is stopped.
  std::vector<int> Find(int ones, int most_weight, const StopFlag& stop);

 private:
  static constexpr int kMostSpare = 10;

  // The ends of sums: each has 0, 1 or 2 generators of the window, and some spare ones.
  struct Tails {
    struct Parts {
      int16_t first;
      int16_t second;
      uint16_t spare;
    };
    std::vector<uint64_t> samples;
    std::vector<Parts> parts;
    std::vector<size_t> from;  // Where those start whose first generator is at least this one.
  };

  void ListBits(const ExponentMatrix& matrix, std::span<const int> columns);
  void TakeSamples(int bits);
  void Eliminate(const ExponentMatrix& matrix);
  const Tails& TailsOf(int length);
  bool Extend(int next, int left, uint64_t sample);
  bool IsLight(const Tails::Parts& tail);

  int lift_ = 0;
  int words_ = 0;
  int outside_ = 0;
  struct Bit {
    int column;
    int offset;
  };
  std::vector<Bit> bits_;             // In the order of elimination.
  std::vector<uint64_t> generators_;  // Those of the window from the last down, then the spare.
  int own_ = 0;
  int spare_ = 0;
  std::vector<int> leaders_;  // The generators whose bit ends a block.
  // Up to 64 bits of each generator from outside the window, which dismiss nearly all sums.
  std::vector<uint64_t> samples_;
  std::array<Tails, 3> tails_;

  // Of the present call.
  const Tails* tails_in_use_ = nullptr;
  const StopFlag* stop_ = nullptr;
  int most_weight_ = 0;
  int most_outside_ = 0;
  std::vector<int> sum_;
  std::vector<int> found_;

  std::vector<uint64_t> reduced_;  // Scratch space: by word, then by check, a rest and its bits.
};

// The first sample from `from` on that differs from `sum` in at most so many bits, or the end.
size_t NextNearSample(std::span<const uint64_t> samples, size_t from, uint64_t sum, int most);

}  // namespace qclift
