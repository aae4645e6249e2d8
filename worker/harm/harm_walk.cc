#include "worker/harm/harm_walk.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "common/support/modular.h"
#include "common/support/random.h"

namespace qclift {
namespace {

constexpr float kFar = 1e9F;
constexpr float kRounding = 1e-3F;

}  // namespace

HarmWalk::HarmWalk(const Code& code, const Harm& harm, const Reach& reach)
    : lift_(code.lift),
      reach_(static_cast<float>(reach.rarity) + kRounding),
      harm_(harm),
      gain_(code),
      circulants_(code.circulants),
      place_in_column_(circulants_.size()),
      place_in_row_(circulants_.size()),
      bits_on_(circulants_.size() * lift_),
      members_on_(code.checks()) {
  const RarityCosts costs(code, reach.odd_check);
  const RarityCosts for_harm(code, INFINITY);
  std::vector<std::vector<float>> of_checks(code.block_columns);
  std::vector<std::vector<int>> in_row(code.block_rows);
  for (int k = 0; k < std::ssize(circulants_); ++k) {
    const auto [row, column, shift] = circulants_[k];
    place_in_column_[k] = static_cast<int>(of_checks[column].size());
    of_checks[column].push_back(costs.of_check[row]);
    in_row[row].push_back(k);
  }
  best_closing_ = kFar;
  for (int column = 0; column < code.block_columns; ++column) {
    std::vector<float>& checks = of_checks[column];
    std::ranges::sort(checks, std::ranges::greater());
    const auto degree = static_cast<int>(checks.size());
    const float alone = std::reduce(checks.begin(), checks.end(), costs.of_bit[column]);
    const auto less = [&](int count, float times) {
      return degree < 2 ? kFar
                        : alone - (times * std::reduce(checks.begin(), checks.begin() + count));
    };
    best_closing_ = std::min(best_closing_, less(2, 2));
    // A bit of a high degree seldom meets many odd checks.
    const float least = less(std::min(degree, 3 + (degree / 8)), 2);
    for (int t = 0; t < lift_; ++t) {
      bits_.push_back({static_cast<int>(checks_of_.size()), degree, alone, costs.of_bit[column],
                       less(2, 1), least});
      checks_of_.resize(checks_of_.size() + degree);
    }
  }
  int first = 0;
  for (int row = 0; row < code.block_rows; ++row) {
    std::ranges::stable_sort(in_row[row], {},
                             [&](int k) { return bits_[circulants_[k].column * lift_].least; });
    const auto degree = static_cast<int>(in_row[row].size());
    for (int place = 0; place < degree; ++place) place_in_row_[in_row[row][place]] = place;
    for (int t = 0; t < lift_; ++t, first += degree) {
      checks_.push_back({first, degree, costs.of_check[row], for_harm.of_check[row], kFar});
    }
  }
  for (int k = 0; k < std::ssize(circulants_); ++k) SetShift(k, circulants_[k].shift);
}

void HarmWalk::SetShift(int circulant, int shift) {
  circulants_[circulant].shift = shift;
  for (int t = 0; t < lift_; ++t) {
    const int check = (circulants_[circulant].row * lift_) + t;
    const int bit = (circulants_[circulant].column * lift_) + AddMod(t, shift, lift_);
    checks_of_[bits_[bit].first + place_in_column_[circulant]] = check;
    bits_on_[checks_[check].first + place_in_row_[circulant]] = bit;
  }
}

bool HarmWalk::IsOnFourCycle(int circulant) const {
  const int root = circulants_[circulant].column * lift_;
  const std::span<const int> own = ChecksOf(root);
  const auto shares_two = [&](int bit) {
    return bit != root && std::ranges::count_if(ChecksOf(bit), [&](int check) {
                            return std::ranges::find(own, check) != own.end();
                          }) > 1;
  };
  return std::ranges::any_of(BitsOn(own[place_in_column_[circulant]]), shares_two);
}

bool HarmWalk::Run(int circulant, int64_t most_steps, const Taker& take) {
  constexpr size_t kFirstSlots = 1024;
  circulant_ = circulant;
  most_steps_ = most_steps;
  take_ = &take;
  steps_ = 100 + lift_;
  seen_.assign(kFirstSlots, 0);
  seen_count_ = 0;

  // The cycles are met half way: the paths from the root's other checks bound those from this one.
  const int root = circulants_[circulant].column * lift_;
  const int start = ChecksOf(root)[place_in_column_[circulant]];
  const float rarity = bits_[root].alone;
  horizon_ = (reach_ - rarity) / 2;
  MarkWayHome(root, start, 0, 0);
  Add(root);
  const bool ended = FollowPath(start, root, rarity, false);
  Remove(root);
  for (const int check : std::exchange(near_home_, {})) checks_[check].way_home = kFar;
  return ended;
}

// Along a path a bit adds its rarity alone, less that of its two checks on the path. `way` is the
// sum of that from this bit to the root, less the check at which the path meets the root.
void HarmWalk::MarkWayHome(int bit, int from, float way, int depth) {
  for (const int check : ChecksOf(bit)) {
    Check& at = checks_[check];
    const float here = way - at.rarity;
    if (check == from || here >= at.way_home || (depth > 0 && here >= horizon_)) continue;
    if (at.way_home == kFar) near_home_.push_back(check);
    at.way_home = here;
    steps_ += at.degree;
    for (const int next : BitsOn(check)) {
      if (next != bit && here + bits_[next].passing < horizon_ && depth < kMostBits) {
        MarkWayHome(next, check, here + bits_[next].alone - at.rarity, depth + 1);
      }
    }
  }
}

// Tries each bit on an odd check of the set. One that meets another odd check ends the path. The
// first path must end at the root.
bool HarmWalk::FollowPath(int check, int from, float rarity, bool is_home) {
  if (steps_ > most_steps_) return false;
  if (set_.size() == kMostBits) return true;
  for (const int bit : BitsOn(check)) {
    if (rarity + bits_[bit].least > reach_) break;
    if (bit == from) continue;
    const std::span<const int> checks = ChecksOf(bit);
    steps_ += 1 + std::ssize(checks);
    int met = 0;
    int members = 0;
    float grown = rarity + bits_[bit].alone;
    for (const int other : checks) {
      met += members_on_[other];
      members |= members_on_[other];
    }
    if ((members & kEven) != 0) continue;
    if (met > 1) {
      if (!EndPath(bit, grown, is_home)) return false;
      continue;
    }
    grown -= 2 * checks_[check].rarity;
    if (grown + best_closing_ > reach_) continue;
    bool go_on = true;
    Add(bit);
    for (const int next : checks) {
      const Check& at = checks_[next];
      if (next == check || !go_on ||
          (!is_home && grown - at.rarity + std::min(at.way_home, horizon_) > reach_)) {
        continue;
      }
      go_on = FollowPath(next, bit, grown, is_home);
    }
    Remove(bit);
    if (!go_on) return false;
  }
  return true;
}

// `rarity` still counts the checks that the bit makes even.
bool HarmWalk::EndPath(int bit, float rarity, bool is_home) {
  for (const int check : ChecksOf(bit)) {
    if (members_on_[check] == kOdd) rarity -= 2 * checks_[check].rarity;
  }
  if (rarity > reach_) return true;
  Add(bit);
  const auto is_even = [&](int check) { return members_on_[check] == kEven; };
  const bool counts = (is_home || std::ranges::count_if(ChecksOf(set_[0]), is_even) > 1) && IsNew();
  const bool go_on = !counts || AddPaths(rarity);
  Remove(bit);
  return go_on;
}

// Hands over the set, and all that grows from it.
bool HarmWalk::AddPaths(float rarity) {
  Found found{set_};
  float for_harm = 0;
  int odd_checks = 0;
  for (const int bit : set_) {
    const std::span<const int> checks = ChecksOf(bit);
    for_harm += bits_[bit].own;
    for (const int check : checks) {
      found.even_edges += members_on_[check] - kOdd;
      if (members_on_[check] != kOdd) continue;
      const float as_bit = checks_[check].for_harm;
      odd_checks += std::isinf(as_bit) ? 1 : 0;
      for_harm += std::isinf(as_bit) ? 0 : as_bit;
    }
    if (bit >= set_[0] && bit < set_[0] + lift_) {
      found.uses += members_on_[checks[place_in_column_[circulant_]]] - kOdd;
    }
    steps_ += 4 + std::ssize(checks);
  }
  const double worth = gain_.OddCheckWorth(static_cast<int>(set_.size()), found.even_edges);
  found.harm = std::exp(-harm_.falloff * (for_harm + (harm_.odd_check * worth * odd_checks)));
  if (!(*take_)(found)) return false;
  // NOLINTNEXTLINE(modernize-loop-convert): following a path adds to the set, and may move it.
  for (size_t place = 0, size = set_.size(); place < size; ++place) {
    const int bit = set_[place];
    for (const int check : ChecksOf(bit)) {
      if (members_on_[check] == kOdd && !FollowPath(check, bit, rarity, true)) return false;
    }
  }
  return true;
}

bool HarmWalk::IsNew() {
  const auto insert = [&](uint64_t hash) {
    size_t slot = hash & (seen_.size() - 1);
    while (seen_[slot] != 0 && seen_[slot] != hash) slot = (slot + 1) & (seen_.size() - 1);
    return std::exchange(seen_[slot], hash) == 0;
  };
  if (2 * seen_count_ > seen_.size()) {
    for (const uint64_t hash : std::exchange(seen_, std::vector<uint64_t>(4 * seen_.size()))) {
      if (hash != 0) insert(hash);
    }
  }
  uint64_t hash = 0;
  for (const int bit : set_) hash += Mix(0, bit);
  const bool is_new = insert(hash);
  seen_count_ += is_new ? 1 : 0;
  return is_new;
}

void HarmWalk::Add(int bit) {
  set_.push_back(bit);
  for (const int check : ChecksOf(bit)) ++members_on_[check];
}

void HarmWalk::Remove(int bit) {
  set_.pop_back();
  for (const int check : ChecksOf(bit)) --members_on_[check];
}

}  // namespace qclift
