#include "common/analysis/distance/tableau.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include "common/support/bits.h"

namespace qclift {

Tableau::Tableau(const TannerGraph& graph)
    : sums_(graph.variables(), graph.checks()),
      inside_(graph.variables()),
      outside_(graph.checks(), kNoColumn) {
  std::iota(inside_.begin(), inside_.end(), 0);
  for (const int column : inside_) {
    for (const int row : graph.ChecksOf(column)) SetBit(sums_[column], row);
  }
}

std::optional<Tableau> Tableau::Of(const TannerGraph& graph, const StopFlag& stop) {
  Tableau made(graph);
  // At first the rows stand for unit vectors. Each that can is traded for a column, which leaves.
  for (int slot = graph.variables() - 1; slot >= 0; --slot) {
    if (stop.raised()) return std::nullopt;
    int row = -1;
    ForEachIn(made.sums_[slot], made.sums_.words(),
              [&](int r) { row = made.outside_[r] == kNoColumn ? r : row; });
    if (row < 0) continue;
    made.Swap(slot, row);
    made.sums_.RemoveRow(slot);
    made.inside_[slot] = made.inside_.back();
    made.inside_.pop_back();
  }
  return made;
}

std::vector<int> Tableau::WordOf(int slot) const {
  std::vector<int> word;
  Consider(slot, -1, word);
  return word;
}

std::vector<int> Tableau::Search(int64_t tries, uint64_t seed, Crew& crew) const {
  const int64_t chains = ChainsOf(tries, dimension());
  std::vector<std::vector<int>> found(chains);
  crew.Run(chains, [&](int /*thread*/) {
    for (int64_t chain = 0; !crew.stop().raised() && (chain = crew.Take()) < chains;) {
      Tableau tableau = *this;
      Random random(Mix(seed, chain));
      for (int64_t done = chain; done < tries && !crew.stop().raised(); done += chains) {
        tableau.Try(random, found[chain]);
      }
    }
  });
  std::erase(found, std::vector<int>());
  std::vector<int> lightest =
      found.empty() ? WordOf(0) : std::ranges::min(found, {}, &std::vector<int>::size);
  std::ranges::sort(lightest);
  return lightest;
}

int64_t Tableau::ChainsOf(int64_t tries, int dimension) {
  // A chain must be long to leave its start behind.
  return std::clamp<int64_t>(tries / 20 / dimension, 1, 256);
}

int64_t Tableau::WorkOfOneTry(const TannerGraph& graph, int dimension) {
  constexpr int64_t kWorkForEachColumn = 40;
  return dimension * (WordsFor(graph.checks()) + kWorkForEachColumn);
}

void Tableau::Try(Random& random, std::vector<int>& best) {
  // Pairs are worth a look only if they agree on these rows.
  std::vector<int> window(std::bit_width(inside_.size()));
  for (int& row : window) row = random.Below(static_cast<int>(outside_.size()));
  last_with_key_.assign(size_t{1} << window.size(), -1);
  for (int slot = 0; slot < dimension(); ++slot) {
    size_t key = 0;
    for (const int row : window) key = (2 * key) + (HasBit(sums_[slot], row) ? 1 : 0);
    Consider(slot, -1, best);
    if (last_with_key_[key] >= 0) Consider(slot, last_with_key_[key], best);
    last_with_key_[key] = slot;
  }
  const int slot = random.Below(dimension());
  std::vector<int> rows;
  ForEachIn(sums_[slot], sums_.words(), [&](int row) { rows.push_back(row); });
  if (!rows.empty()) Swap(slot, rows[random.Below(static_cast<int>(rows.size()))]);
}

void Tableau::Swap(int slot, int row) {
  std::swap(inside_[slot], outside_[row]);
  // The other sums keep their bit in that row, which now stands for the slot's old column.
  ClearBit(sums_[slot], row);
  sums_.AddToRowsWith(slot, row);
  SetBit(sums_[slot], row);
}

void Tableau::Consider(int first, int second, std::vector<int>& best) const {
  const auto word_at = [&](int word) {
    return sums_[first][word] ^ (second < 0 ? 0 : sums_[second][word]);
  };
  size_t weight = second < 0 ? 1 : 2;
  for (int word = 0; word < sums_.words(); ++word) {
    weight += std::popcount(word_at(word));
    if (!best.empty() && weight >= best.size()) return;
  }
  best = {inside_[first]};
  if (second >= 0) best.push_back(inside_[second]);
  for (int word = 0; word < sums_.words(); ++word) {
    for (const int bit : BitsOf(word_at(word))) best.push_back(outside_[(64 * word) + bit]);
  }
}

}  // namespace qclift
