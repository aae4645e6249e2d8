#include "server/service/access.h"

#include <fmt/core.h>
#include <openssl/crypto.h>
#include <unistd.h>

#include <algorithm>
#include <array>

#include "common/support/text.h"
#include "server/service/peer_user.h"

namespace qclift {
namespace {

// In the order of Role.
constexpr std::array<std::string_view, 3> kRoles = {"read", "submit", "work"};

absl::Status AdmitOwnUser(const Address& peer, const Address& server) {
  QCLIFT_ASSIGN_OR_RETURN(const uid_t user, UserAt(peer, server));
  if (user == geteuid()) return absl::OkStatus();
  return absl::PermissionDeniedError(
      "another user started this coordinator. It has no tokens, and so admits only that user, who "
      "can share it with --tokens");
}

}  // namespace

bool IsSameSecret(std::string_view given, std::string_view secret) {
  return secret.size() == given.size() &&
         CRYPTO_memcmp(secret.data(), given.data(), given.size()) == 0;
}

absl::Status Access::AddTokens(std::string_view text) {
  constexpr size_t kShortest = 16;
  const size_t before = tokens.size();
  const std::string lines = ReplaceAll(ReplaceAll(text, "\ufeff", ""), "\t", " ");
  int number = 0;
  for (const std::string_view line : Split(lines, "\n")) {
    ++number;
    if (line.empty() || line.starts_with('#')) continue;
    for (const std::string_view part : Split(line, ",")) {
      const size_t gap = std::min(part.size(), part.find_first_of(" :"));
      const auto* role = std::ranges::find(kRoles, part.substr(0, gap));
      const std::string_view token = Trim(part.substr(std::min(part.size(), gap + 1)));
      if (role == kRoles.end() || token.size() < kShortest ||
          !std::ranges::all_of(token,
                               [](unsigned char letter) { return std::isgraph(letter) != 0; })) {
        return BadInput(
            "line {} is not a role (read, submit or work) and then a token of at least {} "
            "characters",
            number, kShortest);
      }
      tokens.emplace_back(static_cast<Role>(role - kRoles.begin()), token);
    }
  }
  return tokens.size() > before ? absl::OkStatus() : BadInput("it holds no token");
}

absl::Status Access::MayListenOn(const Address& address) const {
  if (address.IsLoopback() || insecure || (!certificate.empty() && !tokens.empty())) {
    return absl::OkStatus();
  }
  return BadInput(
      "{} is not a loopback address, so it needs --tls-cert, --tls-key and --tokens. With "
      "--insecure instead, anyone who reaches it can submit jobs and report false results",
      address.Describe());
}

absl::Status Access::Admit(std::string_view token, Role needed, const Address& peer,
                           const Address& server) const {
  if (tokens.empty()) return insecure ? absl::OkStatus() : AdmitOwnUser(peer, server);
  bool known = false;
  for (const auto& [role, secret] : tokens) {
    if (!IsSameSecret(token, secret)) continue;
    if (role == needed || (role == Role::kSubmit && needed == Role::kRead)) return absl::OkStatus();
    known = true;
  }
  if (known) {
    return absl::PermissionDeniedError(
        fmt::format("this needs a token with the role `{}`", kRoles[static_cast<int>(needed)]));
  }
  return absl::UnauthenticatedError(
      token.empty() ? "the coordinator needs a token; give it in QCLIFT_TOKEN or with --token-file"
                    : "the coordinator does not know this token");
}

}  // namespace qclift
