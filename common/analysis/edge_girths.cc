#include "common/analysis/edge_girths.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>
#include <span>

#include "common/support/limits.h"

namespace qclift {
namespace {

// Breadth first from all of a variable's checks at once. Each node belongs to the branch that came
// first, and a branch's shortest cycle closes where it first meets another.
class BranchSearch {
 public:
  explicit BranchSearch(const TannerGraph& graph)
      : graph_(graph),
        marks_{std::vector<Mark>(graph.variables()), std::vector<Mark>(graph.checks())} {}

  // For each of its edges.
  std::vector<int> GirthsAt(int root) {
    std::vector<int> girths(graph_.Degree(root));
    rim_.assign(graph_.ChecksOf(root).begin(), graph_.ChecksOf(root).end());
    for (int branch = 0; branch < std::ssize(rim_); ++branch) {
      marks_[1][rim_[branch]] = {root, branch};
    }
    auto open = std::ssize(girths);
    for (int length = 4, side = 1; length <= kMaxCycleLength && CanMeet(side, girths);
         length += 2, side = 1 - side) {
      next_.clear();
      for (const int node : rim_) {
        const int branch = marks_[side][node].branch;
        for (const int next : side == 1 ? graph_.VariablesOf(node) : graph_.ChecksOf(node)) {
          Mark& mark = marks_[1 - side][next];
          if (side == 1 && next == root) continue;
          if (mark.root != root) {
            mark = {root, branch};
            next_.push_back(next);
          } else if (mark.branch != branch) {
            for (const int one : {branch, mark.branch}) {
              if (girths[one] != 0) continue;
              girths[one] = length;
              if (--open == 0) return girths;
            }
          }
        }
      }
      rim_.swap(next_);
    }
    return girths;
  }

 private:
  struct Mark {
    int root = -1;
    int branch = 0;
  };

  // Whether a branch without a cycle is still growing, and another beside it.
  bool CanMeet(int side, const std::vector<int>& girths) const {
    const auto branch = [&](int node) { return marks_[side][node].branch; };
    return std::ranges::any_of(rim_, [&](int node) { return girths[branch(node)] == 0; }) &&
           std::ranges::any_of(rim_, [&](int node) { return branch(node) != branch(rim_[0]); });
  }

  const TannerGraph& graph_;
  std::array<std::vector<Mark>, 2> marks_;  // Of variables, and of checks.
  std::vector<int> rim_;
  std::vector<int> next_;
};

}  // namespace

std::vector<int> EdgeGirthsByColumn(const TannerGraph& graph, Crew& crew) {
  const int columns = graph.variables() / graph.lift();
  std::vector<std::vector<int>> by_column(columns);
  crew.Run(columns, [&](int /*thread*/) {
    BranchSearch search(graph);
    for (int64_t column = 0; !crew.stop().raised() && (column = crew.Take()) < columns;) {
      by_column[column] = search.GirthsAt(static_cast<int>(column) * graph.lift());
    }
  });
  std::vector<int> girths;
  for (const std::vector<int>& more : by_column) {
    girths.insert(girths.end(), more.begin(), more.end());
  }
  return girths;
}

std::vector<int> InOrderOfCirculants(const Code& code, std::span<const int> by_column) {
  // TannerGraph lists a variable's checks in the order of the circulants.
  std::vector<int> next(code.block_columns + 1);
  for (const Circulant& one : code.circulants) ++next[one.column + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<int> girths;
  girths.reserve(code.circulants.size());
  for (const Circulant& one : code.circulants) girths.push_back(by_column[next[one.column]++]);
  return girths;
}

std::vector<int> NodeGirths(const Code& code, const std::vector<int>& edge_girths,
                            int Circulant::* node) {
  std::vector<int> girths(node == &Circulant::row ? code.block_rows : code.block_columns);
  for (size_t i = 0; i < edge_girths.size(); ++i) {
    int& girth = girths[code.circulants[i].*node];
    if (edge_girths[i] != 0 && (girth == 0 || edge_girths[i] < girth)) girth = edge_girths[i];
  }
  return girths;
}

std::optional<double> MeanGirth(const std::vector<int>& girths) {
  const auto on_cycles = std::ssize(girths) - std::ranges::count(girths, 0);
  if (on_cycles == 0) return std::nullopt;
  return std::accumulate(girths.begin(), girths.end(), 0.0) / static_cast<double>(on_cycles);
}

}  // namespace qclift
