// The orders in which results can be listed.
#pragma once

#include <string>

#include "common/support/status.h"
#include "qclift/v1/search.pb.h"

namespace qclift {

inline constexpr const char* kSortKeys = "base, name, girth, bound, lift, length or rate";

// By one of those keys; downwards with a "-" in front. Results that lack a matrix come last where
// the key needs one, and ties keep their order.
absl::Status SortResults(const std::string& order, v1::QueryResponse& response);

}  // namespace qclift
