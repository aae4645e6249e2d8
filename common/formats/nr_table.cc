// The base graphs of 5G NR, as 3GPP lists them.

#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>

#include "common/formats/readers.h"
#include "common/support/limits.h"

namespace qclift {
namespace {

// 3GPP TS 38.212, table 5.3.2-1: set i holds the lifts kNrOddParts[i] * 2^j up to 384.
constexpr std::array kNrOddParts = {1, 3, 5, 7, 9, 11, 13, 15};
constexpr int kLargestNrLift = 384;
// Each later row ends in a column of its own.
constexpr int kCoreRows = 4;

absl::StatusOr<int> NrSetOf(std::optional<int> lift) {
  if (!lift) {
    return BadInput("a 5G NR base graph holds eight sets of shifts; choose one with --lift");
  }
  const auto* set =
      std::ranges::find(kNrOddParts, *lift >> std::countr_zero(static_cast<unsigned>(*lift)));
  if (set == kNrOddParts.end() || *lift < 2 || *lift > kLargestNrLift) {
    return BadInput(
        "{} is no lifting size of 5G NR: those are 2, 3, 5, 7, 9, 11, 13 or 15 times a power of "
        "two, up to {}",
        *lift, kLargestNrLift);
  }
  return static_cast<int>(set - kNrOddParts.begin());
}

}  // namespace

bool LooksLikeNrTable(std::string_view text) {
  constexpr size_t kHead = 400;
  const std::string head = absl::AsciiStrToLower(std::string(text.substr(0, kHead)));
  return head.find("row index") != std::string::npos && head.find("set index") != std::string::npos;
}

// Each line is a row, a column and eight shifts. The row is left out where it stays the same.
absl::StatusOr<Code> ReadNrTable(std::string_view text, const ReadOptions& options, Notes& notes) {
  std::optional<int> lift = options.lift ? options.lift : options.searched_lift;
  if (options.wanted == Wanted::kPattern) lift = lift.value_or(kLargestNrLift);
  QCLIFT_ASSIGN_OR_RETURN(const int set, NrSetOf(lift));
  Notes titles;
  QCLIFT_ASSIGN_OR_RETURN(NumberRows rows, ParseNumberRows(text, titles));
  constexpr int kSets = kNrOddParts.size();
  if (rows[0].size() == kSets) rows.erase(rows.begin());  // The numbers of the sets.
  Code code{.lift = *lift};
  int row = -1;
  for (const NumberRow& entry : rows) {
    if (entry.size() == kSets + 2) row = entry.cells[0];
    if (row < 0 || entry.size() < kSets + 1 || entry.size() > kSets + 2 || !entry.more.empty() ||
        std::ranges::min(entry.cells) < 0 || std::ranges::max(entry.cells) > kMaxCodeLength) {
      return BadLine(entry.line, "this is not a row index, a column index and {} shifts", kSets);
    }
    const std::span<const int> cells = std::span(entry.cells).last(kSets + 1);
    if (!code.circulants.empty() &&
        std::pair(row, cells[0]) <=
            std::pair(code.circulants.back().row, code.circulants.back().column)) {
      return BadLine(entry.line, "row {}, column {} is repeated or out of order", row, cells[0]);
    }
    code.circulants.push_back({row, cells[0], cells[1 + set] % *lift});
    code.block_columns = std::max(code.block_columns, cells[0] + 1);
  }
  code.block_rows = row + 1;
  QCLIFT_RETURN_IF_ERROR(
      CheckCodeSize(code.block_rows, code.block_columns, *lift, std::ssize(code.circulants)));
  const auto size = std::tuple(code.block_rows, code.block_columns, std::ssize(code.circulants));
  if (size == std::tuple(46, 68, 316) || size == std::tuple(42, 52, 197)) return code;
  if (code.block_rows > kCoreRows &&
      std::ranges::count(code.circulants, code.circulants.back().column, &Circulant::column) > 1) {
    return BadLine(rows.back().line, "row {} lacks its parity bit; is the file cut short?", row);
  }
  notes.push_back(
      fmt::format("line {}: the table ends with {} entries, where base graph 1 has 316 and base "
                  "graph 2 has 197; it is taken as it stands",
                  rows.back().line, code.circulants.size()));
  return code;
}

}  // namespace qclift
