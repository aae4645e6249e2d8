// An information set of a code, which wanders by one column at a time (Canteaut and Chabaud, 1998).
//
// Each column of the set is a sum of the other columns of H, and so gives a codeword; so does each
// pair. A light codeword shows when at most two of its bits lie in the set. One try swaps one
// column into the set, and looks at all single columns, and at the pairs that agree on a few rows.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "common/code/tanner_graph.h"
#include "common/support/bit_matrix.h"
#include "common/support/crew.h"
#include "common/support/random.h"

namespace qclift {

class Tableau {
 public:
  // Nothing if it is stopped. The graph is within kMaxDistanceLength.
  static std::optional<Tableau> Of(const TannerGraph& graph, const StopFlag& stop);

  int dimension() const { return static_cast<int>(inside_.size()); }

  // The ones of a codeword. Those of all slots below the dimension are a basis of the code.
  std::vector<int> WordOf(int slot) const;

  // The lightest word that so many tries see, in order. The dimension is not 0. Unless the crew is
  // stopped, the answer does not depend on its threads.
  std::vector<int> Search(int64_t tries, uint64_t seed, Crew& crew) const;
  // The pieces of that search: each is a chain of tries from the same start.
  static int64_t ChainsOf(int64_t tries, int dimension);
  // In operations on machine words, roughly.
  static int64_t WorkOfOneTry(const TannerGraph& graph, int dimension);

 private:
  static constexpr int kNoColumn = -1;

  explicit Tableau(const TannerGraph& graph);

  void Try(Random& random, std::vector<int>& best);
  void Swap(int slot, int row);
  // `second` may be -1.
  void Consider(int first, int second, std::vector<int>& best) const;

  BitMatrix sums_;            // The column in each slot, as a sum of the columns outside the set.
  std::vector<int> inside_;   // The column in each slot.
  std::vector<int> outside_;  // The column that each row stands for.
  std::vector<int> last_with_key_;
};

}  // namespace qclift
