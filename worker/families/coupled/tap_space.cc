// Taps are doubly orthogonal in the wide sense just if all sums of h = 4 of them are distinct, and
// in the simplified sense if those of h = 3 are. So a set A admits x unless kx is a sum of h taps
// less h - k others, for some k from 1 to h.
//
// The tables hold those sums for A without its newest tap t. What t adds is a multiple of t, so a
// candidate takes a few look-ups, and the many sets that admit nothing never get tables.

#include <algorithm>
#include <array>
#include <cstdint>
#include <iterator>
#include <vector>

#include "common/support/bits.h"
#include "worker/families/coupled/delay_space.h"

namespace qclift {
namespace {

constexpr int kMostTerms = 4;

// For each p <= h and q < h: the sums of p taps less q others, plus q times the span, as a bitset.
class SumTables {
 public:
  bool Has(int p, int q, int sum) const {
    const int bit = sum + (q * span_);
    return bit >= 0 && bit <= (p + q) * span_ && HasBit(sets_[p][q].data(), bit);
  }

  // For the tap 0 alone.
  void Reset(int terms, int span) {
    terms_ = terms;
    span_ = span;
    for (int p = 0; p <= terms; ++p) {
      for (int q = 0; q < terms; ++q) {
        sets_[p][q].assign(WordsFor(((p + q) * span) + 1) + 1, 0);
        SetBit(sets_[p][q].data(), q * span);
      }
    }
  }

  // Returns the words that it went through.
  int64_t Add(int tap) {
    int64_t words = 0;
    for (int p = 0; p <= terms_; ++p) {
      for (int q = 0; q < terms_; ++q) {
        if (p > 0) AddShifted(sets_[p - 1][q], tap, sets_[p][q]);
        if (q > 0) AddShifted(sets_[p][q - 1], span_ - tap, sets_[p][q]);
        words += std::ssize(sets_[p][q]);
      }
    }
    return words;
  }

 private:
  // Each set ends in a spare word, which stays empty.
  static void AddShifted(const std::vector<uint64_t>& from, int shift, std::vector<uint64_t>& to) {
    const uint64_t* const source = from.data();
    uint64_t* const target = &to[shift / 64];
    const int bits = shift % 64;
    const size_t words = std::min(from.size(), to.size() - (shift / 64));
    target[0] |= source[0] << bits;
    for (size_t k = 1; k < words; ++k) {
      target[k] |= source[k] << bits | source[k - 1] >> 1 >> (63 - bits);
    }
  }

  int terms_ = 0;
  int span_ = 0;
  std::array<std::array<std::vector<uint64_t>, kMostTerms>, kMostTerms + 1> sets_;
};

class TapSpace final : public DelaySpace {
 public:
  TapSpace(const Problem& problem, int memory, Budget& budget)
      : DelaySpace(2, problem.base.layers(), memory),
        base_(problem.base),
        terms_(problem.coupling == Coupling::kSimplified ? 3 : 4),
        budget_(budget),
        tables_(columns()) {}

  ExponentMatrix Matrix() const override {
    Columns taps = chosen();
    std::ranges::sort(taps);
    ExponentMatrix matrix{diameter(), base_.rows, base_.columns, base_.entries};
    for (int k = 0; k < columns(); ++k) matrix.at(0, 0, k) = taps[k][1];
    return matrix;
  }

 private:
  void Sift(std::span<const Column> before, Columns& after) override {
    const int others = static_cast<int>(chosen().size()) - 1;
    if (others == 0) {
      tables_[1].Reset(terms_, diameter());
      std::ranges::copy_if(before, std::back_inserter(after),
                           [](const Column& x) { return x[1] != 0; });
      ready_ = 1;
      return;
    }
    if (ready_ < others) {
      tables_[others] = tables_[others - 1];
      budget_.Spend(tables_[others].Add(chosen()[others - 1][1]) / 4);
    }
    ready_ = others;
    budget_.Spend(5 + (2 * std::ssize(before)));
    for (const Column& column : before) {
      if (Admits(tables_[others], chosen().back()[1], column[1])) after.push_back(column);
    }
  }

  bool Admits(const SumTables& sums, int newest, int tap) const {
    for (int k = 1; k <= terms_; ++k) {
      for (int j = 1; j <= terms_; ++j) {
        if (sums.Has(terms_ - j, terms_ - k, (k * tap) - (j * newest))) return false;
        if (k + j <= terms_ && sums.Has(terms_, terms_ - k - j, (k * tap) + (j * newest))) {
          return false;
        }
      }
    }
    return true;
  }

  const Base base_;
  const int terms_;
  Budget& budget_;
  std::vector<SumTables> tables_;  // For the first so many taps.
  int ready_ = 0;                  // The last of them that is up to date.
};

}  // namespace

std::unique_ptr<DelaySpace> MakeTapSpace(const Problem& problem, int memory, Budget& budget) {
  return std::make_unique<TapSpace>(problem, memory, budget);
}

}  // namespace qclift
