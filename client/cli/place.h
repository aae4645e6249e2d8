// Where a command's jobs run, as its options say.
#pragma once

#include <memory>
#include <vector>

#include "client/api/session.h"
#include "client/cli/options.h"

namespace qclift {

// The one that --server or --store names.
absl::StatusOr<std::unique_ptr<Service>> OpenService(const Arguments& arguments);

enum class StoreUse : char {
  // The command is about a store's results. Its work but search runs here, unless it goes to a
  // coordinator's workers, which --threads rules out.
  kAlways,
  // Without --store or a coordinator, it runs here and keeps nothing.
  kIfNamed,
  // The same, but the coordinator of $QCLIFT_SERVER counts only with --detach.
  kIfAskedFor,
};

absl::StatusOr<Place> ReadPlace(const Arguments& arguments, const MpiWorkers* mpi, StoreUse use);
// A session there. It shows progress and remarks on standard error, and stops on Ctrl-C.
absl::StatusOr<Session> OpenSession(const Arguments& arguments, const MpiWorkers* mpi,
                                    StoreUse use);

// --detach, and under MPI the options of a coordinator.
std::vector<Option> LongWorkOptions(const MpiWorkers* mpi);
// For a command whose work always goes to a coordinator's workers.
void RemarkOnThreads(const Arguments& arguments);

// Says which jobs were submitted, or how they ended.
absl::StatusOr<Answer> PresentJobs(const absl::StatusOr<Updates>& updates,
                                   const Arguments& arguments);
// The same for one. The answer is yes if it has a matrix, or is no search and has done its work.
Answer PresentJob(const v1::JobUpdate& update, const Arguments& arguments);

}  // namespace qclift
