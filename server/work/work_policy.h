// The one policy of all jobs but searches.
#pragma once

#include <memory>

#include "server/scheduler/job_policy.h"
#include "server/work/job_director.h"

namespace qclift {

// The job is stopped when the policy goes.
std::unique_ptr<JobPolicy> MakeWorkPolicy(std::shared_ptr<JobDirector> director);

// Whether the job is of that sort, and then its request.
inline bool IsWork(const v1::JobSpec& spec) { return spec.has_work() || spec.has_simulation(); }
inline Kind::Any WorkOf(const v1::JobSpec& spec) {
  return spec.has_work() ? spec.work() : Packed(spec.simulation());
}

// Refuses a job of that sort that is malformed, or of no kind in the table.
absl::StatusOr<const Kind*> CheckWork(const Kinds& kinds, const v1::JobSpec& spec);

// Notes how a job ended that was not cancelled: its state, and its answer or its failure.
void NoteOutcome(const absl::StatusOr<Kind::Any>& outcome, bool is_late, v1::JobRecord& record);

}  // namespace qclift
