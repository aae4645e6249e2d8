// The results in a store, wherever that is.
#pragma once

#include <functional>
#include <string>

#include "common/problem/problem.h"
#include "qclift/v1/archive.pb.h"

namespace qclift {

class Records {
 public:
  virtual ~Records() = default;

  virtual absl::StatusOr<v1::QueryResponse> Query(const v1::QueryRequest& request) = 0;
  virtual absl::Status Export(const v1::ExportRequest& request,
                              const std::function<absl::Status(const v1::Cell&)>& take) = 0;
  // A claim that has passed becomes a verdict, and a verdict that has failed becomes a claim.
  virtual absl::Status RecordAudit(const v1::AuditOutcome& outcome) = 0;
};

// Fails with NotFound if nothing is stored about the problem.
absl::StatusOr<v1::Result> ResultOf(Records& records, const Problem& problem);

// Asks page by page, up to the request's limit if it has one. Returns `after` for what is left.
absl::StatusOr<std::string> ForEachResult(Records& records, v1::QueryRequest request,
                                          const std::function<void(v1::Result&)>& take);

}  // namespace qclift
