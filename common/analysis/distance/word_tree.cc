#include "common/analysis/distance/word_tree.h"
#include "common/code/shift_orbit.h"
#include "common/support/modular.h"

#include <algorithm>
#include <climits>
#include <map>
#include <numeric>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

namespace qclift {
namespace {

class WordTree {
 public:
  // The pieces are the nodes with `piece_size` bits. Without a crew they are counted, not entered.
  WordTree(const TannerGraph& graph, int weight, WantedWords wanted, int piece_size, Crew* crew,
           const StopFlag& stop)
      : graph_(graph),
        lift_(graph.lift()),
        weight_(weight),
        wanted_(wanted),
        piece_size_(piece_size),
        crew_(crew),
        stop_(stop),
        closed_(graph.MaxDegree() + 1),
        gain_(graph.variables()),
        is_odd_(graph.checks()),
        price_(graph.checks()),
        price_at_gain_(closed_),
        levels_(weight + 1),
        partners_(graph.variables() / lift_) {
    for (int gain = 1; gain < closed_; ++gain) price_at_gain_[gain] = kOneBit / gain;
  }

  // Columns of high degree go first: the bounds are weakest while they are open.
  WordsMet Run() {
    std::vector<int> columns(partners_.size());
    std::iota(columns.begin(), columns.end(), 0);
    std::ranges::stable_sort(columns, {}, [&](int j) { return -graph_.Degree(j * lift_); });
    for (const int column : columns) {
      if (Ended()) break;
      root_ = column * lift_;
      most_degree_ = graph_.Degree(root_);
      GrowFromRoot();
      for (int t = 0; t < lift_; ++t) gain_[root_ + t] -= closed_;
    }
    return std::move(met_);
  }

  int64_t pieces() const { return pieces_; }

 private:
  static constexpr int kOneBit = 720720;  // Prices are rounded down, which keeps the bound true.

  struct Level {
    std::vector<int> odd;  // Longer than it need be.
    int odd_count = 0;
    std::vector<std::pair<int, int>> children;  // The rise in odd checks, and the bit.
    std::vector<int> closed;
  };

  struct Partner {
    int block_start;
    int offset;
  };

  bool Ended() const {
    return stop_.raised() || taken_ == INT64_MAX ||
           (wanted_ == WantedWords::kAnyWord && !met_.first.empty());
  }

  void GrowFromRoot() {
    const auto open_bits = [&](int check) {
      return std::ranges::count_if(graph_.VariablesOf(check), [&](int v) { return gain_[v] >= 0; });
    };
    const int check = std::ranges::min(graph_.ChecksOf(root_), {}, open_bits);
    for (const int second : graph_.VariablesOf(check)) {
      if (second == root_) continue;
      ClosePartners(root_, closed_);
      const bool open = gain_[second] >= 0;
      ClosePartners(root_, -closed_);
      if (!open || Ended()) continue;
      Join(root_);
      Join(second);
      Grow();
      gain_[Leave()] += closed_;
      gain_[Leave()] += closed_;
      const int offset = second % lift_;
      partners_[root_ / lift_].push_back({second - offset, offset});
      partners_[second / lift_].push_back({root_, SubMod(0, offset, lift_)});
    }
    for (const int second : graph_.VariablesOf(check)) partners_[second / lift_].clear();
  }

  void ClosePartners(int bit, int by) {
    const int place = bit % lift_;
    for (const auto [block_start, offset] : partners_[bit / lift_]) {
      gain_[block_start + AddMod(place, offset, lift_)] -= by;
    }
  }

  void Flip(int bit) {
    int* const gain = gain_.data();
    for (const int check : graph_.ChecksOf(bit)) {
      const int change = (2 * (is_odd_[check] ^= 1)) - 1;
      for (const int other : graph_.VariablesOf(check)) gain[other] += change;
    }
  }

  void Join(int bit) {
    const Level& parent = levels_[word_.size()];
    word_.push_back(bit);
    gain_[bit] -= closed_;
    ClosePartners(bit, closed_);
    Flip(bit);
    Level& level = levels_[word_.size()];
    const int room = parent.odd_count + closed_;
    if (std::ssize(level.odd) < room) level.odd.resize(room);
    int count = 0;
    for (const std::span<const int> checks :
         {std::span<const int>(parent.odd.data(), parent.odd_count), graph_.ChecksOf(bit)}) {
      for (const int check : checks) {
        level.odd[count] = check;
        count += is_odd_[check];
      }
    }
    level.odd_count = count;
  }

  // Returns the bit, which stays closed.
  int Leave() {
    const int bit = word_.back();
    word_.pop_back();
    Flip(bit);
    ClosePartners(bit, -closed_);
    return bit;
  }

  bool TakesPiece() {
    if (crew_ != nullptr && taken_ < pieces_) taken_ = crew_->Take();
    return taken_ == pieces_++;
  }

  // What the bits that are left can pay beyond the prices. Negative if they cannot pay them.
  int64_t Slack(std::span<const int> odd, int left) {
    int64_t slack = int64_t{left} * kOneBit;
    int64_t looked_at = 0;
    for (const int check : odd) {
      int most = 0;
      for (const int bit : graph_.VariablesOf(check)) most = std::max(most, gain_[bit]);
      if (most == 0) return -1;
      slack -= price_[check] = price_at_gain_[most];
      looked_at += std::ssize(graph_.VariablesOf(check));
    }
    constexpr int kStepsOfANode = 100;
    if (std::ssize(word_) >= piece_size_) met_.steps += kStepsOfANode + looked_at;
    return slack;
  }

  // The fewest open bits make the fewest children. Among equals, high gains are best closed early.
  int CheckToBranchOn(std::span<const int> odd) const {
    std::pair<int, int> best(INT_MAX, 0);
    int chosen = 0;
    for (const int check : odd) {
      std::pair<int, int> rank;
      for (const int bit : graph_.VariablesOf(check)) {
        const int gain = std::max(gain_[bit], 0);
        rank.first += gain > 0 ? 1 : 0;
        rank.second -= gain;
      }
      if (rank < best) std::tie(best, chosen) = std::pair(rank, check);
    }
    return chosen;
  }

  void Grow() {
    const int size = static_cast<int>(word_.size());
    if (size == piece_size_ && !TakesPiece()) return;
    Level& level = levels_[size];
    const std::span<const int> odd(level.odd.data(), level.odd_count);
    if (odd.empty()) return Record();
    const int left = weight_ - size;
    const int64_t slack = left == 0 ? -1 : Slack(odd, left);
    if (slack < 0) return;

    level.children.clear();
    level.closed.clear();
    for (const int bit : graph_.VariablesOf(CheckToBranchOn(odd))) {
      if (gain_[bit] < 0) continue;
      int64_t paid = 0;
      for (const int check : graph_.ChecksOf(bit)) paid += is_odd_[check] * price_[check];
      const int rise = graph_.Degree(bit) - (2 * gain_[bit]);
      level.closed.push_back(bit);
      if (kOneBit - paid > slack || level.odd_count + rise > int64_t{most_degree_} * (left - 1)) {
        gain_[bit] -= closed_;
      } else {
        level.children.emplace_back(rise, bit);
      }
    }
    std::ranges::sort(level.children);
    for (const auto& [rise, bit] : level.children) {
      Join(bit);
      if (!Ended()) Grow();
      Leave();
    }
    for (const int bit : level.closed) gain_[bit] += closed_;
  }

  void Record() {
    const int offset = word_[1] % lift_;
    const auto starts_pair = [&](int bit) {
      return bit / lift_ == root_ / lift_ &&
             std::ranges::count(word_, word_[1] - offset + AddMod(offset, bit - root_, lift_)) > 0;
    };
    ++met_.by_pairs[static_cast<int>(std::ranges::count_if(word_, starts_pair))];
    std::vector<int> least = ShiftOrbitOf(word_, lift_).least;
    if (met_.first.empty() || least < met_.first) met_.first = std::move(least);
  }

  const TannerGraph& graph_;
  const int lift_;
  const int weight_;
  const WantedWords wanted_;
  const int piece_size_;
  Crew* crew_;
  const StopFlag& stop_;
  const int closed_;  // Taken from a bit's gain for each reason that it may not join.
  std::vector<int> gain_;
  std::vector<int> is_odd_;
  std::vector<int> price_;
  std::vector<int> price_at_gain_;
  std::vector<Level> levels_;                   // By the size of the word.
  std::vector<std::vector<Partner>> partners_;  // By block column.
  std::vector<int> word_;
  int root_ = 0;
  int most_degree_ = 0;
  int64_t pieces_ = 0;  // That it has come to.
  int64_t taken_ = -1;
  WordsMet met_;
};

WordCount BitsWithoutChecks(const TannerGraph& graph) {
  WordCount count{.complete = true};
  for (int bit = 0; bit < graph.variables(); ++bit) {
    if (graph.Degree(bit) == 0 && count.words++ == 0) count.first = {bit};
  }
  return count;
}

}  // namespace

TreeCut CutWordTree(const TannerGraph& graph, int weight, const StopFlag& stop) {
  // Every thread walks the tree above the pieces, so they lie no deeper than balance needs.
  constexpr int64_t kPlentyOfPieces = 5000;
  constexpr int kDeepestPieces = 12;
  for (int bits = 2;; ++bits) {
    WordTree tree(graph, weight, WantedWords::kEveryWord, bits, nullptr, stop);
    tree.Run();
    if (tree.pieces() >= kPlentyOfPieces || bits >= std::min(weight / 2, kDeepestPieces)) {
      return {bits, tree.pieces()};
    }
  }
}

WordsMet& WordsMet::operator+=(const WordsMet& other) {
  steps += other.steps;
  for (const auto& [pairs, met] : other.by_pairs) by_pairs[pairs] += met;
  if (!other.first.empty() && (first.empty() || other.first < first)) first = other.first;
  return *this;
}

WordCount WordsMet::Count(const TannerGraph& graph, bool complete, int64_t& all_steps) const {
  all_steps = graph.edges() + steps;
  WordCount count{.first = first, .complete = complete};
  for (const auto& [pairs, met] : by_pairs) count.words += met * graph.lift() / pairs;
  return count;
}

WordsMet WalkWordTree(const TannerGraph& graph, int weight, WantedWords wanted, TreeCut cut,
                      Crew& crew) {
  std::vector<WordsMet> parts(crew.threads());
  crew.Run(cut.pieces, [&](int thread) {
    parts[thread] = WordTree(graph, weight, wanted, cut.bits, &crew, crew.stop()).Run();
  });
  WordsMet met;
  for (const WordsMet& part : parts) met += part;
  return met;
}

WordCount GrowWords(const TannerGraph& graph, int weight, WantedWords wanted, Crew& crew,
                    int64_t& steps) {
  steps = graph.edges();
  if (weight == 1) return BitsWithoutChecks(graph);
  const TreeCut cut =
      wanted == WantedWords::kEveryWord ? CutWordTree(graph, weight, crew.stop()) : TreeCut();
  const WordsMet met = WalkWordTree(graph, weight, wanted, cut, crew);
  return met.Count(graph, !crew.stop().raised(), steps);
}

}  // namespace qclift
