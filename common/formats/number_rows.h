// Text as rows of whole numbers, which is what most formats come down to.
#pragma once

#include <climits>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "common/formats/plain_text.h"

namespace qclift {

// What a reader assumed or left out. The user must see it.
using Notes = std::vector<std::string>;

struct NumberRow {
  int line = 0;
  std::vector<int> cells;
  // The further shifts of cells such as 329&215: the cell's place, and the shift.
  std::vector<std::pair<int, int>> more;

  int size() const { return static_cast<int>(cells.size()); }
};
using NumberRows = std::vector<NumberRow>;

// Stands for "*", where that is allowed.
inline constexpr int kStar = INT_MIN;

// One line. Cells are separated by blanks, or by commas, semicolons or bars. "3.0" is 3, and a lone
// "-" is -1.
absl::StatusOr<NumberRow> ParseNumberRow(std::string_view text, int line, bool allow_stars = false);

// Leaves out blank lines, comments after # or %, title lines before the first number, and the
// labels of a table whose corner is empty.
absl::StatusOr<NumberRows> ParseNumberRows(std::string_view text, Notes& notes,
                                           bool allow_stars = false);

// Where the lines of words that end the text begin. Its size, if there are none.
size_t FooterOf(std::string_view text);

// The lines that have letters, such as titles and footers, without their comments.
std::string WordsOf(std::string_view text);

// Fails unless each row has that many cells.
absl::Status CheckWidth(std::span<const NumberRow> rows, int width);

}  // namespace qclift
