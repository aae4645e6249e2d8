// All qclift programs that work together are of one release.
#pragma once

#include <string_view>

#include "common/support/status.h"

namespace qclift {

// Such as "0.3.0".
std::string_view ThisRelease();

// The gRPC metadata in which a qclift program states its release.
inline constexpr std::string_view kReleaseHeader = "qclift-release";

// Fails, naming both releases, unless `release` is this one. `they` and `we` say who the two sides
// are, such as "worker" and "coordinator".
absl::Status RequireThisRelease(std::string_view release, std::string_view they,
                                std::string_view we);

}  // namespace qclift
