#include "proto/wire/release.h"

#include "common/support/text.h"

namespace qclift {

std::string_view ThisRelease() { return QCLIFT_VERSION; }

absl::Status RequireThisRelease(std::string_view release, std::string_view they,
                                std::string_view we) {
  if (release == ThisRelease()) return absl::OkStatus();
  constexpr size_t kLongestShown = 40;
  return absl::FailedPreconditionError(fmt::format(
      "the {} is qclift {}, and the {} is qclift {}; run the same release on both", they,
      release.empty() ? "0.2.0 or earlier" : Printable(release.substr(0, kLongestShown)), we,
      ThisRelease()));
}

}  // namespace qclift
