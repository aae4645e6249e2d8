#include "common/code/coupling.h"

#include <algorithm>
#include <cstdint>
#include <utility>

#include "common/support/limits.h"

namespace qclift {
namespace {

absl::Status CheckRoomFor(const Code& coupled, int64_t times) {
  if (times * std::max(coupled.block_rows, coupled.block_columns) <= kMaxCodeLength &&
      times * std::ssize(coupled.circulants) <= kMaxCodeEdges) {
    return absl::OkStatus();
  }
  return PastLimit("at that length the code is past the limit of {} bits or {} ones",
                   kMaxCodeLength, kMaxCodeEdges);
}

}  // namespace

absl::StatusOr<Code> Terminated(const Code& coupled, int times) {
  QCLIFT_RETURN_IF_ERROR(CheckRoomFor(coupled, int64_t{times} + LongestDelay(coupled)));
  Code code{.block_columns = times * coupled.block_columns, .name = coupled.name};
  for (int t = 0; t < times; ++t) {
    for (const auto [row, column, delay] : coupled.circulants) {
      code.circulants.push_back(
          {((t + delay) * coupled.block_rows) + row, (t * coupled.block_columns) + column, 0});
    }
    code.punctured.insert(code.punctured.end(), coupled.punctured.begin(), coupled.punctured.end());
  }
  std::ranges::sort(code.circulants);
  // Near both ends some checks meet no variable.
  int last = -1;
  for (Circulant& one : code.circulants) {
    if (std::exchange(last, one.row) != one.row) ++code.block_rows;
    one.row = code.block_rows - 1;
  }
  return code;
}

absl::StatusOr<Code> TailBiting(const Code& coupled, int times) {
  QCLIFT_RETURN_IF_ERROR(CheckRoomFor(coupled, times));
  Code code = coupled;
  code.lift = times;
  for (Circulant& one : code.circulants) one.shift %= times;
  std::ranges::sort(code.circulants);
  if (std::ranges::adjacent_find(code.circulants) == code.circulants.end()) return code;
  return BadInput("two delays of one block are equal mod {}, and would cancel", times);
}

int LongestDelay(const Code& coupled) {
  int longest = 0;
  for (const Circulant& one : coupled.circulants) longest = std::max(longest, one.shift);
  return longest;
}

}  // namespace qclift
