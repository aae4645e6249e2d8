#pragma once

#include "common/support/status.h"
#include "qclift/v1/work.pb.h"

namespace qclift {

// A pool's way to its coordinator: the Work service of work.proto, over any transport. Thread-safe.
class Link {
 public:
  virtual ~Link() = default;

  virtual absl::StatusOr<v1::JoinResponse> Join(const v1::JoinRequest& request) = 0;
  virtual absl::StatusOr<v1::ExchangeResponse> Exchange(const v1::ExchangeRequest& request) = 0;
  virtual absl::StatusOr<v1::HeartbeatResponse> Heartbeat(const v1::HeartbeatRequest& request) = 0;
};

}  // namespace qclift
