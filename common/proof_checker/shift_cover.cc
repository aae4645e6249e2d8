#include "common/proof_checker/shift_cover.h"

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <set>
#include <vector>

namespace qclift {
namespace {

// The shift that a symmetry must keep at this entry, or a negative number if there is none.
int ShiftToKeep(const Base& base, const ExponentMatrix& partial, int row, int column,
                int layer = 0) {
  const int fixed = base.at(row, column, layer);
  return fixed >= 0 ? fixed % partial.lift : partial.at(row, column, layer);
}

// Adding 1 to some rows and taking 1 from some columns keeps an entry if both its row and its
// column move, or neither. So with the row moves all that kept entries join to it. If that leaves
// out the column, repeats of this offset give the entry every value.
bool OffsetsMove(const Base& base, const ExponentMatrix& partial, int row, int column) {
  std::vector<bool> row_moves(base.rows);
  std::vector<bool> column_moves(base.columns);
  row_moves[row] = true;
  for (bool grew = true; grew && !column_moves[column];) {
    grew = false;
    for (int i = 0; i < base.rows; ++i) {
      for (int j = 0; j < base.columns; ++j) {
        if (row_moves[i] == column_moves[j] || ShiftToKeep(base, partial, i, j) < 0) continue;
        row_moves[i] = column_moves[j] = grew = true;
      }
    }
  }
  return !column_moves[column];
}

// They must also keep the order within a block, and so are none while a block that is not finished
// has a free shift above 0.
std::vector<int64_t> UnitsThatKeepEveryShift(const Base& base, const ExponentMatrix& partial) {
  std::set<int> kept;
  for (int i = 0; i < base.rows; ++i) {
    for (int j = 0; j < base.columns; ++j) {
      const int edges = base.Edges(i, j);
      for (int layer = 0; layer < edges; ++layer) {
        const int shift = std::max(0, ShiftToKeep(base, partial, i, j, layer));
        kept.insert(shift);
        const bool finished = partial.at(i, j, edges - 1) >= 0;
        if (!finished && shift > 0 && base.at(i, j, layer) == Base::kFree) return {};
      }
    }
  }
  std::vector<int64_t> units;
  for (int64_t unit = 1; unit <= partial.lift; ++unit) {
    const auto keeps = [&](int shift) { return unit * shift % partial.lift == shift; };
    if (std::gcd(unit, partial.lift) == 1 && std::ranges::all_of(kept, keeps)) {
      units.push_back(unit);
    }
  }
  return units;
}

// The shifts that an entry may have, and which of them are accounted for.
class ShiftAccount {
 public:
  ShiftAccount(const Base& base, const ExponentMatrix& partial, int row, int column, int layer,
               int values, std::span<const int> shifts)
      : row_(row), column_(column), covered_(values) {
    if (const int fixed = base.at(row, column, layer); fixed >= 0) {
      covered_.flip();
      if (fixed % partial.lift < values) covered_[fixed % partial.lift] = false;
    } else if (layer > 0 && base.at(row, column, layer - 1) == Base::kFree) {
      std::fill_n(covered_.begin(), partial.at(row, column, layer - 1) + 1, true);
    }
    for (const int shift : shifts) {
      if (shift < values) Cover(shift);
    }
  }

  void Cover(int64_t shift) { covered_[shift] = true; }

  absl::Status Check() const {
    const auto gap = std::find(covered_.begin(), covered_.end(), false);
    if (gap == covered_.end()) return absl::OkStatus();
    return absl::DataLossError(
        fmt::format("it leaves out shift {} of entry ({},{}), and no symmetry covers that",
                    gap - covered_.begin(), row_, column_));
  }

 private:
  int row_;
  int column_;
  std::vector<bool> covered_;
};

}  // namespace

// A symmetry must make the entry the least of the free shifts that its block still lacks. So it
// counts only if it leads to the least value that it can give.
absl::Status CheckShiftsCover(const Base& base, const ExponentMatrix& partial, int row, int column,
                              std::span<const int> shifts, int layer) {
  ShiftAccount account(base, partial, row, column, layer, partial.lift, shifts);
  if (base.at(row, column, layer) >= 0 || account.Check().ok()) return account.Check();
  if (std::ranges::count(shifts, 0) > 0 && OffsetsMove(base, partial, row, column)) {
    return absl::OkStatus();
  }
  const std::vector<int64_t> units = UnitsThatKeepEveryShift(base, partial);
  for (const int shift : shifts) {
    const auto lowers = [&](int64_t unit) { return unit * shift % partial.lift < shift; };
    if (std::ranges::any_of(units, lowers)) continue;
    for (const int64_t unit : units) account.Cover(unit * shift % partial.lift);
  }
  return account.Check();
}

absl::Status CheckDelaysCover(const Base& base, const ExponentMatrix& partial, int row, int column,
                              std::span<const int> shifts, int layer, int memory) {
  return ShiftAccount(base, partial, row, column, layer, memory + 1, shifts).Check();
}

// While all edges so far are the identity, one permutation of the copies of a connected part keeps
// them so. It can exchange any two images of an edge that leaves the part.
absl::Status CheckImagesCover(std::span<const PreliftedEdge> edges, int prelift,
                              std::span<const int> images) {
  const PreliftedEdge& edge = edges.back();
  std::set<int> covered(images.begin(), images.end());
  covered.insert(edge.images.begin(), edge.images.end());
  if (std::ssize(covered) == prelift) return absl::OkStatus();

  const auto earlier = edges.first(edges.size() - 1);
  std::set<int> rows;
  std::set<int> columns = {edge.column};
  for (size_t size = 0; size < rows.size() + columns.size();) {
    size = rows.size() + columns.size();
    for (const PreliftedEdge& other : earlier) {
      if (columns.contains(other.column)) rows.insert(other.row);
      if (rows.contains(other.row)) columns.insert(other.column);
    }
  }
  const auto is_identity = [](const PreliftedEdge& one) {
    return std::ranges::is_sorted(one.images);
  };
  if (covered.size() > edge.images.size() && !rows.contains(edge.row) &&
      std::ranges::all_of(earlier, is_identity)) {
    return absl::OkStatus();
  }
  return absl::DataLossError(
      fmt::format("it leaves out a pre-lift of block ({},{}), and no symmetry covers that",
                  edge.row, edge.column));
}

}  // namespace qclift
