// H as a row, a column and perhaps the value 1 on each line, as MATLAB's spconvert takes it. An
// entry with the value 0 only widens the matrix. `rows columns entries` may stand above.

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "common/formats/dialects.h"

namespace qclift {
namespace {

bool CountsItsEntries(const NumberRows& rows) {
  return rows.size() > 2 && rows[0].size() == 3 && rows[0].cells[2] == std::ssize(rows) - 1;
}

}  // namespace

bool MayBeTriplets(const NumberRows& rows) {
  constexpr size_t kFewEntries = 6;
  const auto entries = std::span(rows).subspan(CountsItsEntries(rows) ? 1 : 0);
  const auto is_entry = [&](const NumberRow& row) {
    return row.size() == 3 && std::ranges::min(row.cells) >= 0 &&
           (row.cells[2] == 1 || (row.cells[2] == 0 && &row == &rows.back()));
  };
  return entries.size() >= kFewEntries && std::ranges::all_of(entries, is_entry) &&
         !std::ranges::all_of(entries, IsBinary);
}

absl::StatusOr<Code> ReadTriplets(const NumberRows& rows, ReadOptions& options, Notes& notes) {
  const bool has_header = CountsItsEntries(rows);
  const auto entries = std::span(rows).subspan(has_header ? 1 : 0);
  QCLIFT_RETURN_IF_ERROR(CheckWidth(entries, entries[0].size() == 2 ? 2 : 3));
  const bool has_zero = std::ranges::any_of(
      entries, [](const NumberRow& entry) { return entry.cells[0] == 0 || entry.cells[1] == 0; });
  const int first = options.shifts_from.value_or(has_zero ? 0 : 1);
  if (!std::exchange(options.shifts_from, std::nullopt)) {
    notes.push_back(
        fmt::format("rows and columns are taken to count from {} (see --shifts-from)", first));
  }
  int64_t height = 0;
  int64_t width = 0;
  std::vector<Circulant> ones;
  for (const NumberRow& entry : entries) {
    const int value = entry.size() == 3 ? entry.cells[2] : 1;
    if (value < 0 || value > 1 || !entry.more.empty()) {
      return BadLine(entry.line, "H holds only zeros and ones");
    }
    if (std::min(entry.cells[0], entry.cells[1]) < first) {
      return BadLine(entry.line, "rows and columns count from {}", first);
    }
    const Circulant one{entry.cells[0] - first, entry.cells[1] - first, 0};
    height = std::max(height, int64_t{one.row} + 1);
    width = std::max(width, int64_t{one.column} + 1);
    if (value == 1) ones.push_back(one);
  }
  if (has_header) height = rows[0].cells[0];
  if (has_header) width = rows[0].cells[1];
  const std::optional<int> length = std::exchange(options.length, std::nullopt);
  QCLIFT_ASSIGN_OR_RETURN(Code code,
                          CodeFromOnes(height, length ? *length : width, std::move(ones)));
  return length ? std::move(code) : Upright(std::move(code), options, notes);
}

}  // namespace qclift
