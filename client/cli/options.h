// The options that several commands share, and how to read them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "client/cli/base_options.h"
#include "client/cli/command.h"
#include "common/problem/parse.h"

namespace qclift {

// --girth and the --avoid family.
std::vector<Option> RequirementOptions(const std::string& default_girth = "6");
// Those, and all others that make a problem.
std::vector<Option> ProblemOptions();
Option StoreOption();
// --store, --json, and --server with its own.
std::vector<Option> PlaceOptions();
Option JsonOption();
Option ThreadsOption();
Option JobOption();
Option SeedOption();
Option SvgOption();

// Refuses an odd girth.
absl::StatusOr<int> ReadGirth(const Arguments& arguments, int least, int most);
absl::StatusOr<Target> ReadTarget(const Arguments& arguments);
// The problem is valid.
absl::StatusOr<Problem> ReadProblem(const Arguments& arguments);

struct Sweep {
  std::vector<Problem> problems;
  // From the base's file.
  std::vector<bool> punctured;
  std::string name;
};
// Either size of the base may be a range, as in 3x4..8. Validating the problems may take seconds,
// and is left to the caller.
absl::StatusOr<Sweep> ReadProblems(const Arguments& arguments);

absl::StatusOr<int> ReadThreads(const Arguments& arguments);
absl::Status CheckRoomForThreads(int threads);
// Of --part I/K: I, which counts from 1, and K.
absl::StatusOr<std::pair<int, int>> ReadPart(const Arguments& arguments);
absl::StatusOr<uint64_t> ReadJob(const Arguments& arguments);
absl::StatusOr<uint64_t> ReadSeed(const Arguments& arguments);
absl::StatusOr<std::string> ReadStore(const Arguments& arguments);
// For a command that cannot work through a coordinator, and must not seem to.
absl::StatusOr<std::string> ReadStoreOnly(const Arguments& arguments);

// Empty if it is not set.
std::string Environment(const char* name);

}  // namespace qclift
