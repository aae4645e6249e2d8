#pragma once

#include <deque>
#include <memory>

#include "common/problem/problem.h"
#include "common/support/stop.h"
#include "qclift/v1/work.pb.h"
#include "worker/runtime/long_runs.h"

namespace qclift {

// Unit in, report out. One thread's: it keeps the trees of its last few units, to go on from there.
class UnitRunner {
 public:
  // Raising `stop` ends the present unit early, with a true report of what was done.
  explicit UnitRunner(const StopFlag& stop);
  ~UnitRunner();

  v1::Report Run(const v1::Lease& lease);

 private:
  struct Prover;

  absl::Status Dispatch(const v1::Lease& lease, v1::Report& report);
  absl::Status RunExhaustive(const Problem& problem, const v1::Lease& lease, v1::Report& report);
  absl::StatusOr<Prover*> ProverFor(const Problem& problem, int lift);

  const StopFlag& stop_;
  std::shared_ptr<LongRuns> long_runs_;
  std::deque<std::unique_ptr<Prover>> provers_;
};

}  // namespace qclift
