// The block columns that an encoder's hardware is built around.
#pragma once

#include <vector>

#include "common/code/code.h"
#include "common/support/status.h"
#include "common/support/stop.h"

namespace qclift {

// For each block column, whether it is in the parity part: the last block columns, or the first, as
// many as there are block rows, if they span H's columns and hold half or more of those of degree 1
// or 2. Or else it is the sparsest columns that span. If no column has so low a degree, there is no
// structure to keep, and no column is in it.
absl::StatusOr<std::vector<bool>> ParityPartOf(const Code& code, const StopFlag& stop);

// The rank of some block columns.
absl::StatusOr<int> RankOfColumns(Code code, const std::vector<bool>& columns,
                                  const StopFlag& stop);

}  // namespace qclift
