#include "common/channel/lp/row_sums.h"

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <queue>
#include <utility>

#include "common/support/bit_matrix.h"
#include "common/support/bits.h"

namespace qclift {
namespace {

// H with its columns in order of falling doubt, in reduced echelon form on the fractional ones.
class ReducedMatrix {
 public:
  ReducedMatrix(std::span<const std::vector<int>> checks, std::span<const double> x)
      : bit_at_(x.size()), matrix_(static_cast<int>(checks.size()), static_cast<int>(x.size())) {
    std::iota(bit_at_.begin(), bit_at_.end(), 0);
    const auto whole =
        std::ranges::stable_partition(bit_at_, [&](int v) { return DoubtOf(x[v]) > kLpTolerance; });
    std::ranges::stable_sort(bit_at_.begin(), whole.begin(), std::ranges::greater(),
                             [&](int v) { return DoubtOf(x[v]); });
    std::vector<int> column_of(x.size());
    for (int column = 0; column < std::ssize(x); ++column) column_of[bit_at_[column]] = column;
    for (int row = 0; row < rows(); ++row) {
      for (const int v : checks[row]) SetBit(matrix_[row], column_of[v]);
    }
    for (auto v = bit_at_.begin(); v != whole.begin(); ++v) {
      const auto column = static_cast<int>(doubts_.size());
      if (matrix_.Pivot(static_cast<int>(pivots_.size()), column)) pivots_.push_back(column);
      doubts_.push_back(DoubtOf(x[*v]));
    }
  }

  int words() const { return matrix_.words(); }
  int rows() const { return matrix_.rows(); }
  const uint64_t* Row(int row) const { return matrix_[row]; }
  // Of the first rows. The others hold no fractional bit.
  const std::vector<int>& pivots() const { return pivots_; }
  // Of the fractional columns.
  const std::vector<double>& doubts() const { return doubts_; }

  std::vector<int> CheckOf(const uint64_t* sum) const {
    std::vector<int> check;
    ForEachIn(sum, words(), [&](int column) { check.push_back(bit_at_[column]); });
    return check;
  }

  // Of the sum's bits; or anything from `limit` on.
  double DoubtIn(const uint64_t* sum, double limit) const {
    double total = 0;
    for (int word = 0; 64 * word < std::ssize(doubts_); ++word) {
      for (const int bit : BitsOf(sum[word])) {
        const int column = (64 * word) + bit;
        if (column >= std::ssize(doubts_) || (total += doubts_[column]) >= limit) return total;
      }
    }
    return total;
  }

 private:
  std::vector<int> bit_at_;
  BitMatrix matrix_;
  std::vector<int> pivots_;
  std::vector<double> doubts_;
};

class SumSearch {
 public:
  SumSearch(const ReducedMatrix& matrix, std::span<const double> x) : matrix_(matrix), x_(x) {}

  ParityChecks Run() {
    for (int row = 0; row < matrix_.rows(); ++row) Try(matrix_.Row(row));
    for (int rows = 2; steps_left_ > 0 && std::exchange(reached_, false); ++rows) {
      sums_.assign(static_cast<size_t>(rows + 1) * matrix_.words(), 0);
      Extend(sums_.data(), 0, rows);
    }
    ParityChecks checks;
    for (; !deepest_.empty(); deepest_.pop()) checks.push_back(deepest_.top().second);
    return checks;
  }

 private:
  static constexpr size_t kMostCuts = 32;

  // A cut's depth is at most 1 less its doubt.
  double DoubtLimit() const {
    return 1 - (deepest_.size() < kMostCuts ? kLpTolerance : deepest_.top().first);
  }

  void Try(const uint64_t* sum) {
    if (matrix_.DoubtIn(sum, DoubtLimit()) >= DoubtLimit()) return;
    std::vector<int> check = matrix_.CheckOf(sum);
    const double depth = CutDepth(check, x_);
    if (depth > kLpTolerance) deepest_.emplace(depth, std::move(check));
    if (deepest_.size() > kMostCuts) deepest_.pop();
  }

  // Adds that many more rows, from `first` on. No row changes a column before its pivot, so the
  // doubt there is settled, and bounds all that follows.
  void Extend(uint64_t* sum, int first, int more) {
    const std::vector<double>& doubts = matrix_.doubts();
    uint64_t* next = sum + matrix_.words();
    double settled = 0;
    for (int row = first, column = 0; row < std::ssize(matrix_.pivots()) && steps_left_ > 0;
         ++row) {
      for (; column < matrix_.pivots()[row]; ++column) {
        if (HasBit(sum, column)) settled += doubts[column];
      }
      if (settled >= DoubtLimit()) return;
      if (settled + doubts[column] >= DoubtLimit()) continue;
      --steps_left_;
      for (int word = 0; word < matrix_.words(); ++word) {
        next[word] = sum[word] ^ matrix_.Row(row)[word];
      }
      if (more > 1) {
        Extend(next, row + 1, more - 1);
      } else {
        reached_ = true;
        Try(next);
      }
    }
  }

  const ReducedMatrix& matrix_;
  std::span<const double> x_;
  int steps_left_ = 10'000;
  bool reached_ = true;  // Whether the last pass got as far as a whole sum.
  std::vector<uint64_t> sums_;
  using Cut = std::pair<double, std::vector<int>>;
  std::priority_queue<Cut, std::vector<Cut>, std::greater<>> deepest_;
};

}  // namespace

ParityChecks CuttingRows(std::span<const std::vector<int>> checks, std::span<const double> x) {
  const ReducedMatrix matrix(checks, x);
  ParityChecks cutting;
  for (int row = 0; row < matrix.rows(); ++row) {
    if (matrix.DoubtIn(matrix.Row(row), 1) >= 1) continue;
    std::vector<int> check = matrix.CheckOf(matrix.Row(row));
    if (CutDepth(check, x) > kLpTolerance) cutting.push_back(std::move(check));
  }
  return cutting;
}

ParityChecks DeepestSums(std::span<const std::vector<int>> checks, std::span<const double> x) {
  const ReducedMatrix matrix(checks, x);
  return SumSearch(matrix, x).Run();
}

}  // namespace qclift
