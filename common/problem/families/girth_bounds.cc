#include "common/problem/families/girth_bounds.h"

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <vector>

namespace qclift {
namespace {

// The blocks that are not zero, of each row or of each column.
struct Lines {
  struct Block {
    int other;  // Its column, or its row.
    int edges;
  };

  Lines(const Base& base, bool of_rows)
      : name(of_rows ? "row" : "column"), blocks(of_rows ? base.rows : base.columns) {
    for (int i = 0; i < base.rows; ++i) {
      for (int j = 0; j < base.columns; ++j) {
        if (base.HasEdge(i, j)) {
          blocks[of_rows ? i : j].push_back({of_rows ? j : i, base.Edges(i, j)});
        }
      }
    }
  }

  // The paths of two edges from this line to each line. `across` has the other kind.
  std::vector<int> PathsFrom(int line, const Lines& across) const {
    std::vector<int> paths(blocks.size());
    for (const Block first : blocks[line]) {
      for (const Block second : across.blocks[first.other]) {
        paths[second.other] += first.edges * second.edges;
      }
    }
    return paths;
  }

  const char* name;
  std::vector<std::vector<Block>> blocks;
};

void ApplyBoundsAlong(const Lines& lines, const Lines& across, Theorem& best) {
  for (int line = 0; line < std::ssize(lines.blocks); ++line) {
    int differences = 0;
    for (const auto [other, edges] : lines.blocks[line]) differences += edges * (edges - 1);
    if (differences + 1 > best.least_lift) {
      best = {
          differences + 1,
          fmt::format(
              "girth 6 needs N > {}, the paths of two edges from {} {} (counted from 1) to itself",
              differences, lines.name, line + 1)};
    }
    const std::vector<int> paths = lines.PathsFrom(line, across);
    for (int earlier = 0; earlier < line; ++earlier) {
      if (paths[earlier] <= best.least_lift) continue;
      best = {paths[earlier],
              fmt::format("girth 6 needs N >= {}, the paths of two edges between {}s {} and {} "
                          "(counted from 1)",
                          paths[earlier], lines.name, earlier + 1, line + 1)};
    }
  }
}

absl::Status GirthIsCapped(int girth, int cap, const std::string& cause) {
  return BadInput(
      "girth {} is impossible at every N: the edge counts cap it at {}, since {} (counted from 1). "
      "For a QC code, --prelift can remove that cap",
      girth, cap, cause);
}

}  // namespace

void ApplyGirthBounds(const Problem& problem, int rows, int columns, Theorem& best) {
  // Girth does not tell rows from columns.
  const int m = std::min(rows, columns);
  const int n = std::max(rows, columns);
  if (m < 2) return;
  const auto consider = [&](bool applies, int girth, int least, const char* bound) {
    if (applies && problem.girth >= girth && least > best.least_lift) {
      best = {least,
              fmt::format("girth {} needs {}, here with m = {} and n = {}{}", girth, bound, m, n,
                          problem.base.is_full() ? "" : " in a fully connected part of the base")};
    }
  };
  consider(true, 6, n, "N >= n");
  consider(m >= 3 && n % 2 == 0, 6, n + 1, "N > n when n is even and m >= 3");
  consider(true, 8, ((m - 1) * (n - 1)) + 1, "N > (m-1)(n-1)");
  consider(true, 10, (n * (n - 1)) + 1, "N > n(n-1)");
  consider(m >= 3, 10, (3 * n * (n - 1)) + 1, "N > 3n(n-1) when m >= 3");
}

// The parts to try: the columns that two rows share, with all rows that have them or with a third.
void ApplyBoundsOfParts(const Problem& problem, Theorem& best) {
  const Base& base = problem.base;
  const Lines rows(base, true);
  const Lines columns(base, false);
  const auto within = [&](int row, const std::vector<int>& some) {
    std::vector<int> kept;
    std::ranges::copy_if(some, std::back_inserter(kept),
                         [&](int j) { return base.HasEdge(row, j); });
    return kept;
  };
  // No base of 64 by 128 comes to the end of this. On a larger one the bound may be weaker.
  int64_t work_left = int64_t{1} << 29;
  for (int i = 0; i < base.rows && work_left > 0; ++i) {
    const std::vector<int> paths = rows.PathsFrom(i, columns);
    std::vector<int> own;
    for (const Lines::Block block : rows.blocks[i]) own.push_back(block.other);
    for (int k = 0; k < i && work_left > 0; ++k) {
      const std::vector<int> of_two = paths[k] < 2 ? std::vector<int>() : within(k, own);
      for (int l = 0; l <= k && of_two.size() >= 2; ++l) {
        const std::vector<int> shared = paths[l] < 2 ? std::vector<int>() : within(l, of_two);
        if (shared.size() < 2) continue;
        const std::vector<Lines::Block>& candidates = columns.blocks[shared[0]];
        work_left -= std::ssize(candidates) * std::ssize(shared);
        const auto height = std::ranges::count_if(candidates, [&](Lines::Block block) {
          return std::ranges::all_of(shared, [&](int j) { return base.HasEdge(block.other, j); });
        });
        ApplyGirthBounds(problem, static_cast<int>(height), static_cast<int>(shared.size()), best);
      }
    }
  }
}

void ApplyMultiEdgeBounds(const Problem& problem, Theorem& best) {
  const Lines rows(problem.base, true);
  const Lines columns(problem.base, false);
  ApplyBoundsAlong(rows, columns, best);
  ApplyBoundsAlong(columns, rows, best);
}

// In each case a closed walk takes every edge equally often in both directions.
absl::Status CheckEdgeCountsAllow(const Base& base, int girth) {
  if (base.layers() == 1 || girth <= 6) return absl::OkStatus();
  const Lines rows(base, true);
  const Lines columns(base, false);
  std::vector<std::pair<int, int>> doubled;
  for (int i = 0; i < base.rows; ++i) {
    for (const auto [j, edges] : rows.blocks[i]) {
      if (edges == 2) doubled.emplace_back(i, j);
      if (edges < 3) continue;
      return GirthIsCapped(
          girth, 6,
          fmt::format("the block in row {}, column {} has {} edges", i + 1, j + 1, edges));
    }
  }
  for (const Lines* lines : {&rows, &columns}) {
    for (int line = 0; girth > 8 && line < std::ssize(lines->blocks); ++line) {
      if (std::ranges::count(lines->blocks[line], 2, &Lines::Block::edges) < 2) continue;
      return GirthIsCapped(girth, 8,
                           fmt::format("{} {} has two blocks of 2 edges", lines->name, line + 1));
    }
  }
  for (size_t next = 0; girth > 10 && next < doubled.size(); ++next) {
    const auto [i, j] = doubled[next];
    for (const auto [k, edges] : columns.blocks[j]) {
      const auto closes = [&, row = k, column = j](Lines::Block block) {
        return block.other != column && base.HasEdge(row, block.other);
      };
      if (k == i || std::ranges::none_of(rows.blocks[i], closes)) continue;
      return GirthIsCapped(
          girth, 10,
          fmt::format(
              "the block in row {}, column {} has 2 edges and lies on a 4-cycle of the base", i + 1,
              j + 1));
    }
  }
  return absl::OkStatus();
}

}  // namespace qclift
