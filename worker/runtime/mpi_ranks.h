// The ranks of an MPI job as workers. Rank 0 alone talks to the coordinator, and passes on the
// other ranks' calls. MPI's own waits spin, so every rank polls and sleeps instead.
//
// A rank that dies ends the whole job. The coordinator then recovers as from any lost worker.
#pragma once

#include <memory>

#include "common/support/stop.h"
#include "worker/runtime/link.h"

namespace qclift {

class MpiRanks {
 public:
  // Starts MPI. Every rank makes one, on its main thread.
  static absl::StatusOr<std::unique_ptr<MpiRanks>> Join();
  // On rank 0 it dismisses the others first. It ends MPI.
  virtual ~MpiRanks() = default;

  virtual bool is_first() const = 0;
  // This rank's part of its machine's cores.
  virtual int cores() const = 0;

  // On the other ranks: works as rank 0 says, until dismissed. If `interrupted` is raised, it hands
  // in what it has done.
  virtual void Follow(const StopFlag& interrupted) = 0;

  // On rank 0, once. With 0 threads, each rank takes its part of the cores.
  virtual void Employ(Link& link, int threads) = 0;
  // Waits for their last reports. After that the link is not used.
  virtual void Dismiss() = 0;
};

}  // namespace qclift
