#include <algorithm>
#include <atomic>
#include <functional>
#include <optional>
#include <random>
#include <string>
#include <utility>

#include "proto/wire/service.h"
#include "qclift/v1/archive.grpc.pb.h"
#include "qclift/v1/search.grpc.pb.h"

namespace qclift {
namespace {

v1::JobRef RefTo(uint64_t job) {
  v1::JobRef ref;
  ref.set_id(job);
  return ref;
}

class RemoteService final : public Service {
 public:
  explicit RemoteService(Connection connection)
      : connection_(std::move(connection)),
        stub_(connection_.channel),
        archive_(connection_.channel) {}

  absl::StatusOr<v1::Submitted> Submit(const v1::JobSpec& spec) override {
    return Call(
        stub_, &Stub::Submit, spec,
        spec.seconds() > 0 ? std::min(kSeconds, spec.seconds() + kSecondsOverdue) : kSeconds);
  }

  absl::StatusOr<v1::JobUpdate> Watch(uint64_t job, const Watcher& watcher,
                                      double seconds) override {
    QCLIFT_RETURN_IF_ERROR(CheckRelease());
    grpc::ClientContext context;
    connection_.Prepare(context, seconds > 0 ? seconds + kSecondsOverdue : 0);
    const auto stream = stub_.Watch(&context, RefTo(job));
    v1::JobUpdate update;
    bool watching = true;
    while (stream->Read(&update)) {
      if (!watching || update.has_result() || watcher(update.job())) continue;
      watching = false;
      context.TryCancel();
    }
    const absl::Status status = connection_.Outcome(stream->Finish());
    if (watching) QCLIFT_RETURN_IF_ERROR(status);
    return update;
  }

  absl::StatusOr<v1::JobUpdate> Leave(uint64_t job) override {
    return Call(stub_, &Stub::Leave, RefTo(job), kSeconds);
  }

  absl::StatusOr<v1::JobUpdates> Cancel(const v1::JobRefs& jobs) override {
    return Call(stub_, &Stub::CancelJobs, jobs, kSeconds);
  }

  absl::StatusOr<v1::JobList> ListJobs(const v1::ListJobsRequest& request) override {
    return Call(stub_, &Stub::ListJobs, request, kSeconds);
  }

  absl::StatusOr<v1::QueryResponse> Query(const v1::QueryRequest& request) override {
    return Call(stub_, &Stub::Query, request, kSeconds);
  }

  absl::Status Export(const v1::ExportRequest& request,
                      const std::function<absl::Status(const v1::Cell&)>& take) override {
    return Stream(archive_, &v1::Archive::Stub::Export, request, take);
  }

  absl::Status ExportHistory(
      const std::function<absl::Status(const v1::HistoryEntry&)>& take) override {
    return Stream(archive_, &v1::Archive::Stub::ExportHistory, v1::ExportHistoryRequest(), take);
  }

  absl::StatusOr<v1::ImportResponse> Import(const v1::ImportRequest& request) override {
    return Call(archive_, &v1::Archive::Stub::Import, request, 0);
  }

  absl::Status RecordAudit(const v1::AuditOutcome& outcome) override {
    return Call(archive_, &v1::Archive::Stub::RecordAudit, outcome, kSeconds).status();
  }

  absl::Status ReadOutput(
      uint64_t job, const std::function<absl::Status(const v1::OutputChunk&)>& take) override {
    return Stream(stub_, &Stub::ReadOutput, RefTo(job), take);
  }

  absl::Status Attend() {
    connection_.Prepare(attending_, 0);
    attendance_ = stub_.Attend(&attending_, {});
    if (v1::Attendance answer; attendance_->Read(&answer)) return absl::OkStatus();
    return connection_.Outcome(std::exchange(attendance_, nullptr)->Finish());
  }

 private:
  using Stub = v1::Search::Stub;
  static constexpr double kSeconds = 60;
  static constexpr double kSecondsOverdue = 5;  // Past a job's own time limit.

  // An earlier coordinator does not look at the release that we state, so we ask for its own.
  absl::Status CheckRelease() {
    if (!is_same_release_) QCLIFT_RETURN_IF_ERROR(connection_.RequireSameRelease("client"));
    is_same_release_ = true;
    return absl::OkStatus();
  }

  template <class AnyStub, class Method, class Request, class Message>
  absl::Status Stream(AnyStub& stub, Method method, const Request& request,
                      const std::function<absl::Status(const Message&)>& take) {
    QCLIFT_RETURN_IF_ERROR(CheckRelease());
    grpc::ClientContext context;
    connection_.Prepare(context, 0);
    const auto stream = (stub.*method)(&context, request);
    absl::Status status;
    for (Message message; stream->Read(&message);) {
      if (status.ok()) status = take(message);
      if (!status.ok()) context.TryCancel();
    }
    status.Update(connection_.Outcome(stream->Finish()));
    return status;
  }

  template <class AnyStub, class Request, class Response>
  absl::StatusOr<Response> Call(AnyStub& stub,
                                grpc::Status (AnyStub::*method)(grpc::ClientContext*,
                                                                const Request&, Response*),
                                const Request& request, double seconds) {
    QCLIFT_RETURN_IF_ERROR(CheckRelease());
    return connection_.Call(stub, method, request, seconds);
  }

  Connection connection_;
  Stub stub_;
  v1::Archive::Stub archive_;
  std::atomic<bool> is_same_release_ = false;
  grpc::ClientContext attending_;  // Its end cancels the call.
  std::unique_ptr<grpc::ClientReader<v1::Attendance>> attendance_;
};

}  // namespace

std::unique_ptr<Service> ServiceOver(Connection connection) {
  return std::make_unique<RemoteService>(std::move(connection));
}

absl::StatusOr<std::unique_ptr<Service>> ServiceAsGuest(Connection connection) {
  std::random_device entropy;
  connection.guest = fmt::format("{:08x}{:08x}", entropy(), entropy());
  auto service = std::make_unique<RemoteService>(std::move(connection));
  QCLIFT_RETURN_IF_ERROR(service->Attend());
  return service;
}

}  // namespace qclift
