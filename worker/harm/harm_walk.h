// The harmful leafless sets through one circulant, in a code whose shifts keep changing.
//
// It starts from the cycles through one edge of the circulant, and adds paths between odd checks,
// as Hashemi and Banihashemi's search does (2016), for as long as each stage is within the reach.
// So it misses a set all of whose cycles are rarer than the reach. In return it needs no girth, and
// its work goes with the sets that it finds: it meets sets of 20 bits in a millisecond, far
// beyond the exhaustive walks of the census, which check it on small ones.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "common/harm/harm.h"
#include "worker/harm/set_gain.h"

namespace qclift {

class HarmWalk {
 public:
  struct Found {
    std::span<const int> variables;
    double harm = 0;
    int even_edges = 0;  // To its even checks.
    int uses = 0;        // Those of them in the circulant. So many of the set's shifts are met.
  };
  // Returns whether to go on.
  using Taker = std::function<bool(const Found&)>;

  HarmWalk(const Code& code, const Harm& harm, const Reach& reach);

  // Circulants keep the places that they had in the code.
  const std::vector<Circulant>& circulants() const { return circulants_; }
  void SetShift(int circulant, int shift);

  bool IsOnFourCycle(int circulant) const;

  // Meets the sets in which the first bit of the circulant's block column has an even check in it.
  // Returns false if `take` ended it, or if it ran past so many steps.
  bool Run(int circulant, int64_t most_steps, const Taker& take);

  // Of the last run, of a few nanoseconds each.
  int64_t steps() const { return steps_; }

 private:
  static constexpr int kMostBits = 48;
  static constexpr int kOdd = 1;  // Members on a check.
  static constexpr int kEven = 2;

  struct Bit {
    int first = 0;  // In checks_.
    int degree = 0;
    float alone = 0;    // The rarity of the set of only this bit.
    float own = 0;      // Without its checks.
    float passing = 0;  // The least that it adds to a path through it.
    float least = 0;    // About the least that it can add to a set's.
  };

  struct Check {
    int first = 0;  // In bits_on_, where the least rare come first.
    int degree = 0;
    float rarity = 0;    // For the reach.
    float for_harm = 0;  // Infinite unless it has a bit of degree 1.
    float way_home = 0;  // What a path from it to the root adds, if that is below horizon_.
  };

  std::span<const int> ChecksOf(int bit) const {
    return std::span(checks_of_).subspan(bits_[bit].first, bits_[bit].degree);
  }
  std::span<const int> BitsOn(int check) const {
    return std::span(bits_on_).subspan(checks_[check].first, checks_[check].degree);
  }

  void MarkWayHome(int bit, int from, float way, int depth);
  bool FollowPath(int check, int from, float rarity, bool is_home);
  bool EndPath(int bit, float rarity, bool is_home);
  bool AddPaths(float rarity);
  bool IsNew();
  void Add(int bit);
  void Remove(int bit);

  const int lift_;
  const float reach_;
  const Harm harm_;
  const SetGain gain_;
  std::vector<Circulant> circulants_;
  std::vector<int> place_in_column_;  // For each circulant.
  std::vector<int> place_in_row_;
  std::vector<Bit> bits_;
  std::vector<Check> checks_;
  std::vector<int> checks_of_;
  std::vector<int> bits_on_;
  float best_closing_ = 0;  // The least that the last bit of a path adds.

  // Of one run.
  int circulant_ = 0;
  float horizon_ = 0;
  int64_t steps_ = 0;
  int64_t most_steps_ = 0;
  const Taker* take_ = nullptr;
  std::vector<uint8_t> members_on_;
  std::vector<int> set_;
  std::vector<int> near_home_;
  std::vector<uint64_t> seen_;  // Open addressing; 0 is free.
  size_t seen_count_ = 0;
};

}  // namespace qclift
