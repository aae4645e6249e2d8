// gzip and zlib streams, which may expand to no more than a plain file may hold.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "common/support/status.h"

namespace qclift {

absl::Status ExpandsPastLimit();

// Hands the contents to `take`, piece by piece, and takes their size from `room`.
absl::Status Inflate(std::string_view packed, int64_t& room,
                     const std::function<void(std::string_view)>& take);

// The first bytes of a zlib stream's contents, or fewer if it has no more.
std::string InflatedStart(std::string_view packed, size_t size);

bool LooksLikeGzip(std::string_view bytes);
absl::StatusOr<std::string> Gunzip(std::string_view bytes);

}  // namespace qclift
