// Finds what is wrong with a TLS certificate beforehand, since a failed handshake does not tell.
#pragma once

#include <string>
#include <vector>

#include <absl/time/time.h>

#include "common/support/status.h"

namespace qclift {

// Fails unless some certificate in this PEM text is valid now.
absl::Status CheckAuthority(const std::string& pem);

// A coordinator's own certificate.
class ServerCertificate {
 public:
  // Both are PEM text. Fails if no client could accept them now.
  static absl::StatusOr<ServerCertificate> Of(const std::string& certificate,
                                              const std::string& key);

  // Logs whom it names and when it expires: at the first call, then once a day, and as it expires.
  void LogWhenDue(bool serves_other_machines);

 private:
  std::vector<std::string> names_;
  absl::Time expiry_;
  absl::Time next_log_ = absl::InfinitePast();
};

}  // namespace qclift
