// Finds what a certificate must show of a set of columns: a forbidden set or a light codeword, as
// bits of the lifted graph.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "worker/columns/layered_search.h"
#include "worker/constraints/witness_finder.h"
#include "worker/proofs/claim.h"
#include "worker/prover/column_space.h"

namespace qclift {

// Bit j * N + t is column t of the jth chosen column. A candidate comes after those.
using WitnessBits = std::vector<int>;

class WitnessSearch {
 public:
  struct Struck {
    int point;
    WitnessBits bits;
  };

  // The plan is the problem's. All but the lift outlive this object.
  WitnessSearch(const Problem& problem, const Plan& plan, const ColumnSpace& space, int lift,
                const StopFlag& stop);

  // Whether anything but short cycles is forbidden.
  bool has_work() const { return test_ || others_; }

  // Sets column `index`, and forgets those after it. The columns must have the girth.
  void SetLast(int index, const Column& column);

  // Empty if the chosen columns hold nothing forbidden, or if it is stopped.
  WitnessBits Find();

  // The same, but on the way it lists some candidates that would complete a forbidden set. It may
  // give up, with an empty answer, once fewer than `needed` are left.
  WitnessBits Sift(std::span<const int> candidates, int needed, std::vector<Struck>& struck);

 private:
  WitnessBits BitsOfHint(const std::vector<LiftedVariable>& set) const;
  WitnessBits FindOthers() const;

  const Problem& problem_;
  const ColumnSpace& space_;
  const int lift_;
  const std::unique_ptr<LayeredTest> test_;      // Null if no set is forbidden.
  const std::unique_ptr<WitnessFinder> others_;  // Null if nothing else is.
  NodeHints hints_;
  std::vector<Column> chosen_;

  // For the sieve.
  std::vector<Column> candidates_;
  std::vector<uint16_t> ids_;
  std::vector<uint64_t> holders_;
  std::vector<uint64_t> alive_;
};

}  // namespace qclift
