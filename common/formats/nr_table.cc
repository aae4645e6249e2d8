// The base graphs of 5G NR, as 3GPP lists them.

#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include "common/formats/dialects.h"
#include "common/support/limits.h"

namespace qclift {
namespace {

// 3GPP TS 38.212, table 5.3.2-1: set i holds the lifts kNrOddParts[i] * 2^j up to 384.
constexpr std::array kNrOddParts = {1, 3, 5, 7, 9, 11, 13, 15};
constexpr int kLargestNrLift = 384;
// Each later row ends in a column of its own.
constexpr int kCoreRows = 4;
// The first shifts of the last core row, which tell the standard's own tables: each set of base
// graph 1, and then of base graph 2 (tables 5.3.2-2 and 5.3.2-3).
constexpr int kNrMarks[][9] = {
    {121, 89, 84, 20, 150, 131, 243, 136, 86},   {276, 87, 0, 275, 199, 153, 56, 132, 305},
    {220, 208, 30, 197, 61, 175, 79, 281, 303},  {201, 18, 165, 5, 45, 142, 16, 34, 155},
    {187, 145, 166, 108, 82, 132, 197, 41, 162}, {97, 94, 49, 279, 139, 166, 91, 106, 246},
    {4, 6, 33, 113, 49, 21, 6, 151, 83},         {128, 23, 162, 220, 43, 186, 96, 1, 216},
    {8, 58, 158, 104, 209, 54, 18, 128, 0},      {136, 175, 113, 72, 123, 118, 28, 186, 0},
    {38, 15, 102, 146, 12, 57, 53, 46, 0},       {185, 6, 36, 124, 124, 110, 156, 133, 1},
    {120, 121, 22, 4, 73, 49, 128, 79, 0},       {53, 174, 174, 127, 17, 89, 17, 105, 0},
    {36, 48, 18, 111, 203, 3, 191, 160, 0},      {239, 171, 95, 110, 159, 199, 43, 75, 1}};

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

// Each N at which the standard's own table begins its last core row as this one does.
std::vector<int> SizesWithItsShifts(const NumberRows& rows) {
  std::vector<int> shifts = rows[kCoreRows - 1].cells;
  std::erase(shifts, ExponentMatrix::kZeroBlock);
  std::vector<int> sizes;
  for (const auto& mark : kNrMarks) {
    const int odd = kNrOddParts[(&mark - kNrMarks) % kNrOddParts.size()];
    for (int size = std::max(odd, 2); size <= kLargestNrLift; size *= 2) {
      const auto agree = [&](int theirs, int ours) { return theirs % size == ours; };
      if (std::equal(std::begin(mark), std::end(mark), shifts.begin(), agree)) {
        sizes.push_back(size);
      }
    }
  }
  return sizes;
}

}  // namespace

absl::Status CheckIsNrTableFor(const NumberRows& rows, int lift) {
  const int largest = LargestCell(rows);
  std::vector<int> sizes = SizesWithItsShifts(rows);
  std::erase_if(sizes, [&](int size) { return size <= largest; });
  if (sizes.empty() && largest < lift) return absl::OkStatus();
  QCLIFT_RETURN_IF_ERROR(NrSetOf(lift).status());
  if (!sizes.empty()) {
    if (sizes.back() % lift == 0 &&
        std::has_single_bit(static_cast<unsigned>(sizes.back() / lift))) {
      return absl::OkStatus();
    }
    return BadInput(
        "its shifts are those of 5G NR at N = {}, and do not give the standard's code at N = {}",
        sizes.back(), lift);
  }
  // New shifts for a larger size of N's set would reach nearly up to that size.
  constexpr double kSeldom = 1e-4;
  int size = lift;
  while (size <= largest && size <= kLargestNrLift) size *= 2;
  int shifts = 0;
  for (const NumberRow& row : rows) {
    for (const int cell : row.cells) shifts += cell > 0 ? 1 : 0;
  }
  if (size <= kLargestNrLift && std::pow((largest + 1.0) / size, shifts) > kSeldom) {
    return absl::OkStatus();
  }
  return BadInput("its shifts reach {}, and so are for no size in 5G NR's set of N = {}", largest,
                  lift);
}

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
