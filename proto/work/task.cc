#include "proto/work/task.h"

#include "common/support/clock.h"

namespace qclift {

absl::StatusOr<AnyTask::Done> AnyTask::RunUnit(Pieces pieces, double seconds,
                                               const StopFlag& stop) const {
  Crew crew({pieces.first, pieces.end(), After(seconds)}, stop);
  Done done{.partial = NewPartial()};
  const absl::Status status = RunInto(crew, *done.partial);
  if (stop.raised()) return Done{};
  QCLIFT_RETURN_IF_ERROR(status);
  // Work that takes no piece has found that there is nothing in them.
  done.pieces = crew.next() > pieces.first ? crew.next() - pieces.first : pieces.count;
  return done;
}

}  // namespace qclift
