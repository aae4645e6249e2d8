#include "common/channel/lp/cycle_sums.h"

#include <algorithm>
#include <climits>
#include <deque>
#include <tuple>
#include <utility>

namespace qclift {
namespace {

class CycleSearch {
 public:
  CycleSearch(std::span<const std::vector<int>> triples, std::span<const double> x)
      : triples_(triples), x_(x), steps_(x.size()), marks_(x.size()), in_sum_(x.size()) {
    for (int check = 0; check < std::ssize(triples); ++check) {
      const std::vector<int>& bits = triples[check];
      for (const int from : bits) {
        for (const int to : bits) {
          if (from == to || !IsFractional(from) || !IsFractional(to)) continue;
          const int third = bits.size() == 3 ? bits[0] + bits[1] + bits[2] - from - to : -1;
          steps_[from].push_back({to, check, third >= 0 && IsFractional(third) ? 1 : 0});
        }
      }
    }
  }

  ParityChecks Run() {
    ParityChecks sums;
    for (int root = 0; root < std::ssize(x_); ++root) {
      // Bits that a search reached at no cost would repeat it.
      if (steps_[root].empty() || marks_[root].searched) continue;
      Spread(root);
      std::ranges::sort(closings_);
      constexpr size_t kMostTries = 16;
      for (const auto& [thirds, from, to, check] :
           std::span(closings_).first(std::min(kMostTries, closings_.size()))) {
        std::vector<int> sum = SumRound(from, to, check);
        if (CutDepth(sum, x_) <= kLpTolerance) continue;
        sums.push_back(std::move(sum));
        break;
      }
    }
    std::ranges::sort(sums);
    sums.erase(std::ranges::unique(sums).begin(), sums.end());
    return sums;
  }

 private:
  struct Step {
    int to;
    int check;
    int thirds;  // 1 if the check's third bit is fractional too.
  };

  struct Mark {
    int root = -1;
    int thirds = 0;
    int parent = -1;
    int check = -1;
    bool settled = false;
    bool searched = false;
  };

  bool IsFractional(int v) const { return DoubtOf(x_[v]) > kLpTolerance; }

  // Breadth first, where only steps with a fractional third bit count. Each step that is not in the
  // tree closes a cycle.
  void Spread(int root) {
    constexpr int kFarthest = 3;
    closings_.clear();
    marks_[root] = {.root = root};
    for (std::deque<int> queue = {root}; !queue.empty();) {
      const int from = queue.front();
      queue.pop_front();
      Mark& here = marks_[from];
      if (std::exchange(here.settled, true)) continue;
      here.searched |= here.thirds == 0;
      for (const auto [to, check, thirds] : steps_[from]) {
        Mark& there = marks_[to];
        const int total = here.thirds + thirds;
        if (there.root == root && there.settled) {
          if (check != here.check) closings_.emplace_back(total + there.thirds, from, to, check);
        } else if (total <= kFarthest && (there.root != root || total < there.thirds)) {
          there = {root, total, from, check, false, there.searched};
          thirds == 0 ? queue.push_front(to) : queue.push_back(to);
        }
      }
    }
  }

  // What the two ways to the root share cancels.
  std::vector<int> SumRound(int from, int to, int check) {
    std::vector<int> sum;
    const auto add = [&](int one) {
      for (const int v : triples_[one]) {
        if ((in_sum_[v] ^= 1) != 0) sum.push_back(v);
      }
    };
    add(check);
    for (int v : {from, to}) {
      for (; marks_[v].parent >= 0; v = marks_[v].parent) add(marks_[v].check);
    }
    std::erase_if(sum, [&](int v) { return std::exchange(in_sum_[v], 0) == 0; });
    std::ranges::sort(sum);
    return sum;
  }

  std::span<const std::vector<int>> triples_;
  std::span<const double> x_;
  std::vector<std::vector<Step>> steps_;
  std::vector<Mark> marks_;
  std::vector<char> in_sum_;
  std::vector<std::tuple<int, int, int, int>> closings_;  // Thirds, two bits and their check.
};

}  // namespace

ParityChecks SplitIntoTriples(std::span<const std::vector<int>> checks, int& bits) {
  ParityChecks triples;
  for (std::vector<int> rest : checks) {
    while (rest.size() > 3) {
      triples.push_back({rest.end()[-1], rest.end()[-2], bits});
      rest.pop_back();
      rest.back() = bits++;
    }
    triples.push_back(std::move(rest));
  }
  return triples;
}

ParityChecks CuttingCycles(std::span<const std::vector<int>> triples, std::span<const double> x) {
  return CycleSearch(triples, x).Run();
}

}  // namespace qclift
