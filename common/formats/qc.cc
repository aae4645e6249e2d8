// AFF3CT's table of shifts under the line `columns rows N`, and its like with that line in another
// order.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "common/formats/dialects.h"

namespace qclift {
namespace {

// The columns, the rows and N. Any order but the usual one must fit the table exactly.
std::array<int, 3> SizesIn(const NumberRow& header, std::span<const NumberRow> body, Notes& notes) {
  struct Order {
    const char* words;
    int columns;
    int rows;
    int lift;
  };
  const std::vector<int>& cells = header.cells;
  if (!body.empty() && body[0].size() != cells[0] && CheckWidth(body, body[0].size()).ok()) {
    for (const Order& order : {Order{"rows columns N", 1, 0, 2}, Order{"N rows columns", 2, 1, 0},
                               Order{"N columns rows", 1, 2, 0}}) {
      if (cells[order.columns] != body[0].size() || cells[order.rows] != std::ssize(body)) continue;
      notes.push_back(fmt::format("line {}: the header is taken as `{}`, to fit the table",
                                  header.line, order.words));
      return {cells[order.columns], cells[order.rows], cells[order.lift]};
    }
  }
  return {cells[0], cells[1], cells[2]};
}

}  // namespace

bool LooksLikeQc(const NumberRows& rows, const ReadOptions& options) {
  const std::vector<int>& header = rows[0].cells;
  const bool may_be_bare = options.lift || options.wanted != Wanted::kCode;
  if (header.size() != 3 || !rows[0].more.empty()) return false;
  if (rows.size() == 1 || rows[1].size() != 3) return rows.size() > 1 || !may_be_bare;
  // Every line has three numbers, so the first may be a row of a bare table.
  if (std::ranges::min(header) < 1) return false;
  if (!may_be_bare) return header[0] == 3 || header[1] == 3;
  const auto after_table = std::ssize(rows) - 1 - header[1];
  return header[0] == 3 && header[2] == options.lift.value_or(header[2]) &&
         (after_table == 0 || (after_table == 1 && IsBinary(rows.back())));
}

absl::StatusOr<Code> ReadQc(NumberRows rows, ReadOptions& options, Notes& notes) {
  QCLIFT_RETURN_IF_ERROR(CheckWidth({rows.data(), 1}, 3));
  const NumberRow& header = rows[0];
  const std::span<NumberRow> body = std::span(rows).subspan(1);
  const auto [columns, height, lift] = SizesIn(header, body, notes);
  QCLIFT_RETURN_IF_ERROR(
      Within(fmt::format("line {}", header.line), CheckCodeSize(height, columns, lift, 0)));
  QCLIFT_RETURN_IF_ERROR(CheckWidth(body, columns));
  if (std::ssize(body) < height) {
    return BadLine(rows.back().line, "the file ends after {} of the {} rows that its header gives",
                   body.size(), height);
  }
  const std::optional<int> first = std::exchange(options.shifts_from, std::nullopt);
  if (first == 1) CountShiftsFromZero(body.first(height));
  if (!first && SeemsCountedFromOne(body.first(height), lift)) {
    notes.push_back(fmt::format("0 is taken as the identity. {}", kFromOneAdvice));
  }
  QCLIFT_ASSIGN_OR_RETURN(Code code, CodeFromShifts(body.first(height), lift, notes));
  if (std::ssize(body) == height) return code;
  const NumberRow& sent = body[height];
  if (std::ssize(body) > height + 1 || !IsBinary(sent) || std::ranges::count(sent.cells, 1) == 0) {
    return BadLine(sent.line,
                   "the header gives {} rows, and only a puncturing line may follow them: 1 for "
                   "each block column that is sent, and 0 for the others",
                   height);
  }
  for (const int bit : sent.cells) code.punctured.push_back(bit == 0);
  return code;
}

}  // namespace qclift
