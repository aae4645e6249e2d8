#include "server/host/host.h"

#include <algorithm>

#include "worker/kinds/kinds.h"
#include "worker/runtime/grpc_link.h"

namespace qclift {

absl::StatusOr<std::unique_ptr<Host>> Host::Start(const Options& options) {
  std::unique_ptr<Host> host(new Host);
  Coordinator::Options coordinator = options.coordinator;
  coordinator.kinds = &AllKinds();
  coordinator.own_threads = std::max(1, options.workers.threads);
  QCLIFT_ASSIGN_OR_RETURN(host->coordinator_, Coordinator::Open(options.store, coordinator));
  auto server =
      RpcServer::Start(*host->coordinator_, options.address, options.access, options.socket);
  if (!server.ok() && !options.socket.empty()) {
    server = RpcServer::Start(*host->coordinator_, options.address, options.access);
  }
  QCLIFT_ASSIGN_OR_RETURN(host->server_, std::move(server));
  if (options.workers.threads > 0) {
    host->workers_ =
        std::make_unique<LocalWorkers>(MakeGrpcLink(host->server_->InProcess()), options.workers);
  }
  return host;
}

absl::Status Host::health() const {
  QCLIFT_RETURN_IF_ERROR(coordinator_->health());
  return workers_ ? workers_->refusal() : absl::OkStatus();
}

Host::~Host() {
  if (workers_) workers_->Stop();
  if (coordinator_) coordinator_->Drain();
}

}  // namespace qclift
