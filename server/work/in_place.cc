#include "server/work/in_place.h"

#include <utility>

#include "server/work/work_policy.h"

namespace qclift {

absl::StatusOr<v1::JobUpdate> RunInPlace(const Kinds& kinds, const v1::JobSpec& spec,
                                         JobDirector::Setup setup) {
  QCLIFT_ASSIGN_OR_RETURN(const Kind* kind, CheckWork(kinds, spec));
  if (spec.seconds() > 0) setup.seconds = spec.seconds();
  JobDirector director(std::move(setup));
  director.Direct(*kind, WorkOf(spec));
  v1::JobRecord record;
  v1::Job& job = *record.mutable_job();
  *job.mutable_spec() = spec;
  *job.mutable_progress() = director.progress();
  if (director.stop().raised()) job.set_state(v1::JOB_STATE_CANCELLED);
  NoteOutcome(director.outcome().value_or(absl::InternalError("")), director.seconds_left() <= 0,
              record);
  v1::JobUpdate update;
  *update.mutable_job() = WithoutCode(std::move(job));
  update.mutable_result();
  if (record.has_answer()) update.mutable_answer()->Swap(record.mutable_answer());
  return update;
}

}  // namespace qclift
