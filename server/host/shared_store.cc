#include "server/host/shared_store.h"

#include <absl/time/clock.h>
#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <type_traits>
#include <utility>

#include "common/support/clock.h"
#include "server/host/store_service.h"
#include "worker/runtime/grpc_link.h"

namespace qclift {
namespace {

class SharedStoreService final : public Service {
 public:
  explicit SharedStoreService(Host::Options options) : options_(std::move(options)) {}

  ~SharedStoreService() override {
    Detach();
    close(directory_);
  }

  absl::StatusOr<v1::Submitted> Submit(const v1::JobSpec& spec) override {
    QCLIFT_ASSIGN_OR_RETURN(v1::Submitted submitted, Call([&] { return service_->Submit(spec); }));
    pending_[submitted.id()] = {spec, submitted, Clock::now()};
    return submitted;
  }

  absl::StatusOr<v1::JobUpdate> Watch(uint64_t job, const Watcher& watcher,
                                      double seconds) override {
    const auto health = [&] { return host_ ? host_->health() : absl::OkStatus(); };
    const auto while_healthy = [&](const v1::Job& now) { return watcher(now) && health().ok(); };
    absl::StatusOr<v1::JobUpdate> update =
        Call([&] { return service_->Watch(Current(job), while_healthy, host_ ? 0 : seconds); });
    if (update.ok() && !update->has_result()) QCLIFT_RETURN_IF_ERROR(health());
    if (update.ok() && update->has_result()) pending_.erase(job);
    return update;
  }

  absl::StatusOr<v1::JobUpdate> Leave(uint64_t job) override {
    absl::StatusOr<v1::JobUpdate> update = Call([&] { return service_->Leave(Current(job)); });
    pending_.erase(job);
    return update;
  }

  absl::StatusOr<v1::JobUpdates> Cancel(const v1::JobRefs& jobs) override {
    return Call([&] { return service_->Cancel(jobs); });
  }

  absl::StatusOr<v1::JobList> ListJobs(const v1::ListJobsRequest& request) override {
    return Call([&] { return service_->ListJobs(request); });
  }

  absl::StatusOr<v1::QueryResponse> Query(const v1::QueryRequest& request) override {
    return Call([&] { return service_->Query(request); });
  }

  absl::Status Export(const v1::ExportRequest& request, const CellTaker& take) override {
    return ServiceOnStore(options_.store)->Export(request, take);
  }

  absl::Status ExportHistory(const HistoryTaker& take) override {
    return ServiceOnStore(options_.store)->ExportHistory(take);
  }

  absl::StatusOr<v1::ImportResponse> Import(const v1::ImportRequest& request) override {
    return Call([&] { return service_->Import(request); });
  }

  absl::Status RecordAudit(const v1::AuditOutcome& outcome) override {
    return Call([&] { return service_->RecordAudit(outcome); });
  }

  absl::Status ReadOutput(
      uint64_t job, const std::function<absl::Status(const v1::OutputChunk&)>& take) override {
    return ServiceOnStore(options_.store)->ReadOutput(job, take);
  }

 private:
  struct Pending {
    v1::JobSpec spec;
    v1::Submitted now;  // With the present writer.
    Clock::time_point since;
  };

  uint64_t Current(uint64_t job) const {
    return pending_.contains(job) ? pending_.at(job).now.id() : job;
  }

  bool HasLostWriter(const absl::Status& status) const {
    return !host_ && (absl::IsUnavailable(status) || absl::IsCancelled(status));
  }

  static absl::Status StatusOf(const absl::Status& status) { return status; }
  template <class Value>
  static absl::Status StatusOf(const absl::StatusOr<Value>& answer) {
    return answer.status();
  }

  template <class Method>
  std::invoke_result_t<Method> Call(Method method) {
    for (;; Detach()) {
      if (!service_) {
        QCLIFT_RETURN_IF_ERROR(Attach());
        const absl::Status submitted = SubmitAgain();
        if (HasLostWriter(submitted)) continue;
        QCLIFT_RETURN_IF_ERROR(submitted);
      }
      auto answer = method();
      if (!HasLostWriter(StatusOf(answer))) return answer;
    }
  }

  // A socket's path is short, so it goes through a descriptor of the directory.
  std::string SocketPath() {
    std::error_code error;
    std::filesystem::create_directories(options_.store, error);
    if (directory_ < 0) directory_ = open(options_.store.c_str(), O_PATH | O_CLOEXEC);
    return fmt::format("/proc/self/fd/{}/socket", directory_);
  }

  // A writer that is starting or ending holds the store for a moment without a socket.
  absl::Status Attach() {
    constexpr double kLongestHandover = 3;
    const std::string socket = SocketPath();
    if (!options_.coordinator.distributed) options_.socket = socket;
    for (const auto start = Clock::now();; absl::SleepFor(absl::Milliseconds(20))) {
      absl::StatusOr<std::unique_ptr<Host>> host = Host::Start(options_);
      if (host.ok()) {
        host_ = *std::move(host);
        service_ = ServiceOver(host_->server().InProcess());
        return absl::OkStatus();
      }
      if (!absl::IsAborted(host.status()) || options_.socket.empty() ||
          SecondsSince(start) > kLongestHandover) {
        return host.status();
      }
      const Connection connection = ConnectToSocket(socket, "the process that writes to the store");
      absl::Status reached = connection.RequireSameRelease("client");
      if (absl::IsFailedPrecondition(reached)) return reached;
      if (!reached.ok()) continue;
      absl::StatusOr<std::unique_ptr<Service>> service = ServiceAsGuest(connection);
      if (!service.ok()) continue;
      service_ = *std::move(service);
      if (options_.workers.threads > 0) {
        workers_ = std::make_unique<LocalWorkers>(MakeGrpcLink(connection), options_.workers);
      }
      return absl::OkStatus();
    }
  }

  absl::Status SubmitAgain() {
    for (auto& [id, job] : pending_) {
      v1::JobSpec spec = job.spec;
      if (spec.seconds() > 0) {
        spec.set_seconds(std::max(1e-3, spec.seconds() - SecondsSince(job.since)));
      }
      QCLIFT_ASSIGN_OR_RETURN(job.now, service_->Submit(spec));
    }
    return absl::OkStatus();
  }

  void Detach() {
    service_.reset();
    workers_.reset();
    host_.reset();
  }

  Host::Options options_;
  int directory_ = -1;
  std::unique_ptr<Host> host_;             // If this process is the writer,
  std::unique_ptr<LocalWorkers> workers_;  // and if it is not.
  std::unique_ptr<Service> service_;
  std::map<uint64_t, Pending> pending_;  // By the ID that the caller knows.
};

}  // namespace

std::unique_ptr<Service> ServiceOfJobsOn(Host::Options options) {
  return std::make_unique<SharedStoreService>(std::move(options));
}

}  // namespace qclift
