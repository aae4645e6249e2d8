// What the two exact searches for codewords have in common.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace qclift {

enum class WantedWords : char { kAnyWord, kEveryWord };

// The codewords of one weight.
struct WordCount {
  int64_t words = 0;       // At least 1 if there is any, also when only one was wanted.
  std::vector<int> first;  // The least of those seen, as an ordered list of ones.
  bool complete = false;   // The search was not stopped.
};

// Keeps the lighter of two words, or the earlier if they weigh the same. An empty one is no word.
inline void KeepLighter(std::vector<int> word, std::vector<int>& best) {
  if (best.empty() || (!word.empty() && word.size() < best.size())) best = std::move(word);
}

}  // namespace qclift
