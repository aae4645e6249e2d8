#include "worker/constraints/word_window.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <ranges>

#include "common/support/bits.h"
#include "common/support/modular.h"

namespace qclift {

void WordWindow::Set(const ExponentMatrix& matrix, std::span<const int> columns, int width) {
  ListBits(matrix, columns);
  outside_ = (static_cast<int>(columns.size()) - width) * lift_;
  Eliminate(matrix);
  TakeSamples(outside_);
}

void WordWindow::SetAtRandom(const ExponentMatrix& matrix, std::span<const int> columns,
                             Random& random) {
  ListBits(matrix, columns);
  random.Shuffle(bits_);
  outside_ = 0;
  Eliminate(matrix);
  leaders_.resize(own_);
  std::iota(leaders_.begin(), leaders_.end(), 0);
  TakeSamples(static_cast<int>(bits_.size()) - own_);
}

void WordWindow::ListBits(const ExponentMatrix& matrix, std::span<const int> columns) {
  lift_ = matrix.lift;
  words_ = WordsFor(static_cast<int>(columns.size()) * lift_);
  bits_.clear();
  for (const int column : columns) {
    for (int offset = 0; offset < lift_; ++offset) bits_.push_back({column, offset});
  }
}

void WordWindow::TakeSamples(int bits) {
  const uint64_t mask = bits >= 64 ? ~uint64_t{0} : BitInWord(bits) - 1;
  samples_.clear();
  for (int g = 0; g < own_ + spare_; ++g) samples_.push_back(generators_[g * words_] & mask);
  for (Tails& tails : tails_) tails.from.clear();
}

// Each check is kept as a sum of earlier bits plus a rest, which has no check that is a pivot. The
// rest of a new bit is then the sum of those of its few checks.
void WordWindow::Eliminate(const ExponentMatrix& matrix) {
  const int checks = matrix.rows * lift_;
  const int layers = matrix.layers();
  const int head = WordsFor(checks);
  const int size = head + words_;
  reduced_.assign(static_cast<size_t>(checks) * (size + 1), 0);
  const auto plane = [&](int word) { return &reduced_[static_cast<size_t>(word) * checks]; };
  for (int check = 0; check < checks; ++check) plane(check / 64)[check] = BitInWord(check);
  std::array<uint64_t, 2 * WordsFor(kMaxBits)> row{};
  generators_.clear();
  leaders_.clear();
  own_ = spare_ = 0;
  for (int bit = 0; bit < std::ssize(bits_); ++bit) {
    const auto [column, offset] = bits_[bit];
    for (int word = 0; word < size; ++word) {
      row[word] = word == head + (bit / 64) ? BitInWord(bit) : 0;
    }
    for (int layer = 0; layer < layers; ++layer) {
      for (int i = 0; i < matrix.rows; ++i) {
        const int shift = matrix.at(i, column, layer);
        if (shift < 0) continue;
        const int check = (i * lift_) + SubMod(offset, shift, lift_);
        for (int word = 0; word < size; ++word) row[word] ^= plane(word)[check];
      }
    }
    int first = 0;
    while (first < head && row[first] == 0) ++first;
    if (first < head) {
      const int pivot = std::countr_zero(row[first]);
      uint64_t* const has_pivot = plane(size);
      std::transform(plane(first), plane(first) + checks, has_pivot,
                     [=](uint64_t rest) { return -((rest >> pivot) & 1); });
      for (int word = first; word < size; ++word) {
        if (row[word] == 0) continue;
        std::transform(plane(word), plane(word) + checks, has_pivot, plane(word),
                       [sum = row[word]](uint64_t own, uint64_t has) { return own ^ (sum & has); });
      }
      continue;
    }
    // Backwards, so that reversing them all puts the last generator first.
    for (int k = size - 1; k >= head; --k) generators_.push_back(row[k]);
    if (bit >= outside_ && offset == lift_ - 1) leaders_.push_back(own_);
    ++(bit < outside_ ? spare_ : own_);
  }
  std::ranges::reverse(generators_);
  for (int& leader : leaders_) leader = own_ - 1 - leader;
}

double WordWindow::Sums(int ones) const {
  if (spare_ > kMostSpare) return INFINITY;
  double sums = ones == 0 ? 1 : 0;
  for (const int leader : leaders_) {
    double ways = ones > 0 ? 1 : 0;
    for (int i = 1; i < ones; ++i) ways *= std::max(0, own_ - leader - i) / static_cast<double>(i);
    sums += ways;
  }
  return std::ldexp(sums, spare_);
}

const WordWindow::Tails& WordWindow::TailsOf(int length) {
  Tails& tails = tails_[length];
  if (!tails.from.empty()) return tails;
  tails.samples.clear();
  tails.parts.clear();
  const auto add = [&](int first, int second) {
    uint64_t sample = (first < 0 ? 0 : samples_[first]) ^ (second < 0 ? 0 : samples_[second]);
    // In the order of a Gray code.
    for (unsigned step = 0; step < 1U << spare_; ++step) {
      if (step > 0) sample ^= samples_[own_ + std::countr_zero(step)];
      tails.samples.push_back(sample);
      tails.parts.push_back({static_cast<int16_t>(first), static_cast<int16_t>(second),
                             static_cast<uint16_t>(step ^ (step >> 1))});
    }
  };
  for (int first = 0; first <= own_; ++first) {
    tails.from.push_back(tails.samples.size());
    if (length == 1 && first < own_) add(first, -1);
    for (int second = first + 1; length == 2 && second < own_; ++second) add(first, second);
  }
  if (length == 0) add(-1, -1);
  return tails;
}

std::vector<int> WordWindow::Find(int ones, int most_weight, const StopFlag& stop) {
  // Longer tails give the vector loop longer runs, while their table stays in the cache.
  constexpr int kMostPairs = 1 << 18;
  const bool pairs = ones >= 4 && (own_ * own_ / 2 << spare_) <= kMostPairs;
  const int tail = pairs ? 2 : (ones >= 2 ? 1 : 0);
  tails_in_use_ = &TailsOf(tail);
  stop_ = &stop;
  most_weight_ = most_weight;
  most_outside_ = most_weight - ones;
  found_.clear();
  sum_.clear();
  if (ones == 0) Extend(0, 0, 0);
  for (const int leader : leaders_ | std::views::reverse) {
    sum_.assign(1, leader);
    if (ones == 0 || Extend(leader + 1, ones - 1 - tail, samples_[leader])) break;
  }
  return found_;
}

// Adds `left` generators from `next` on, and then a tail. Returns whether the search is over.
bool WordWindow::Extend(int next, int left, uint64_t sample) {
  if (left == 0) {
    const Tails& tails = *tails_in_use_;
    for (size_t at = tails.from[next];; ++at) {
      at = NextNearSample(tails.samples, at, sample, most_outside_);
      if (at == tails.samples.size()) return stop_->raised();
      if (IsLight(tails.parts[at])) return true;
    }
  }
  for (int g = next; g + left <= own_; ++g) {
    sum_.push_back(g);
    if (Extend(g + 1, left - 1, sample ^ samples_[g])) return true;
    sum_.pop_back();
  }
  return false;
}

bool WordWindow::IsLight(const Tails::Parts& tail) {
  std::array<uint64_t, WordsFor(kMaxBits)> word{};
  const auto add = [&](int g) {
    for (int k = 0; k < words_ && g >= 0; ++k) word[k] ^= generators_[(g * words_) + k];
  };
  std::ranges::for_each(sum_, add);
  add(tail.first);
  add(tail.second);
  for (const int spare : BitsOf(tail.spare)) add(own_ + spare);
  int weight = 0;
  for (int k = 0; k < words_; ++k) weight += std::popcount(word[k]);
  if (weight == 0 || weight > most_weight_) return false;
  ForEachIn(word.data(), words_,
            [&](int bit) { found_.push_back((bits_[bit].column * lift_) + bits_[bit].offset); });
  return true;
}

}  // namespace qclift
