// A coordinator, its gRPC server and some worker threads, in this process. `serve` is a Host with
// an address, and a local `search` is one without.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "server/service/coordinator.h"
#include "server/service/rpc_server.h"
#include "worker/runtime/local_workers.h"

namespace qclift {

class Host {
 public:
  struct Options {
    std::string store;
    Coordinator::Options coordinator;
    LocalWorkers::Size workers;
    std::optional<Address> address;
    Access access;
    std::string socket;  // The path of a Unix socket to serve on too, if one can be made there.
  };

  static absl::StatusOr<std::unique_ptr<Host>> Start(const Options& options);
  // The threads report what they have done before the store closes.
  ~Host();

  Coordinator& coordinator() { return *coordinator_; }
  RpcServer& server() { return *server_; }
  // Fails if the store has failed, or if this process's own threads have been refused.
  absl::Status health() const;

 private:
  Host() = default;

  std::unique_ptr<Coordinator> coordinator_;
  std::unique_ptr<RpcServer> server_;
  std::unique_ptr<LocalWorkers> workers_;
};

}  // namespace qclift
