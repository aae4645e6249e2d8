// The job behind `improve`.

#include <cmath>

#include "common/support/limits.h"
#include "proto/wire/simulation_work.h"
#include "proto/work/kind.h"
#include "worker/improve/improve.h"

namespace qclift {
namespace {

absl::Status CheckImprovementJob(const v1::ImprovementJob& job) {
  constexpr int kMostPoints = 12;
  QCLIFT_ASSIGN_OR_RETURN(const Experiment experiment, FromWire(job.experiment()));
  if (experiment.channel == Channel::kBec) {
    return BadInput("improve is not for the erasure channel");
  }
  if (experiment.decoder.lp != LpMethod::kNone) {
    return BadInput("LP decoders are too slow to choose among codes; give a message-passing one");
  }
  QCLIFT_RETURN_IF_ERROR(CanBeReshifted(experiment.code));
  if (job.ebn0s_size() > kMostPoints) {
    return PastLimit("codes are compared at up to {} points", kMostPoints);
  }
  if ((!job.free().empty() && job.free_size() != experiment.code.block_columns) ||
      std::ssize(job.name()) > kLongestJobLabel) {
    return BadInput(
        "an improvement says of each block column or of none whether it is free, and has a name of "
        "at most {} bytes",
        kLongestJobLabel);
  }
  return CheckPoints({job.ebn0s().begin(), job.ebn0s().end()}, job.rate());
}

absl::StatusOr<v1::ImprovementAnswer> RunImprovementJob(const v1::ImprovementJob& job,
                                                        Director& director) {
  ImproveRequest request;
  request.rate = job.rate();
  request.ebn0s.assign(job.ebn0s().begin(), job.ebn0s().end());
  request.seconds = director.seconds_left();
  request.whole_curve = job.whole_curve();
  if (!std::isfinite(request.seconds)) return BadInput("an improvement needs a time limit");
  QCLIFT_ASSIGN_OR_RETURN(request.experiment, FromWire(job.experiment()));
  if (!job.free().empty()) request.free.emplace(job.free().begin(), job.free().end());
  QCLIFT_ASSIGN_OR_RETURN(const Improvement improvement, Improve(request, director));
  director.Publish([&](v1::Progress& progress) {
    v1::ImprovementRecord& listed = *progress.mutable_improvement();
    listed.set_name(job.name());
    listed.set_improved(improvement.improved);
    listed.set_verdict(VerdictOf(improvement));
    listed.set_is_counted(true);
  });
  v1::ImprovementAnswer answer = ToWire(improvement);
  *answer.mutable_job() = job;
  return answer;
}

}  // namespace

Kinds ImprovementKinds() { return {JobKind(CheckImprovementJob, RunImprovementJob)}; }

}  // namespace qclift
