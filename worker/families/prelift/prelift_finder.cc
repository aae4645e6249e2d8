#include "worker/families/prelift/prelift_finder.h"

#include <algorithm>
#include <climits>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "common/analysis/rank.h"
#include "common/code/components.h"
#include "common/code/tanner_graph.h"
#include "common/support/random.h"
#include "worker/families/prelift/prelift.h"

namespace qclift {
namespace {

// Descends from random permutations, by exchanging two images of one edge.
class PreliftDescent {
 public:
  PreliftDescent(const Problem& problem, Random& random)
      : prelift_(problem.prelift),
        edges_(EdgesOf(problem.base).edges),
        of_row_(static_cast<size_t>(problem.base.rows) * prelift_),
        of_column_(static_cast<size_t>(problem.base.columns) * prelift_) {
    for (PreliftedEdge& edge : edges_) {
      edge.images.resize(prelift_);
      std::iota(edge.images.begin(), edge.images.end(), 0);
      random.Shuffle(edge.images);
      for (int k = 0; k < prelift_; ++k) Join(edge, k);
    }
  }

  const std::vector<PreliftedEdge>& edges() const { return edges_; }

  void Run(int sweeps, Random& random, const StopFlag& stop) {
    const auto edges = static_cast<int>(edges_.size());
    for (int moves = sweeps * edges * prelift_; moves > 0 && !stop.raised(); --moves) {
      PreliftedEdge& edge = edges_[random.Below(edges)];
      const int one = random.Below(prelift_);
      const int other = (one + 1 + random.Below(prelift_ - 1)) % prelift_;
      if (Exchange(edge, one, other) > 0) Exchange(edge, one, other);
    }
  }

 private:
  std::pair<int, int> Ends(const PreliftedEdge& edge, int k) const {
    return {(edge.row * prelift_) + k, (edge.column * prelift_) + edge.images[k]};
  }

  // These return what the edge costs beside the others.
  int64_t Join(const PreliftedEdge& edge, int k) {
    const auto [row, column] = Ends(edge, k);
    const int64_t cost = CostOf(row, column);
    of_row_[row].push_back(column);
    of_column_[column].push_back(row);
    return cost;
  }
  int64_t Cut(const PreliftedEdge& edge, int k) {
    const auto [row, column] = Ends(edge, k);
    of_row_[row].erase(std::ranges::find(of_row_[row], column));
    of_column_[column].erase(std::ranges::find(of_column_[column], row));
    return CostOf(row, column);
  }

  int64_t CostOf(int row, int column) const {
    constexpr int64_t kOfAParallelEdge = 1'000'000;
    int64_t cost = kOfAParallelEdge * std::ranges::count(of_row_[row], column);
    for (const int beside : of_row_[row]) {
      for (const int below : of_column_[column]) {
        cost += std::ranges::count(of_column_[beside], below);
      }
    }
    return cost;
  }

  // Returns the change in cost.
  int64_t Exchange(PreliftedEdge& edge, int one, int other) {
    int64_t change = -Cut(edge, one);
    change -= Cut(edge, other);
    std::swap(edge.images[one], edge.images[other]);
    change += Join(edge, one);
    return change + Join(edge, other);
  }

  const int prelift_;
  std::vector<PreliftedEdge> edges_;
  std::vector<std::vector<int>> of_row_;
  std::vector<std::vector<int>> of_column_;
};

// Its further components, and its rows that depend on others mod 2.
std::pair<int, int> FlawsOf(const Base& base) {
  Code joined{.block_rows = base.rows, .block_columns = base.columns};
  Code odd = joined;
  for (int i = 0; i < base.rows; ++i) {
    for (int j = 0; j < base.columns; ++j) {
      if (base.HasEdge(i, j)) joined.circulants.push_back({i, j, 0});
      if (base.Edges(i, j) % 2 != 0) odd.circulants.push_back({i, j, 0});
    }
  }
  return {ComponentsOf(joined) - 1, base.rows - RankOf(TannerGraph(odd)).value_or(0)};
}

// Some bases have flaws in every pre-lift, so it takes the best of a few.
Problem GoodSecondStep(const Problem& problem, Random& random, const StopFlag& stop) {
  constexpr int kTries = 12;
  constexpr int kSweeps = 12;
  Problem best;
  std::pair<int, int> fewest(INT_MAX, 0);
  for (int tries = 0; tries < kTries && fewest != std::pair(0, 0); ++tries) {
    PreliftDescent descent(problem, random);
    descent.Run(kSweeps, random, stop);
    Problem second = SecondStep(problem, descent.edges());
    if (const auto flaws = FlawsOf(second.base); flaws < fewest) {
      fewest = flaws;
      best = std::move(second);
    }
    if (stop.raised()) break;
  }
  return best;
}

}  // namespace

absl::StatusOr<Finding> FindPrelifted(Finder finder, const Task& task, Budget& budget) {
  Random random(task.seed);
  Task second = task;
  second.problem = GoodSecondStep(task.problem, random, budget.stop());
  return FindCyclic(finder, second, budget);
}

}  // namespace qclift
