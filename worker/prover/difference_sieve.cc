#include "worker/prover/difference_sieve.h"

#include <algorithm>

#include "common/support/modular.h"

namespace qclift {

DifferenceSieve::DifferenceSieve(int lift) : lift_(lift), bit_of_(2 * lift) {
  for (int sum = 0; sum < lift; ++sum) {
    const int bit = std::min(sum, lift - sum);
    (bit < 64 ? bit_of_[sum].low : bit_of_[sum].high) = BitInWord(bit);
    bit_of_[lift + sum] = bit_of_[sum];
  }
}

DifferenceSieve::Rises DifferenceSieve::RisesOf(const Column& x) const {
  return {SubMod(x[1], x[0], lift_), SubMod(x[2], x[1], lift_), SubMod(x[0], x[2], lift_)};
}

DifferenceSieve::Sums DifferenceSieve::Between(const Rises& x, const Rises& y) const {
  const Sums* const bit = &bit_of_[lift_];
  return bit[x[0] - y[0]] | bit[x[1] - y[1]] | bit[x[2] - y[2]];
}

void DifferenceSieve::SetPool(std::span<const Column> chosen, std::span<const Column> pool) {
  pooled_for_ = chosen.size();
  among_chosen_ = {};
  pool_.resize(pool.size());
  for (size_t id = 0; id < pool.size(); ++id) pool_[id] = {{}, RisesOf(pool[id])};
  for (size_t j = 0; j < chosen.size(); ++j) {
    const Rises rises = RisesOf(chosen[j]);
    for (Candidate& y : pool_) y.sums = y.sums | Between(rises, y.rises);
    for (const Column& x : chosen.first(j)) {
      among_chosen_ = among_chosen_ | Between(rises, RisesOf(x));
    }
  }
}

void DifferenceSieve::Restrict(std::span<const Column> chosen, const CandidateGraph& parent,
                               const uint64_t* vertices, CandidateGraph& child) {
  child.Reset(CountOf(vertices, parent.words));
  std::fill_n(child.rows.begin(), child.size * child.words, 0);
  candidates_.resize(child.size);
  if (std::ssize(fans_) <= child.size * parent.words) fans_.resize((child.size * parent.words) + 1);

  // Most words of a row hold no edge, so those that do are gathered without a branch.
  std::array<uint64_t, CandidateGraph::kMaxWords> earlier;  // NOLINT(*-member-init): word by word.
  Fan* end = fans_.data();
  for (int last = 0, y = 0; last < parent.words; ++last) {
    earlier[last] = 0;
    for (const int bit : BitsOf(vertices[last])) {
      const int vertex = (64 * last) + bit;
      const uint64_t* const row = parent.Row(vertex);
      for (int word = 0; word <= last; ++word) {
        *end = {row[word] & earlier[word], 64 * word, y};
        end += end->ends != 0 ? 1 : 0;
      }
      earlier[last] |= BitInWord(bit);
      place_in_child_[vertex] = static_cast<uint16_t>(y);
      child.ids[y] = parent.ids[vertex];
      candidates_[y++] = pool_[parent.ids[vertex]];
    }
  }

  Sums taken = among_chosen_;
  for (size_t j = pooled_for_; j < chosen.size(); ++j) {
    const Rises rises = RisesOf(chosen[j]);
    for (Candidate& y : candidates_) y.sums = y.sums | Between(rises, y.rises);
    for (const Column& x : chosen.first(j)) taken = taken | Between(rises, RisesOf(x));
  }

  uint64_t* const rows = child.rows.data();
  const int words = child.words;
  for (const auto& [ends, first, y] : std::span(fans_.data(), end)) {
    for (const int bit : BitsOf(ends)) {
      const int z = place_in_child_[first + bit];
      const Candidate &a = candidates_[y], &b = candidates_[z];
      const uint64_t fits = static_cast<uint64_t>(
          (a.sums.Common(b.sums) | Between(a.rises, b.rises).Common(a.sums | b.sums | taken)) == 0);
      rows[(y * words) + (z >> 6)] |= fits << (z & 63);
      rows[(z * words) + (y >> 6)] |= fits << (y & 63);
    }
  }
}

}  // namespace qclift
