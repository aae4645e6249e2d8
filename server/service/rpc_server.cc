#include "server/service/rpc_server.h"

#include <fmt/core.h>
#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/grpcpp.h>
#include <random>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <string>
#include <string_view>
#include <utility>

#include "common/support/limits.h"
#include "common/support/text.h"
#include "proto/wire/release.h"
#include "qclift/v1/archive.grpc.pb.h"
#include "qclift/v1/search.grpc.pb.h"
#include "qclift/v1/work.grpc.pb.h"
#include "server/service/coordinator.h"
#include "server/service/guests.h"

namespace qclift {
namespace {

using Context = grpc::ServerContext;

std::string NewToken() {
  std::random_device entropy;
  return fmt::format("{:08x}{:08x}{:08x}{:08x}", entropy(), entropy(), entropy(), entropy());
}

// What all services share.
struct GuardedCoordinator {
  Coordinator& coordinator;
  Access access;
  Address address;        // Where it listens, if anywhere, but for the port.
  std::string own_token;  // With which this process may do anything.
  std::atomic<int> port = 0;

  static std::string_view Header(const Context* context, std::string_view name) {
    const auto found = context->client_metadata().find({name.data(), name.size()});
    return found == context->client_metadata().end()
               ? ""
               : std::string_view(found->second.data(), found->second.size());
  }

  // gRPC gives it as a URI, such as ipv4:127.0.0.1:5000 or ipv6:%5B::1%5D:5000.
  static Address PeerOf(const Context* context) {
    const std::string uri = ReplaceAll(ReplaceAll(context->peer(), "%5B", "["), "%5D", "]");
    return ParseAddress(uri.substr(uri.find(':') + 1)).value_or(Address{});
  }

  // A script states no release. Release 0.2.0 states a revision instead.
  static absl::Status CheckRelease(const Context* context, Role role) {
    const std::string_view release =
        Header(context, "qclift-revision").empty() ? Header(context, kReleaseHeader) : "0.2.0";
    if (release.empty()) return absl::OkStatus();
    return RequireThisRelease(release, role == Role::kWork ? "worker" : "client", "coordinator");
  }

  absl::Status Admit(const Context* context, Role role) const {
    QCLIFT_RETURN_IF_ERROR(CheckRelease(context, role));
    constexpr std::string_view kScheme = "Bearer ";
    const std::string_view header = Header(context, "authorization");
    const std::string_view token = header.starts_with(kScheme) ? header.substr(kScheme.size()) : "";
    // With no address, a caller is this process or comes through the socket in the store's
    // directory.
    if (address.host.empty() || IsSameSecret(token, own_token)) return absl::OkStatus();
    port.wait(0);  // gRPC takes calls a moment before it has told us the port.
    return access.Admit(token, role, PeerOf(context), {address.host, port});
  }

  // `send` takes a function that writes one message.
  template <class Message, class Send>
  grpc::Status Stream(const Context* context, grpc::ServerWriter<Message>* out, Send send) const {
    if (const absl::Status admitted = Admit(context, Role::kRead); !admitted.ok()) {
      return ToGrpc(admitted);
    }
    return ToGrpc(send([&](const Message& message) {
      return out->Write(message) ? absl::OkStatus() : absl::CancelledError("the client has gone");
    }));
  }

  template <class Method, class Response, class... Arguments>
  grpc::Status Call(const Context* context, Role role, Response* response, Method method,
                    const Arguments&... arguments) {
    if (const absl::Status admitted = Admit(context, role); !admitted.ok()) return ToGrpc(admitted);
    absl::StatusOr<Response> answer = (coordinator.*method)(arguments...);
    if (!answer.ok()) return ToGrpc(answer.status());
    *response = *std::move(answer);
    return {};
  }
};

class SearchService final : public v1::Search::Service {
 public:
  explicit SearchService(GuardedCoordinator& guarded) : guarded_(guarded) {}

  grpc::Status GetRevision(Context* /*context*/, const v1::RevisionRequest* /*request*/,
                           v1::Revision* out) override {
    constexpr int kRevision = 3;
    out->set_revision(kRevision);
    out->set_release(std::string(ThisRelease()));
    return {};
  }

  grpc::Status Submit(Context* context, const v1::JobSpec* spec, v1::Submitted* out) override {
    grpc::Status status = guarded_.Call(context, Role::kSubmit, out, &Coordinator::Submit, *spec);
    if (status.ok() && !guests_.Add(GuestOf(context), out->id())) {
      guarded_.coordinator.Leave(out->id()).IgnoreError();
    }
    return status;
  }

  grpc::Status Attend(Context* context, const v1::AttendRequest* /*request*/,
                      grpc::ServerWriter<v1::Attendance>* out) override {
    const absl::Status admitted = guarded_.Admit(context, Role::kSubmit);
    if (!admitted.ok()) return ToGrpc(admitted);
    guests_.Arrive(GuestOf(context));
    out->Write({});
    while (!context->IsCancelled() && !guarded_.coordinator.AwaitDrain(kSecondsBetweenUpdates)) {
    }
    for (const uint64_t job : guests_.Depart(GuestOf(context))) {
      if (context->IsCancelled()) guarded_.coordinator.Leave(job).IgnoreError();
    }
    return {};
  }

  grpc::Status ReadOutput(Context* context, const v1::JobRef* job,
                          grpc::ServerWriter<v1::OutputChunk>* out) override {
    return guarded_.Stream(context, out, [&](const auto& take) {
      return guarded_.coordinator.ReadOutput(job->id(), take);
    });
  }

  grpc::Status Watch(Context* context, const v1::JobRef* job,
                     grpc::ServerWriter<v1::JobUpdate>* out) override {
    for (v1::JobUpdate update;;) {
      grpc::Status status = guarded_.Call(context, Role::kRead, &update, &Coordinator::Await,
                                          job->id(), kSecondsBetweenUpdates);
      if (!status.ok() || !out->Write(update) || update.job().state() != v1::JOB_STATE_RUNNING) {
        return status;
      }
    }
  }

  grpc::Status Leave(Context* context, const v1::JobRef* job, v1::JobUpdate* out) override {
    guests_.Remove(GuestOf(context), job->id());
    return guarded_.Call(context, Role::kSubmit, out, &Coordinator::Leave, job->id());
  }

  grpc::Status Cancel(Context* context, const v1::JobRef* job, v1::JobUpdate* out) override {
    return guarded_.Call(context, Role::kSubmit, out, &Coordinator::Cancel, job->id());
  }

  grpc::Status CancelJobs(Context* context, const v1::JobRefs* jobs, v1::JobUpdates* out) override {
    return guarded_.Call(context, Role::kSubmit, out, &Coordinator::CancelJobs, *jobs);
  }

  grpc::Status ListJobs(Context* context, const v1::ListJobsRequest* request,
                        v1::JobList* out) override {
    return guarded_.Call(context, Role::kRead, out, &Coordinator::ListJobs, *request);
  }

  grpc::Status Query(Context* context, const v1::QueryRequest* request,
                     v1::QueryResponse* out) override {
    return guarded_.Call(context, Role::kRead, out, &Coordinator::QueryUnless, *request,
                         [context] { return context->IsCancelled(); });
  }

 private:
  static constexpr double kSecondsBetweenUpdates = 0.2;

  static std::string GuestOf(const Context* context) {
    return std::string(GuardedCoordinator::Header(context, "qclift-guest"));
  }

  GuardedCoordinator& guarded_;
  Guests guests_;
};

class ArchiveService final : public v1::Archive::Service {
 public:
  explicit ArchiveService(GuardedCoordinator& guarded) : guarded_(guarded) {}

  grpc::Status Export(Context* context, const v1::ExportRequest* request,
                      grpc::ServerWriter<v1::Cell>* out) override {
    return guarded_.Stream(context, out, [&](const CellTaker& take) {
      return guarded_.coordinator.Export(*request, take);
    });
  }

  grpc::Status ExportHistory(Context* context, const v1::ExportHistoryRequest* /*request*/,
                             grpc::ServerWriter<v1::HistoryEntry>* out) override {
    return guarded_.Stream(context, out, [&](const HistoryTaker& take) {
      return guarded_.coordinator.ExportHistory(take);
    });
  }

  // Neither a user alone nor a worker alone may turn a claim into a verdict by saying so.
  grpc::Status RecordAudit(Context* context, const v1::AuditOutcome* outcome,
                           v1::AuditRecorded* /*out*/) override {
    absl::Status status = guarded_.Admit(context, Role::kSubmit);
    if (status.ok() && outcome->passed()) status = guarded_.Admit(context, Role::kWork);
    return ToGrpc(status.ok() ? guarded_.coordinator.RecordAudit(*outcome) : status);
  }

  grpc::Status Import(Context* context, const v1::ImportRequest* request,
                      v1::ImportResponse* out) override {
    return guarded_.Call(context, Role::kSubmit, out, &Coordinator::Import, *request);
  }

 private:
  GuardedCoordinator& guarded_;
};

class WorkService final : public v1::Work::Service {
 public:
  explicit WorkService(GuardedCoordinator& guarded) : guarded_(guarded) {}

  grpc::Status Join(Context* context, const v1::JoinRequest* request,
                    v1::JoinResponse* out) override {
    return guarded_.Call(context, Role::kWork, out, &Coordinator::Join, *request);
  }

  grpc::Status Exchange(Context* context, const v1::ExchangeRequest* request,
                        v1::ExchangeResponse* out) override {
    return guarded_.Call(context, Role::kWork, out, &Coordinator::Exchange, *request);
  }

  grpc::Status Heartbeat(Context* context, const v1::HeartbeatRequest* request,
                         v1::HeartbeatResponse* out) override {
    return guarded_.Call(context, Role::kWork, out, &Coordinator::Heartbeat, *request);
  }

 private:
  GuardedCoordinator& guarded_;
};

class Server final : public RpcServer {
 public:
  Server(Coordinator& coordinator, const std::optional<Address>& address, Access access,
         const std::string& socket)
      : guarded_{coordinator, std::move(access), address.value_or(Address{}), NewToken()} {
    SilenceGrpc();
    if (address) {
      grpc::EnableDefaultHealthCheckService(true);
      grpc::reflection::InitProtoReflectionServerBuilderPlugin();
    }
    grpc::ServerBuilder builder;
    // By default two servers would silently share a port.
    builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
    builder.AddChannelArgument(GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS, 30'000);
    builder.SetMaxReceiveMessageSize(address ? kMaxMessageBytes : -1);
    // With fewer, a busy server makes and ends a thread for most calls.
    builder.SetSyncServerOption(grpc::ServerBuilder::MAX_POLLERS, 64);
    if (address) builder.AddListeningPort(address->Describe(), Security(), &port_);
    if (!socket.empty()) builder.AddListeningPort("unix:" + socket, Security());
    server_ = builder.RegisterService(&search_)
                  .RegisterService(&archive_)
                  .RegisterService(&work_)
                  .BuildAndStart();
    guarded_.port = port_ > 0 ? port_ : -1;
    guarded_.port.notify_all();
  }

  ~Server() override {
    if (!started()) return;
    guarded_.coordinator.Drain();
    server_->Shutdown(std::chrono::system_clock::now() + std::chrono::seconds(1));
  }

  bool started() const { return server_ != nullptr; }
  int port() const override { return port_; }

  Connection InProcess() override {
    grpc::ChannelArguments arguments;
    arguments.SetMaxReceiveMessageSize(-1);
    return {server_->InProcessChannel(arguments), "this process", guarded_.own_token};
  }

 private:
  std::shared_ptr<grpc::ServerCredentials> Security() const {
    if (guarded_.access.certificate.empty()) return grpc::InsecureServerCredentials();
    grpc::SslServerCredentialsOptions options;
    options.pem_key_cert_pairs.push_back({guarded_.access.key, guarded_.access.certificate});
    return grpc::SslServerCredentials(options);
  }

  GuardedCoordinator guarded_;
  SearchService search_{guarded_};
  ArchiveService archive_{guarded_};
  WorkService work_{guarded_};
  int port_ = 0;
  std::unique_ptr<grpc::Server> server_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<RpcServer>> RpcServer::Start(Coordinator& coordinator,
                                                            const std::optional<Address>& address,
                                                            Access access,
                                                            const std::string& socket) {
  const bool tls = !access.certificate.empty();
  auto server = std::make_unique<Server>(coordinator, address, std::move(access), socket);
  if (server->started()) return server;
  return absl::UnavailableError(
      fmt::format("cannot listen on {}: the port is taken, or the address is not this machine's{}",
                  address.value_or(Address{}).Describe(),
                  tls ? ", or the certificate and key are not a pair in PEM" : ""));
}

}  // namespace qclift
