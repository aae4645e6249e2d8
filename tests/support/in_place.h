// Long work on a test's own threads.
#pragma once

#include "server/work/job_director.h"
#include "worker/analysis/analysis.h"
#include "worker/analysis/cycle_tasks.h"
#include "worker/simulation/counting.h"

namespace qclift {

inline ErrorCount Simulate(const Experiment& experiment, CountLimits limits, int threads) {
  JobDirector director({.own_threads = threads});
  return CountErrors(experiment, limits, director, StopFlag::Never()).value();
}

inline Analysis AnalysisOf(const Code& code, const AnalysisRequest& request) {
  JobDirector director({.own_threads = request.threads, .outer_stop = request.stop});
  return Analyze(code, request, director).value();
}

inline std::vector<int> EdgeGirthsOf(const Code& code) {
  JobDirector director({});
  return EdgeGirths(code, {director, StopFlag::Never()}).value();
}

}  // namespace qclift
