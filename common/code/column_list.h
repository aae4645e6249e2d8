// Choosing among a code's block columns and rows, as users count them: from 1.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "common/code/code.h"
#include "common/support/status.h"

namespace qclift {

// Such as "1..5,7", or "none". For each of so many columns, whether it is named.
absl::StatusOr<std::vector<bool>> ParseColumnList(std::string_view text, int columns);
// The way back.
std::string DescribeColumns(const std::vector<bool>& columns);

// Only the first block rows, without the columns that this leaves empty.
Code FirstRows(Code code, int rows);

}  // namespace qclift
