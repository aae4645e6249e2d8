// The user's service, wherever it is: commands do not care whether a coordinator or a store
// answers.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "proto/wire/channel.h"
#include "proto/wire/records.h"

namespace qclift {

class Service : public Records {
 public:
  // Is shown the running job a few times a second. Returns whether to go on watching.
  using Watcher = std::function<bool(const v1::Job&)>;

  virtual absl::StatusOr<v1::Submitted> Submit(const v1::JobSpec& spec) = 0;
  // The last update. It has a result unless the watcher left first. Unless `seconds` is 0, a
  // coordinator that has not ended the job by then counts as out of reach.
  virtual absl::StatusOr<v1::JobUpdate> Watch(uint64_t job, const Watcher& watcher,
                                              double seconds) = 0;
  // Takes back this client's submission. The job goes on if anyone else has submitted it too.
  virtual absl::StatusOr<v1::JobUpdate> Leave(uint64_t job) = 0;
  virtual absl::StatusOr<v1::JobUpdates> Cancel(const v1::JobRefs& jobs) = 0;
  virtual absl::StatusOr<v1::JobList> ListJobs(const v1::ListJobsRequest& request) = 0;
  // The file that an ended job has made, a part at a time.
  virtual absl::Status ReadOutput(
      uint64_t job, const std::function<absl::Status(const v1::OutputChunk&)>& take) = 0;
  virtual absl::Status ExportHistory(
      const std::function<absl::Status(const v1::HistoryEntry&)>& take) = 0;
  virtual absl::StatusOr<v1::ImportResponse> Import(const v1::ImportRequest& request) = 0;
};

std::unique_ptr<Service> ServiceOver(Connection connection);
// The same, but if this process dies, the coordinator leaves the jobs that it has submitted.
absl::StatusOr<std::unique_ptr<Service>> ServiceAsGuest(Connection connection);

}  // namespace qclift
