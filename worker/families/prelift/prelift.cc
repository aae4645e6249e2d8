#include "worker/families/prelift/prelift.h"

#include <algorithm>
#include <numeric>

namespace qclift {

BaseEdges EdgesOf(const Base& base) {
  BaseEdges all;
  std::vector<PreliftedEdge> others;
  std::vector<int> part(base.rows + base.columns);
  std::iota(part.begin(), part.end(), 0);
  for (int j = 0; j < base.columns; ++j) {
    for (int i = 0; i < base.rows; ++i) {
      for (int left = base.Edges(i, j); left > 0; --left) {
        const int of_row = part[i];
        const int of_column = part[base.rows + j];
        (of_row != of_column ? all.edges : others).push_back({i, j});
        if (of_row != of_column) std::ranges::replace(part, of_column, of_row);
      }
    }
  }
  all.forest = static_cast<int>(all.edges.size());
  all.edges.insert(all.edges.end(), others.begin(), others.end());
  return all;
}

Problem SecondStep(const Problem& problem, std::span<const PreliftedEdge> edges) {
  const int prelift = problem.prelift;
  const int rows = problem.base.rows * prelift;
  const int columns = problem.base.columns * prelift;
  std::vector<int> counts(static_cast<size_t>(rows) * columns);
  for (const auto& [row, column, images] : edges) {
    for (int k = 0; k < prelift; ++k) {
      ++counts[(((row * prelift) + k) * columns) + (column * prelift) + images[k]];
    }
  }
  Problem second = problem;
  second.prelift = 1;
  second.base = AsProtograph(Base::OfEdges(rows, columns, counts));
  return second;
}

}  // namespace qclift
