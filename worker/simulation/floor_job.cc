// The job behind `simulate --floor`: it finds a code's sets once, and samples each point with them.

#include <algorithm>
#include <cmath>

#include "common/support/limits.h"
#include "common/support/stop_timer.h"
#include "proto/wire/convert.h"
#include "proto/wire/simulation_work.h"
#include "proto/work/kind.h"
#include "worker/simulation/error_floor.h"
#include "worker/simulation/floor_sets.h"

namespace qclift {
namespace {

absl::Status CheckFloorJob(const v1::FloorJob& job) {
  QCLIFT_ASSIGN_OR_RETURN(const Experiment experiment, FromWire(job.experiment()));
  QCLIFT_RETURN_IF_ERROR(FromWire(job.range()).status());
  QCLIFT_RETURN_IF_ERROR(CheckPoints({job.ebn0s().begin(), job.ebn0s().end()}, job.place().rate()));
  if (experiment.channel == Channel::kBec) return BadInput("floors are not sampled for erasures");
  if (job.frames() < 0 || !(job.seconds() >= 0) ||
      job.place().ByteSizeLong() > size_t{kLongestJobLabel}) {
    return BadInput("a floor has limits of 0 or more, and a place of at most {} bytes",
                    kLongestJobLabel);
  }
  return absl::OkStatus();
}

// For the curve's page.
void PublishFloor(const v1::FloorJob& job, double ebn0, const FloorEstimate& floor,
                  Director& director) {
  director.Publish([&](v1::Progress& progress) {
    v1::SampledCurve& curve = *progress.mutable_sampled();
    *curve.mutable_place() = job.place();
    curve.set_length(job.experiment().code().lift() * job.experiment().code().block_columns());
    curve.set_information_bits(job.experiment().information_bits());
    v1::Plot::Point& point = *curve.add_points();
    point.set_level(ebn0);
    point.mutable_sampled()->set_low(floor.AtLeast().value_or(0));
  });
}

absl::StatusOr<v1::FloorAnswer> RunFloorJob(const v1::FloorJob& job, Director& director) {
  QCLIFT_ASSIGN_OR_RETURN(Experiment experiment, FromWire(job.experiment()));
  QCLIFT_ASSIGN_OR_RETURN(const Target range, FromWire(job.range()));
  const FloorRequest request{job.frames() > 0 ? job.frames() : INT64_MAX, job.relative_error()};
  const double each = job.seconds() > 0 ? job.seconds() : INFINITY;
  director.Show("looking for sets");
  QCLIFT_ASSIGN_OR_RETURN(
      const FloorSets sets,
      FloorSetsOf(experiment.code, range, StepsForSets(request.frames, each / 2),
                  std::min(each, director.seconds_left()) / 2, director));
  v1::FloorAnswer answer;
  *answer.mutable_job() = job;
  answer.set_has_all_sets(sets.has_range);
  for (const SetClass set_class : sets.leafless) *answer.add_leafless() = ToWire(set_class);
  for (const SetClass set_class : sets.lacked) *answer.add_lacked() = ToWire(set_class);
  for (const double ebn0 : job.ebn0s()) {
    if (director.stop().raised()) break;
    director.Show(fmt::format("sampling the floor at {:.2f} dB", ebn0));
    experiment.sigma = SigmaAt(ebn0, job.place().rate());
    const StopTimer timer(std::min(each, director.seconds_left()), director.stop());
    QCLIFT_ASSIGN_OR_RETURN(const FloorEstimate floor,
                            SampleFloor(experiment, sets.orbits, request, director, timer.flag()));
    *answer.add_floors() = ToWire(floor);
    PublishFloor(job, ebn0, floor, director);
  }
  return answer;
}

}  // namespace

Kinds FloorJobKinds() { return {JobKind(CheckFloorJob, RunFloorJob)}; }

}  // namespace qclift
