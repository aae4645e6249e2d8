#include "common/channel/encoding/parity_part.h"

#include <algorithm>
#include <numeric>

#include "common/analysis/rank.h"

namespace qclift {

absl::StatusOr<int> RankOfColumns(Code code, const std::vector<bool>& columns,
                                  const StopFlag& stop) {
  std::erase_if(code.circulants, [&](const Circulant& one) { return !columns[one.column]; });
  return RankOf(TannerGraph(code), stop);
}

absl::StatusOr<std::vector<bool>> ParityPartOf(const Code& code, const StopFlag& stop) {
  const int columns = code.block_columns;
  std::vector<int> degrees(columns);
  for (const Circulant& one : code.circulants) ++degrees[one.column];
  std::vector<bool> part(columns);
  if (std::ranges::min(degrees) > 2 || std::ranges::max(degrees) <= 2) return part;
  QCLIFT_ASSIGN_OR_RETURN(const int rank, RankOf(TannerGraph(code), stop));

  const int width = std::min(code.block_rows, columns);
  const auto is_sparse = [](int degree) { return degree <= 2; };
  for (const int end : {columns - width, 0}) {
    const auto sparse = std::count_if(&degrees[end], &degrees[end] + width, is_sparse);
    if (2 * sparse < std::ranges::count_if(degrees, is_sparse)) continue;
    part.assign(columns, false);
    std::fill_n(part.begin() + end, width, true);
    QCLIFT_ASSIGN_OR_RETURN(const int spanned, RankOfColumns(code, part, stop));
    if (spanned == rank) return part;
  }

  std::vector<int> order(columns);
  std::iota(order.rbegin(), order.rend(), 0);
  std::ranges::stable_sort(order, {}, [&](int column) { return degrees[column]; });
  part.assign(columns, false);
  for (int i = 0, spanned = 0; i < columns && spanned < rank; ++i) {
    part[order[i]] = true;
    QCLIFT_ASSIGN_OR_RETURN(const int with_it, RankOfColumns(code, part, stop));
    part[order[i]] = with_it > spanned;
    spanned = with_it;
  }
  return part;
}

}  // namespace qclift
