#include "common/analysis/elimination.h"

#include <algorithm>
#include <bit>
#include <span>
#include <utility>

#include "common/support/bits.h"
#include "common/support/limits.h"

namespace qclift {
namespace {

bool CoreFits(const TannerGraph& graph, int64_t rows, bool solves) {
  return rows * (graph.checks() + (solves ? 2 * rows : rows)) <= kMaxDenseBits;
}

// `of_rows` has so many words for each row. The first words of `sum` become those of the column.
void AddUp(const TannerGraph& graph, int column, const std::vector<uint64_t>& of_rows,
           ptrdiff_t words, std::span<uint64_t> sum) {
  std::ranges::fill(sum, 0);
  for (const int row : graph.ChecksOf(column)) {
    for (ptrdiff_t word = 0; word < words; ++word) sum[word] ^= of_rows[(row * words) + word];
  }
}

// Extends vectors of so many words from the rows set aside to all rows, so that the column of each
// pivot adds up to zero.
std::vector<uint64_t> FollowPivots(const TannerGraph& graph, const Triangle& triangle,
                                   const std::vector<uint64_t>& set_aside, ptrdiff_t words,
                                   const StopFlag& stop) {
  std::vector<uint64_t> of_rows(graph.checks() * words);
  for (size_t i = 0; i < triangle.set_aside.size(); ++i) {
    std::copy_n(&set_aside[i * words], words, &of_rows[triangle.set_aside[i] * words]);
  }
  std::vector<uint64_t> sum(words);
  for (const auto& [row, column] : triangle.pivots) {
    if (stop.raised()) break;
    AddUp(graph, column, of_rows, words, sum);
    std::ranges::copy(sum, of_rows.begin() + (row * words));
  }
  return of_rows;
}

}  // namespace

Triangle Triangulate(const TannerGraph& graph, int first, int end, const StopFlag& stop) {
  std::vector<int> rows_left(graph.variables());
  std::vector<std::vector<int>> columns_with(graph.MaxDegree() + 1);  // Some are out of date.
  for (int column = first; column < end; ++column) {
    columns_with[rows_left[column] = graph.Degree(column)].push_back(column);
  }
  Triangle triangle;
  std::vector<bool> gone(graph.checks());
  for (int least = 1; least < std::ssize(columns_with) && !stop.raised();) {
    if (columns_with[least].empty()) {
      ++least;
      continue;
    }
    const int column = columns_with[least].back();
    columns_with[least].pop_back();
    if (rows_left[column] != least) continue;
    const int row = *std::ranges::find_if(graph.ChecksOf(column), [&](int r) { return !gone[r]; });
    if (least == 1) {
      triangle.pivots.emplace_back(row, column);
    } else if (CoreFits(graph, std::ssize(triangle.set_aside), false)) {
      triangle.set_aside.push_back(row);
    } else {
      break;
    }
    gone[row] = true;
    for (const int other : graph.VariablesOf(row)) {
      if (--rows_left[other] > 0) columns_with[rows_left[other]].push_back(other);
    }
    least = std::max(1, least - 1);
  }
  for (int row = 0; row < graph.checks(); ++row) {
    if (!gone[row] && !graph.VariablesOf(row).empty()) triangle.set_aside.push_back(row);
  }
  return triangle;
}

absl::StatusOr<Core> Core::Of(const TannerGraph& graph, const Triangle& triangle, Options options,
                              const StopFlag& stop) {
  if (stop.raised()) return absl::CancelledError("the rank was stopped");
  const auto rows = static_cast<int>(triangle.set_aside.size());
  if (!CoreFits(graph, rows, options.solves)) {
    return PastLimit("the rank needs a dense elimination that is past the limit of {} MB",
                     kMaxDenseBits >> 23);
  }
  Core core;
  const ptrdiff_t words = core.words_ = WordsFor(rows);
  const ptrdiff_t width = options.solves ? 2 * words : words;
  std::vector<uint64_t> units(rows * words);
  for (int i = 0; i < rows; ++i) SetBit(&units[i * words], i);
  const std::vector<uint64_t> sums =
      FollowPivots(graph, triangle, std::exchange(units, {}), words, stop);

  core.basis_.resize(rows * width);
  std::vector<uint64_t> sum(width);
  // If H lacks rank, every column must be tried. Once few vectors are missing, one word for each
  // row shows most columns to be spanned already. It is renewed when many others turn out to be.
  constexpr int kInAWord = 64;
  std::vector<uint64_t> remainders;
  int in_vain = 0;
  for (int i = 0; i < graph.variables() && std::ssize(core.columns_) < rows; ++i) {
    if (stop.raised()) return absl::CancelledError("the rank was stopped");
    const int column = options.from_the_right ? graph.variables() - 1 - i : i;
    if (in_vain > kInAWord && rows - std::ssize(core.columns_) <= kInAWord) {
      remainders =
          FollowPivots(graph, triangle, core.Remainders(rows, width), 1, StopFlag::Never());
      in_vain = 0;
    }
    if (!remainders.empty()) {
      AddUp(graph, column, remainders, 1, std::span(sum).first(1));
      if (sum[0] == 0) continue;
    }
    ++in_vain;
    AddUp(graph, column, sums, words, sum);
    if (options.solves) SetBit(&sum[words], static_cast<int>(core.columns_.size()));
    for (ptrdiff_t word = 0; word < words; ++word) {
      while (sum[word] != 0) {
        uint64_t* known = &core.basis_[((64 * word) + std::countr_zero(sum[word])) * width];
        if (known[word] == 0) {
          std::ranges::copy(sum, known);
          core.columns_.push_back(column);
          --in_vain;
        }
        for (ptrdiff_t at = word; at < width; ++at) sum[at] ^= known[at];
      }
    }
  }
  return core;
}

std::vector<uint64_t> Core::Remainders(int rows, ptrdiff_t width) const {
  std::vector<uint64_t> remainders(rows);
  for (int row = rows - 1, missing = 0; row >= 0; --row) {
    const uint64_t* known = &basis_[row * width];
    uint64_t remainder = HasBit(known, row) ? 0 : BitInWord(missing++);
    ForEachIn(known, static_cast<int>(words_), [&](int other) { remainder ^= remainders[other]; });
    remainders[row] = remainder;
  }
  return remainders;
}

std::vector<uint64_t> Core::Solve(std::vector<uint64_t> syndromes) const {
  std::vector<uint64_t> values(columns_.size());
  const auto words = static_cast<int>(words_);
  for (size_t row = 0; row < syndromes.size(); ++row) {
    const uint64_t wanted = syndromes[row];
    if (wanted == 0) continue;
    const uint64_t* known = &basis_[row * 2 * words];
    ForEachIn(known, words, [&](int other) { syndromes[other] ^= wanted; });
    ForEachIn(known + words, words, [&](int column) { values[column] ^= wanted; });
  }
  return values;
}

}  // namespace qclift
