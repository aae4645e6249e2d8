#pragma once

#include <vector>

#include "common/channel/decoding/error_count.h"
#include "common/harm/reshifting.h"
#include "common/support/stop.h"

namespace qclift {

// Where an improvement's long work is done: on this machine's threads, or as jobs on a cluster.
class Runner {
 public:
  virtual ~Runner() = default;

  // How many requests it anneals side by side.
  virtual int threads() const = 0;

  // Both end after so many seconds, or once the user interrupts, with what they have by then.
  virtual absl::StatusOr<ErrorCount> Count(const Experiment& experiment,
                                           ErrorCounter::Limits limits, double seconds) = 0;
  // A request that came to nothing gives its own code.
  virtual absl::StatusOr<std::vector<Code>> Anneal(const std::vector<Reshifting>& requests,
                                                   double seconds) = 0;
};

}  // namespace qclift
