// Builds an unstructured code, on this machine's threads.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "common/support/stop.h"
#include "worker/construction/blueprint.h"
#include "worker/construction/edge_annealer.h"

namespace qclift {

enum class BuildMethod : char {
  kPeg,      // The first graph that meets the blueprint.
  kRandPeg,  // The best of as many graphs as there is time for.
  kAnneal,   // From a graph of PEG's.
};

struct BuildRequest {
  Blueprint blueprint;
  BuildMethod method = BuildMethod::kAnneal;
  double seconds = 10;
  bool finish_first_graph = false;  // However long that takes.
  uint64_t seed = 1;
  int threads = 1;
  // It is told of the best graph so far, a few times a second, and returns whether to go on.
  std::function<bool(const std::optional<Score>&)> go_on;
};

struct Built {
  std::optional<Code> code;  // Only if the checker finds that it meets the blueprint.
  std::string shortfall;     // Else why there is none.
  bool is_weighed = false;   // Whether there was time to count the objective's terms even once.
};

absl::StatusOr<Built> Build(const BuildRequest& request);

}  // namespace qclift
