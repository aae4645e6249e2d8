// Files that are not what a reader would take them for.

#include <algorithm>
#include <bit>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "common/formats/dialects.h"
#include "common/support/text.h"

namespace qclift {
namespace {

// N on a line of its own, over numbers that are mostly powers of two, some far too large for
// shifts.
bool HoldsBitMasks(std::string_view head) {
  constexpr int kWidestMask = 64;
  const size_t end = head.find('\n');
  const int64_t lift = ParseInteger(head.substr(0, end)).value_or(0);
  if (lift < 2 || lift > kWidestMask || end == std::string_view::npos) return false;
  const std::string numbers = ReplaceAll(head.substr(end), "\n", " ");
  int masks = 0;
  int others = 0;
  for (const std::string_view word : Split(numbers, " ")) {
    const int64_t number = ParseInteger(word).value_or(0);
    if (number > lift) ++(std::has_single_bit(static_cast<uint64_t>(number)) ? masks : others);
  }
  return masks > 2 * others + 2;
}

// `length checks q`, and then the bits' degrees, perhaps after the largest degrees.
bool IsOverLargerField(std::string_view head) {
  std::vector<NumberRow> rows;
  for (const std::string_view line : Split(head, "\n")) {
    absl::StatusOr<NumberRow> row = ParseNumberRow(line, 0);
    if (row.ok() && !row->cells.empty()) rows.push_back(*std::move(row));
    if (rows.size() == 4) break;
  }
  if (rows.size() < 4 || rows[0].size() != 3) return false;
  const std::vector<int>& sizes = rows[0].cells;
  const size_t degrees = rows[1].size() == 2 ? 2 : 1;
  return sizes[2] > 2 && std::has_single_bit(static_cast<unsigned>(sizes[2])) &&
         sizes[0] != sizes[1] && rows[degrees].size() == sizes[0] &&
         rows[degrees + 1].size() == sizes[1] && std::ranges::min(rows[degrees].cells) > 0;
}

}  // namespace

absl::Status CheckIsNotForeign(std::string_view text) {
  const std::string_view head = Trim(text.substr(0, 100'000));
  const auto has = [&](std::string_view words) {
    return head.find(words) != std::string_view::npos;
  };
  if (has("colptr") && has("rowval")) {
    return BadInput(
        "LDPC4QKD's compressed sparse columns are not read. Build H from colptr and rowval with "
        "scipy.sparse.csc_matrix (lifting it, if the values are shifts), and save it with "
        "save_npz");
  }
  if (head.starts_with("nc:") && has("mc:")) {
    return BadInput(
        "libldpc's heading is not read. Delete the lines before the first pair of numbers and give "
        "--input-format triplets; its puncturing then takes --puncture");
  }
  if (has("\ndense\n") || has("\nsparse\n") || has("transmitted_bits")) {
    return BadInput("this is a protograph, which has no shifts yet; give it to `search --base`");
  }
  if (HoldsBitMasks(head)) {
    return BadInput(
        "its circulants seem to be bit masks, which are not read. Write each as the places of its "
        "bits (-1 for 0, and 3&5 for 40), without the first line, and give --lift");
  }
  if (IsOverLargerField(head)) {
    return BadInput(
        "this seems to be a non-binary code, over GF(q), and qclift works on binary codes only; "
        "write its binary image, or its graph without the coefficients, as an alist");
  }
  return absl::OkStatus();
}

bool LooksLikeGenerator(const Code& code) {
  constexpr int kShort = 24;
  if (code.length() < kShort || code.block_rows >= code.block_columns) return false;
  std::vector<int> degrees(code.block_columns);
  for (const Circulant& one : code.circulants) ++degrees[one.column];
  std::vector<bool> has_own_bit(code.block_rows);
  for (const Circulant& one : code.circulants) {
    if (degrees[one.column] == 1) has_own_bit[one.row] = true;
  }
  const double row_weight = static_cast<double>(code.circulants.size()) / code.block_rows;
  const bool is_systematic = std::ranges::count(has_own_bit, false) == 0;
  constexpr double kLowWeight = 7;
  return row_weight > kLowWeight &&
         (is_systematic ? row_weight > 0.2 * (code.length() - code.checks())
                        : row_weight > 0.4 * code.length());
}

}  // namespace qclift
