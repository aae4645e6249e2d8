// What every gRPC client and server of the project has in common.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "common/support/status.h"

namespace grpc {
class ChannelInterface;
class ClientContext;
class Status;
}  // namespace grpc

namespace qclift {

struct Address {
  std::string host;  // An IPv6 address keeps its brackets.
  int port = 0;

  std::string Describe() const { return fmt::format("{}:{}", host, port); }
  bool IsLoopback() const;
  // Without its brackets.
  std::string BareHost() const {
    return host.starts_with('[') ? host.substr(1, host.size() - 2) : host;
  }
};

// "HOST:PORT".
absl::StatusOr<Address> ParseAddress(const std::string& text);

// How a client proves itself, and checks the coordinator.
struct Credentials {
  std::string token;      // Empty for none.
  std::string authority;  // PEM text. With it the connection is TLS.
  // Without an authority, TLS by the system's own is used beyond loopback, unless this is set.
  bool insecure = false;
};

// A way to a coordinator. It connects when it is first used, and again whenever it has to.
struct Connection {
  std::shared_ptr<grpc::ChannelInterface> channel;
  std::string name;  // For messages.
  std::string token;
  std::string guest;  // If it is not empty, the metadata `qclift-guest` of each call.

  // Sets up a call that may take that long, or any time if `seconds` is 0.
  void Prepare(grpc::ClientContext& context, double seconds) const;
  // A failure to get through names the coordinator.
  absl::Status Outcome(const grpc::Status& status) const;

  // Asks the coordinator, and fails unless it is of this release. `caller` is "client" or "worker".
  absl::Status RequireSameRelease(std::string_view caller) const;

  template <class Stub, class Context, class Request, class Response>
  absl::StatusOr<Response> Call(Stub& stub,
                                grpc::Status (Stub::*method)(Context*, const Request&, Response*),
                                const Request& request, double seconds) const {
    Context context;
    Prepare(context, seconds);
    Response response;
    QCLIFT_RETURN_IF_ERROR(Outcome((stub.*method)(&context, request, &response)));
    return response;
  }
};

absl::StatusOr<Connection> Connect(const std::string& address, const Credentials& credentials);
// To a Unix socket.
Connection ConnectToSocket(const std::string& path, std::string name);

// gRPC logs each failed handshake at length. Failures reach us as statuses.
void SilenceGrpc();

grpc::Status ToGrpc(const absl::Status& status);

}  // namespace qclift
