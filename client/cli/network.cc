#include "client/cli/network.h"

#include "client/cli/options.h"
#include "client/cli/tls_certificate.h"
#include "common/support/file.h"
#include "common/support/text.h"

namespace qclift {

Option::Rule NeedsServer() {
  return {[](const Arguments& arguments) { return ReadServer(arguments).has_value(); },
          "has no effect without a coordinator; give --server"};
}

std::vector<Option> ServerOptions() {
  return {
      Option{"--server", "HOST:PORT", "The coordinator; by default $QCLIFT_SERVER, if that is set"}
          .NotWith({"--store"}),
      Option{"--token-file", "FILE", "Holds your token; by default it is $QCLIFT_TOKEN"}.OnlyIf(
          NeedsServer()),
      Option{"--tls-ca", "FILE",
             "Trust this certificate; by default $QCLIFT_TLS_CA, or the system's"}
          .OnlyIf(NeedsServer()),
      Option{"--insecure", "", "Use no TLS beyond loopback"}
          .OnlyIf(NeedsServer())
          .NotWith({"--tls-ca"})};
}

std::optional<std::string> ReadServer(const Arguments& arguments) {
  if (arguments.Has("--server")) return arguments.Text("--server");
  if (arguments.Has("--store") || Environment("QCLIFT_SERVER").empty()) return std::nullopt;
  return Environment("QCLIFT_SERVER");
}

absl::StatusOr<Connection> ConnectTo(const std::string& server, const Arguments& arguments) {
  Credentials credentials{.token = Environment("QCLIFT_TOKEN"),
                          .insecure = arguments.Has("--insecure")};
  if (arguments.Has("--token-file")) {
    QCLIFT_ASSIGN_OR_RETURN(credentials.token, ReadFile(arguments.Text("--token-file")));
  }
  credentials.token = std::string(Trim(credentials.token));
  const std::string authority =
      arguments.Has("--tls-ca") ? arguments.Text("--tls-ca") : Environment("QCLIFT_TLS_CA");
  if (!authority.empty() && !credentials.insecure) {
    QCLIFT_ASSIGN_OR_RETURN(credentials.authority, ReadFile(authority));
    QCLIFT_RETURN_IF_ERROR(Within(Printable(authority), CheckAuthority(credentials.authority)));
  }
  return Connect(server, credentials);
}

std::vector<Option> AccessOptions() {
  return {
      Option{"--tls-cert", "FILE", "The certificate, in PEM"}.With({"--tls-key"}),
      Option{"--tls-key", "FILE", "Its key"}.With({"--tls-cert"}),
      {"--tokens", "FILE",
       "Lines of `ROLE TOKEN`, for read, submit and work; by default $QCLIFT_TOKENS"},
      Option{"--insecure", "", "Admit anyone, and listen beyond loopback without TLS and tokens"}
          .OnlyIf({[](const Arguments& arguments) {
                     return !arguments.Has("--tls-cert") || !arguments.Has("--tokens");
                   },
                   "has no effect with both TLS and tokens"})};
}

absl::StatusOr<Access> ReadAccess(const Arguments& arguments) {
  Access access{.insecure = arguments.Has("--insecure")};
  if (arguments.Has("--tls-cert")) {
    QCLIFT_ASSIGN_OR_RETURN(access.certificate, ReadFile(arguments.Text("--tls-cert")));
    QCLIFT_ASSIGN_OR_RETURN(access.key, ReadFile(arguments.Text("--tls-key")));
  }
  if (arguments.Has("--tokens")) {
    QCLIFT_ASSIGN_OR_RETURN(const std::string text, ReadFile(arguments.Text("--tokens")));
    QCLIFT_RETURN_IF_ERROR(Within(Printable(arguments.Text("--tokens")), access.AddTokens(text)));
  } else if (!Environment("QCLIFT_TOKENS").empty()) {
    QCLIFT_RETURN_IF_ERROR(Within("QCLIFT_TOKENS", access.AddTokens(Environment("QCLIFT_TOKENS"))));
  }
  return access;
}

}  // namespace qclift
