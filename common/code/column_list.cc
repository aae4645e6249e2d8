#include "common/code/column_list.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "common/support/text.h"

namespace qclift {

absl::StatusOr<std::vector<bool>> ParseColumnList(std::string_view text, int columns) {
  std::vector<bool> named(columns);
  if (text == "none") return named;
  for (const std::string_view part : Split(text, ",")) {
    const std::vector<std::string_view> ends = Split(part, "..");
    const int64_t first = ParseInteger(ends.front()).value_or(0);
    const int64_t last = ParseInteger(ends.back()).value_or(0);
    if (ends.size() > 2 || first < 1 || last < first || last > columns) {
      return BadInput("{} is not a list of columns within 1..{}, such as 1..2,4", Quoted(text),
                      columns);
    }
    std::fill(named.begin() + first - 1, named.begin() + last, true);
  }
  return named;
}

std::string DescribeColumns(const std::vector<bool>& columns) {
  std::string text;
  for (auto from = columns.begin();
       (from = std::find(from, columns.end(), true)) != columns.end();) {
    const auto to = std::find(from, columns.end(), false);
    text += (text.empty() ? "" : ",") + std::to_string(from - columns.begin() + 1);
    if (to - from > 1) text += ".." + std::to_string(to - columns.begin());
    from = to;
  }
  return text.empty() ? "none" : text;
}

Code FirstRows(Code code, int rows) {
  std::vector<bool> emptied(code.block_columns);
  for (const Circulant& one : code.circulants) emptied[one.column] = true;
  std::erase_if(code.circulants, [&](const Circulant& one) { return one.row >= rows; });
  for (const Circulant& one : code.circulants) emptied[one.column] = false;
  std::vector<int> place(code.block_columns);
  const std::vector<bool> punctured = std::exchange(code.punctured, {});
  code.block_rows = rows;
  code.block_columns = 0;
  for (size_t column = 0; column < place.size(); ++column) {
    if (emptied[column]) continue;
    place[column] = code.block_columns++;
    if (!punctured.empty()) code.punctured.push_back(punctured[column]);
  }
  for (Circulant& one : code.circulants) one.column = place[one.column];
  if (code.sent() == code.length()) code.punctured.clear();
  return code;
}

}  // namespace qclift
