// The address tables of DVB-S2 and its kin. Line t serves 360 information bits: bit 360 t + i meets
// the checks (x + i q) mod m for each address x, where m = 360 q is the number of checks. Parity
// bit j meets the checks j and j + 1.

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "common/formats/dialects.h"

namespace qclift {

absl::StatusOr<Code> ReadDvbTable(const NumberRows& rows, std::optional<int> length) {
  constexpr int kGroup = 360;
  if (!length) {
    return BadInput(
        "a DVB address table does not give its length; give it with --length: 16200 for a short "
        "frame, or 64800 for a normal one");
  }
  if (*length % kGroup != 0 || *length / kGroup <= std::ssize(rows)) {
    return BadInput("--length must be a multiple of {} above the table's {} information bits",
                    kGroup, kGroup * std::ssize(rows));
  }
  QCLIFT_RETURN_IF_ERROR(CheckHasNoCounts(rows));
  const int information = kGroup * static_cast<int>(rows.size());
  const int checks = *length - information;
  QCLIFT_RETURN_IF_ERROR(CheckCodeSize(checks, *length, 1, 0));
  std::vector<Circulant> ones;
  int column = 0;
  int largest = 0;
  for (const NumberRow& row : rows) {
    largest = std::max(largest, std::ranges::max(row.cells));
    if (std::ranges::min(row.cells) < 0 || largest >= checks || !row.more.empty()) {
      return BadLine(row.line, "an address is outside 0 to {}; is --length {} right?", checks - 1,
                     *length);
    }
    if (row.size() > 1 && row.cells.back() == 0) {
      return BadLine(row.line,
                     "the 0 at its end may be padding. If so, delete it; if it is an address, put "
                     "it first");
    }
    QCLIFT_RETURN_IF_ERROR(
        CheckCodeSize(1, 1, 1, std::ssize(ones) + (int64_t{kGroup} * row.size())));
    for (int i = 0; i < kGroup; ++i, ++column) {
      for (const int address : row.cells) {
        ones.push_back({(address + (i * (checks / kGroup))) % checks, column, 0});
      }
    }
  }
  if (2 * largest < checks) {
    return BadInput("no address is above {}, of {} checks; is --length {} right?", largest, checks,
                    *length);
  }
  for (int j = 0; j < checks; ++j) {
    ones.push_back({j, information + j, 0});
    if (j + 1 < checks) ones.push_back({j + 1, information + j, 0});
  }
  return CodeFromOnes(checks, *length, std::move(ones));
}

}  // namespace qclift
