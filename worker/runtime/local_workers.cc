#include "worker/runtime/local_workers.h"

#include <utility>

#include "worker/runtime/pool.h"

namespace qclift {

LocalWorkers::LocalWorkers(std::unique_ptr<Link> link, const Size& size)
    : link_(std::move(link)), mpi_(size.mpi), pool_(std::make_unique<Pool>(*link_, size.threads)) {
  if (mpi_ != nullptr) mpi_->employ(*link_, size.threads_of_each_rank);
}

LocalWorkers::~LocalWorkers() {
  Stop();
  if (mpi_ != nullptr) mpi_->dismiss();
}

void LocalWorkers::Stop() { pool_->Stop(); }

absl::Status LocalWorkers::refusal() const { return pool_->refusal(); }

}  // namespace qclift
