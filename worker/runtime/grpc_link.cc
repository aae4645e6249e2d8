#include "worker/runtime/grpc_link.h"

#include <utility>

#include "qclift/v1/work.grpc.pb.h"

namespace qclift {
namespace {

class GrpcLink final : public Link {
 public:
  explicit GrpcLink(Connection connection)
      : connection_(std::move(connection)), stub_(connection_.channel) {}

  absl::StatusOr<v1::JoinResponse> Join(const v1::JoinRequest& request) override {
    QCLIFT_RETURN_IF_ERROR(connection_.RequireSameRelease("worker"));
    return connection_.Call(stub_, &v1::Work::Stub::Join, request, kSeconds);
  }

  absl::StatusOr<v1::ExchangeResponse> Exchange(const v1::ExchangeRequest& request) override {
    // The coordinator checks matrices before it answers.
    const double seconds = request.report().matrices().empty() ? kSeconds : kSecondsWithMatrices;
    return connection_.Call(stub_, &v1::Work::Stub::Exchange, request, seconds);
  }

  absl::StatusOr<v1::HeartbeatResponse> Heartbeat(const v1::HeartbeatRequest& request) override {
    return connection_.Call(stub_, &v1::Work::Stub::Heartbeat, request, kSeconds);
  }

 private:
  static constexpr double kSeconds = 10;
  static constexpr double kSecondsWithMatrices = 3600;

  Connection connection_;
  v1::Work::Stub stub_;
};

}  // namespace

std::unique_ptr<Link> MakeGrpcLink(Connection connection) {
  return std::make_unique<GrpcLink>(std::move(connection));
}

}  // namespace qclift
