// Which workers are refused. Not thread-safe.
//
// A worker that is started again has a new name, so a ban covers each newcomer from its machine.
// The machine's other workers stay, since nothing is known against them.
#pragma once

#include <fmt/core.h>

#include <set>
#include <string>

#include "common/support/machine.h"
#include "server/records/changes.h"

namespace qclift {

class WorkerBans {
 public:
  void Add(const FaultyWorker& worker) {
    faulty_.insert(worker.tag);
    machines_.insert(MachineOf(worker.name));
  }

  absl::Status Admit(const std::string& name) {
    const WorkerTag tag = TagOf(name);
    if (faulty_.contains(tag) || !admitted_.contains(tag)) {
      QCLIFT_RETURN_IF_ERROR(CheckMachine(MachineOf(name)));
    }
    admitted_.insert(tag);
    return absl::OkStatus();
  }

  absl::Status CheckMachine(const std::string& machine) const {
    if (!machines_.contains(machine)) return absl::OkStatus();
    return absl::PermissionDeniedError(fmt::format(
        "a worker on {0} has reported false results, and that machine is refused. Once it is "
        "mended, start the coordinator with --readmit {0}",
        machine));
  }

  int size() const { return static_cast<int>(faulty_.size()); }

 private:
  std::set<WorkerTag> faulty_;
  std::set<std::string> machines_;
  std::set<WorkerTag> admitted_;
};

}  // namespace qclift
