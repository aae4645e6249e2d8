#include "proto/wire/channel.h"

#include <arpa/inet.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <utility>

#include <absl/time/clock.h>
#include <grpcpp/client_context.h>
#include <grpcpp/create_channel.h>

#include "common/support/text.h"
#include "proto/wire/release.h"
#include "qclift/v1/search.grpc.pb.h"

namespace qclift {
namespace {

grpc::ChannelArguments ChannelSettings() {
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);  // http_proxy would divert even 127.0.0.1.
  arguments.SetInt(GRPC_ARG_INITIAL_RECONNECT_BACKOFF_MS, 100);
  arguments.SetInt(GRPC_ARG_MAX_RECONNECT_BACKOFF_MS, 2000);
  arguments.SetInt(GRPC_ARG_DNS_ENABLE_SRV_QUERIES, 0);
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);  // A connection of its own.
  arguments.SetMaxReceiveMessageSize(-1);                   // The result of --all can be large.
  // A machine that vanishes sends no reset, and a watch would wait for ever.
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, 60'000);
  arguments.SetInt(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  return arguments;
}

// gRPC reports a handshake that can never succeed as it does a coordinator that is down. Only its
// text tells them apart. Returns the cause, or nothing.
std::string_view TlsFaultIn(std::string_view message) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 3> kFaults = {{
      {"certificate verify failed",
       "its certificate has expired, or is not signed by the authority that --tls-ca names (by "
       "default, the system's)"},
      {"is not in peer certificate",
       "its certificate does not name this host; reach it by a name that `serve` logs as it "
       "starts"},
      {"wrong version number", "it does not speak TLS; give --insecure, and no --tls-ca"},
  }};
  for (const auto& [symptom, cause] : kFaults) {
    if (message.find(symptom) != std::string_view::npos) return cause;
  }
  return "";
}

}  // namespace

bool Address::IsLoopback() const {
  in_addr numeric{};
  return host == "localhost" || host == "[::1]" ||
         (inet_pton(AF_INET, host.c_str(), &numeric) == 1 &&
          ntohl(numeric.s_addr) >> 24 == IN_LOOPBACKNET);
}

absl::StatusOr<Address> ParseAddress(const std::string& text) {
  constexpr int kLastPort = 65535;
  const size_t colon = text.rfind(':');
  const std::string host = text.substr(0, colon);
  const int64_t port =
      colon == std::string::npos ? -1 : ParseInteger(text.substr(colon + 1)).value_or(-1);
  const std::string_view marks = host.starts_with('[') && host.ends_with(']') ? "[]:.%" : ".-_";
  const bool is_host = !host.empty() && std::ranges::all_of(host, [&](unsigned char letter) {
    return std::isalnum(letter) != 0 || marks.find(static_cast<char>(letter)) != std::string::npos;
  });
  if (!is_host || port < 0 || port > kLastPort) {
    return BadInput("address {} is not HOST:PORT, such as 127.0.0.1:7420", Quoted(text));
  }
  return Address{host, static_cast<int>(port)};
}

void Connection::Prepare(grpc::ClientContext& context, double seconds) const {
  // After a failure calls fail at once, and gRPC's new handshake takes a step only every 5 s unless
  // a thread waits for it.
  if (channel->GetState(false) == GRPC_CHANNEL_TRANSIENT_FAILURE) {
    channel->WaitForConnected(absl::ToChronoTime(absl::Now() + absl::Milliseconds(250)));
  }
  if (!token.empty()) context.AddMetadata("authorization", "Bearer " + token);
  if (!guest.empty()) context.AddMetadata("qclift-guest", guest);
  context.AddMetadata(std::string(kReleaseHeader), std::string(ThisRelease()));
  if (seconds > 0) context.set_deadline(absl::ToChronoTime(absl::Now() + absl::Seconds(seconds)));
}

absl::Status Connection::Outcome(const grpc::Status& status) const {
  // gRPC and Abseil number their codes alike.
  absl::Status outcome(static_cast<absl::StatusCode>(status.error_code()),
                       Printable(status.error_message()));
  const bool unreached = absl::IsUnavailable(outcome) || absl::IsDeadlineExceeded(outcome);
  if (!unreached) return outcome;
  const std::string_view fault = TlsFaultIn(MessageOf(outcome));
  return Within("cannot reach the coordinator at " + name,
                fault.empty() ? outcome : absl::UnauthenticatedError(std::string(fault)));
}

absl::Status Connection::RequireSameRelease(std::string_view caller) const {
  constexpr double kSeconds = 10;
  v1::Search::Stub stub(channel);
  const absl::StatusOr<v1::Revision> answer =
      Call(stub, &v1::Search::Stub::GetRevision, v1::RevisionRequest(), kSeconds);
  const std::string they = "coordinator at " + name;
  if (absl::IsUnimplemented(answer.status())) return RequireThisRelease("0.1.0", they, caller);
  QCLIFT_RETURN_IF_ERROR(answer.status());
  return RequireThisRelease(answer->release().empty() ? "0.2.0" : answer->release(), they, caller);
}

void SilenceGrpc() {
  gpr_set_log_function([](gpr_log_func_args* /*line*/) {});
}

absl::StatusOr<Connection> Connect(const std::string& address, const Credentials& credentials) {
  SilenceGrpc();
  if (!std::ranges::all_of(credentials.token,
                           [](unsigned char letter) { return std::isgraph(letter) != 0; })) {
    return BadInput("a token is one word of printable ASCII");
  }
  QCLIFT_ASSIGN_OR_RETURN(const Address parsed, ParseAddress(address));
  const bool tls = !credentials.authority.empty() || !(parsed.IsLoopback() || credentials.insecure);
  const auto security = tls ? grpc::SslCredentials({.pem_root_certs = credentials.authority})
                            : grpc::InsecureChannelCredentials();
  return Connection{
      grpc::CreateCustomChannel("dns:///" + parsed.Describe(), security, ChannelSettings()),
      parsed.Describe() + (tls ? " over TLS" : ""), credentials.token};
}

Connection ConnectToSocket(const std::string& path, std::string name) {
  SilenceGrpc();
  return {grpc::CreateCustomChannel("unix:" + path, grpc::InsecureChannelCredentials(),
                                    ChannelSettings()),
          std::move(name)};
}

grpc::Status ToGrpc(const absl::Status& status) {
  return {static_cast<grpc::StatusCode>(status.code()), MessageOf(status)};
}

}  // namespace qclift
