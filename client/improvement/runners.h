// The places where `improve` anneals and counts errors.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "worker/improve/runner.h"

namespace qclift {

class Service;

struct RunnerSetup {
  int threads = 1;  // Of this machine.
  const StopFlag* stop = &StopFlag::Never();
  std::function<void()> show = [] {};  // It is called a few times a second.
  std::string label;                   // For lists of jobs.
};

std::unique_ptr<Runner> RunnerHere(RunnerSetup setup);

// Fails if the coordinator has no workers.
absl::StatusOr<std::unique_ptr<Runner>> RunnerOn(std::unique_ptr<Service> service,
                                                 RunnerSetup setup);

}  // namespace qclift
