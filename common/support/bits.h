// Sets held as the bits of machine words.
#pragma once

#include <bit>
#include <concepts>
#include <cstdint>

namespace qclift {

// `for (int i : BitsOf(word))` visits the positions of the set bits, lowest first.
template <std::unsigned_integral Word>
class BitsOf {
 public:
  explicit constexpr BitsOf(Word word) : word_(word) {}

  constexpr BitsOf begin() const { return *this; }
  constexpr BitsOf end() const { return BitsOf(0); }
  constexpr int operator*() const { return std::countr_zero(word_); }
  constexpr BitsOf& operator++() {
    word_ &= word_ - 1;
    return *this;
  }
  constexpr bool operator==(const BitsOf&) const = default;

 private:
  Word word_;
};

// Sets longer than a word are arrays of 64-bit words.
constexpr int WordsFor(int bits) { return (bits + 63) / 64; }
constexpr uint64_t BitInWord(int i) { return uint64_t{1} << (i & 63); }
constexpr bool HasBit(const uint64_t* set, int i) { return (set[i >> 6] & BitInWord(i)) != 0; }
constexpr void SetBit(uint64_t* set, int i) { set[i >> 6] |= BitInWord(i); }
constexpr void ClearBit(uint64_t* set, int i) { set[i >> 6] &= ~BitInWord(i); }

template <class Visit>
void ForEachIn(const uint64_t* set, int words, Visit visit) {
  for (int word = 0; word < words; ++word) {
    for (const int bit : BitsOf(set[word])) visit((64 * word) + bit);
  }
}

}  // namespace qclift
