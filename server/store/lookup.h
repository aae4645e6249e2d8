// Answers from the store. They need no coordinator, and so work on a store opened to read.
#pragma once

#include <functional>

#include "qclift/v1/search.pb.h"
#include "server/scheduler/problem_state.h"
#include "server/store/store.h"

namespace qclift {

// Long work asks it now and then whether the caller has gone.
using HasLeft = std::function<bool()>;

// What the store knows of the problem, which need not be in it, with the open ledgers that this
// engine can go on with.
// A process that trusts its own threads settles disputes alone.
absl::StatusOr<ProblemState> LoadProblemState(const Store& store, const Identity& identity,
                                              bool trusting);

// The matrix that the job returned, or else the best so far, with the verdicts as they stand now.
absl::StatusOr<v1::Result> LookUpResult(
    const Store& store, const v1::JobRecord& job,
    v1::QueryRequest::Classes classes = v1::QueryRequest::CLASSES_LISTED);

// The job as it was last stored, with its result if it has ended.
absl::StatusOr<v1::JobUpdate> LookUpJob(const Store& store, uint64_t id);

// The same for those of the jobs that exist, with classes counted, `lifts` merged and no answers.
absl::StatusOr<v1::JobUpdates> LookUpBriefly(const Store& store, const v1::JobRefs& jobs);

// A page of the jobs as they were last stored, the oldest first.
absl::StatusOr<v1::JobList> LookUpJobs(const Store& store, const v1::ListJobsRequest& request);

absl::StatusOr<v1::QueryResponse> RunQuery(const Store& store, const v1::QueryRequest& request,
                                           const HasLeft& has_left = nullptr);

}  // namespace qclift
