// The filters of a list, as people type them into options or into a page's address.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "common/support/status.h"
#include "qclift/v1/search.pb.h"

namespace qclift {

// The text given for a name such as "rows", if any.
using FilterSource = std::function<std::optional<std::string>(const std::string& name)>;

// rows, columns, length, rate, girth, name, proven, limit and after.
absl::StatusOr<v1::QueryRequest> ParseResultFilters(const FilterSource& given);
// limit and before.
absl::StatusOr<v1::ListJobsRequest> ParseJobFilters(const FilterSource& given);

}  // namespace qclift
