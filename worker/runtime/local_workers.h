#pragma once

#include <functional>
#include <memory>

#include "worker/runtime/link.h"

namespace qclift {

class Pool;

// Other processes that work through this one's link: the ranks of qclift-mpi.
struct MpiWorkers {
  int cores = 1;                                   // That are left for this process.
  std::function<void(Link&, int threads)> employ;  // With 0 threads, each takes its own cores.
  std::function<void()> dismiss;
};

// This process's threads, and its MPI workers if it has any, all working through one link.
class LocalWorkers {
 public:
  struct Size {
    int threads = 0;
    const MpiWorkers* mpi = nullptr;
    int threads_of_each_rank = 0;
  };

  LocalWorkers(std::unique_ptr<Link> link, const Size& size);
  // Waits until all have reported what they had done.
  ~LocalWorkers();

  // Ends this process's units without waiting.
  void Stop();
  // Why the coordinator has refused this process, if it has.
  absl::Status refusal() const;

 private:
  std::unique_ptr<Link> link_;
  const MpiWorkers* mpi_;
  std::unique_ptr<Pool> pool_;
};

}  // namespace qclift
