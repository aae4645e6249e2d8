// Long work on a test's own threads.
#pragma once

#include "server/work/job_director.h"
#include "worker/simulation/counting.h"

namespace qclift {

inline ErrorCount Simulate(const Experiment& experiment, CountLimits limits, int threads) {
  JobDirector director({.own_threads = threads});
  return CountErrors(experiment, limits, director, StopFlag::Never()).value();
}

}  // namespace qclift
