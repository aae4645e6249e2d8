// Who may use a coordinator, by gRPC or by HTTP.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "proto/wire/channel.h"

namespace qclift {

// Whoever may submit may read too. A worker may do neither.
enum class Role : char { kRead, kSubmit, kWork };

// In a time that does not tell where they differ.
bool IsSameSecret(std::string_view given, std::string_view secret);

struct Access {
  std::string certificate;  // PEM text. With it all connections are TLS.
  std::string key;
  std::vector<std::pair<Role, std::string>> tokens;  // With none, see Admit.
  bool insecure = false;

  // Lines, or parts between commas, of the form "ROLE TOKEN" or "ROLE:TOKEN". No error shows a
  // token.
  absl::Status AddTokens(std::string_view text);

  // Refuses an address beyond loopback, unless it has TLS and tokens or is declared insecure.
  absl::Status MayListenOn(const Address& address) const;

  // `token` is what the caller at `peer` sent to `server`, or empty. Without tokens, the user who
  // runs this process may do anything and no other user may, unless it is declared insecure.
  absl::Status Admit(std::string_view token, Role needed, const Address& peer,
                     const Address& server) const;
};

}  // namespace qclift
