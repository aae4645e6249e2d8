// The lightest codewords of a code of small dimension, sparse or not, by the method of Brouwer and
// Zimmermann with the cyclic shift.
//
// A window is a set of block columns, and the windows are disjoint. Each has an information set
// that lies within it but for a few bits, its deficit. Once every sum of up to r rows of that
// systematic generator has been seen, an unseen word has at least r + 1 - deficit ones in the
// window. These bounds add up. A shift keeps a word's weight in each window, so it is enough to see
// the sums whose first row starts a block.
#pragma once

#include <cstdint>
#include <functional>
#include <set>
#include <vector>

#include "common/analysis/distance/tableau.h"
#include "common/analysis/distance/word_count.h"
#include "common/code/shift_orbit.h"
#include "common/support/bit_matrix.h"
#include "common/support/crew.h"

namespace qclift {

class WindowSearch {
 public:
  static constexpr int kMaxDimension = 256;

  // The dimension is from 1 to kMaxDimension.
  WindowSearch(const Tableau& code, int length, int lift, const StopFlag& stop);

  // The work that Words(weight) has yet to do, in about nanoseconds.
  double StepsFor(int weight) const;

  // The sums of so many rows of one window.
  struct Round {
    int window = 0;
    int rows = 0;
    int most_weight = 0;  // Heavier words are of no interest.
  };
  struct Sums {
    std::set<ShiftOrbit> lightest;  // All of one weight.
    bool complete = false;          // The round was not stopped.

    void Offer(ShiftOrbit orbit);
  };
  bool Has(Round round) const;
  Sums Sum(Round round, Crew& crew) const;

  // The words of that weight, given that none is lighter. It builds on earlier calls, and leaves
  // each round to `sum`.
  WordCount Words(int weight, const std::function<Sums(Round)>& sum);

  // The lightest word seen so far, or nothing.
  std::vector<int> Lightest() const;

 private:
  struct Window {
    BitMatrix rows;
    std::vector<int> leaders;  // The rows whose own bit starts a block.
    // Up to 64 bits of each row from outside the information set, to dismiss most sums by.
    std::vector<uint64_t> samples;
    int deficit = 0;
  };
  class SumWalk;

  // Takes blocks out of `unused`. Adds nothing if they would give too little.
  bool AddWindow(BitMatrix rows, std::vector<int>& unused);
  double StepsOfRound(const Window& window, int rows) const;
  // How many rows to add up in each window, so that no word of that weight stays unseen.
  std::vector<int> Plan(int weight) const;

  int length_;
  int lift_;
  int dimension_;
  std::vector<Window> windows_;
  std::vector<int> done_;  // For each window, the most rows whose sums have all been seen.
  Sums seen_;
};

}  // namespace qclift
