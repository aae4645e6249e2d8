// NIST's Matrix Market, as coordinates or as an array, general or symmetric.

#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include <algorithm>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "common/formats/readers.h"
#include "common/support/text.h"

namespace qclift {

absl::StatusOr<Code> ReadMatrixMarket(std::string_view text, Notes& notes) {
  const std::string_view from_banner = text.substr(text.find("%%"));
  const std::string banner =
      absl::AsciiStrToLower(std::string(from_banner.substr(0, from_banner.find('\n'))));
  const auto says = [&](const char* word) { return banner.find(word) != std::string::npos; };
  const bool sparse = says("coordinate");
  const bool mirrored = says(" symmetric");
  if (!(sparse || says("array")) || !(mirrored || says("general")) || says("complex")) {
    return BadLine(LineAt(text, text.find("%%")),
                   "only general or symmetric matrices of zeros and ones can be read");
  }
  QCLIFT_ASSIGN_OR_RETURN(const NumberRows rows, ParseNumberRows(text, notes));
  QCLIFT_RETURN_IF_ERROR(CheckWidth({rows.data(), 1}, sparse ? 3 : 2));
  const std::vector<int>& size = rows[0].cells;
  Code code{.block_rows = size[0], .block_columns = size[1]};
  QCLIFT_RETURN_IF_ERROR(Within(fmt::format("line {}", rows[0].line),
                                CheckCodeSize(size[0], size[1], 1, sparse ? size[2] : 0)));
  const std::span<const NumberRow> entries = std::span(rows).subspan(1);
  // An array goes down its columns, and a symmetric one starts each at the diagonal.
  const int64_t cells_above = mirrored ? int64_t{size[0]} * (size[0] - 1) / 2 : 0;
  const int64_t promised = sparse ? size[2] : (int64_t{size[0]} * size[1]) - cells_above;
  const int width = (sparse ? 2 : 0) + (sparse && says("pattern") ? 0 : 1);
  QCLIFT_RETURN_IF_ERROR(CheckWidth(entries, width));
  if (std::ssize(entries) != promised) {
    return BadLine(rows.back().line, "the file ends after {} entries, and its header gives {}",
                   entries.size(), promised);
  }

  std::vector<std::pair<Circulant, int>> ones;  // With their lines.
  int row = 0;
  int column = 1;
  for (const auto& [line, cells, more] : entries) {
    const int value = width == 2 ? 1 : cells.back();
    if (sparse) {
      row = cells[0];
      column = cells[1];
    } else if (++row > size[0]) {
      ++column;
      row = mirrored ? column : 1;
    }
    if (value < 0 || value > 1 || !more.empty()) {
      return BadLine(line, "H holds only zeros and ones");
    }
    if (row < 1 || row > size[0] || column < 1 || column > size[1] ||
        (mirrored && size[0] != size[1])) {
      return BadLine(line, "row {}, column {} is outside the matrix (they are counted from 1)", row,
                     column);
    }
    if (value == 1) ones.push_back({{row - 1, column - 1, 0}, line});
    if (value == 1 && mirrored && row != column) ones.push_back({{column - 1, row - 1, 0}, line});
  }
  std::ranges::sort(ones);
  for (const auto& [one, line] : ones) {
    if (!code.circulants.empty() && code.circulants.back() == one) {
      return BadLine(line, "row {}, column {} is given twice", one.row + 1, one.column + 1);
    }
    code.circulants.push_back(one);
  }
  return code;
}

}  // namespace qclift
