// The user's service, wherever it is: commands do not care whether a coordinator or a store
// answers.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "common/problem/problem.h"
#include "proto/wire/channel.h"
#include "qclift/v1/archive.pb.h"

namespace qclift {

class Service {
 public:
  // Is shown the running job a few times a second. Returns whether to go on watching.
  using Watcher = std::function<bool(const v1::Job&)>;

  virtual ~Service() = default;

  virtual absl::StatusOr<v1::Submitted> Submit(const v1::JobSpec& spec) = 0;
  // The last update. It has a result unless the watcher left first. Unless `seconds` is 0, a
  // coordinator that has not ended the job by then counts as out of reach.
  virtual absl::StatusOr<v1::JobUpdate> Watch(uint64_t job, const Watcher& watcher,
                                              double seconds) = 0;
  // Takes back this client's submission. The job goes on if anyone else has submitted it too.
  virtual absl::StatusOr<v1::JobUpdate> Leave(uint64_t job) = 0;
  virtual absl::StatusOr<v1::JobUpdates> Cancel(const v1::JobRefs& jobs) = 0;
  virtual absl::StatusOr<v1::JobList> ListJobs(const v1::ListJobsRequest& request) = 0;
  virtual absl::StatusOr<v1::QueryResponse> Query(const v1::QueryRequest& request) = 0;
  virtual absl::Status Export(const v1::ExportRequest& request,
                              const std::function<absl::Status(const v1::Cell&)>& take) = 0;
  virtual absl::Status ExportHistory(
      const std::function<absl::Status(const v1::HistoryEntry&)>& take) = 0;
  virtual absl::StatusOr<v1::ImportResponse> Import(const v1::ImportRequest& request) = 0;
  // Only a store that no other process writes to takes this.
  virtual absl::Status RecordAudit(const v1::Cell& cell, bool passed) = 0;
};

// Fails with NotFound if nothing is stored about the problem.
absl::StatusOr<v1::Result> ResultOf(Service& service, const Problem& problem);

// Asks page by page, up to the request's limit if it has one. Returns `after` for what is left.
absl::StatusOr<std::string> ForEachResult(Service& service, v1::QueryRequest request,
                                          const std::function<void(v1::Result&)>& take);

std::unique_ptr<Service> ServiceOver(Connection connection);

}  // namespace qclift
