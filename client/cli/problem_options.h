// The options that make a problem: its base, family and constraints together.
#pragma once

#include <string>
#include <vector>

#include "client/cli/base_options.h"
#include "client/cli/command.h"
#include "common/problem/parse.h"

namespace qclift {

// --girth and the --avoid family.
std::vector<Option> RequirementOptions(const std::string& default_girth = "6");
// Those, and all others that make a problem.
std::vector<Option> ProblemOptions();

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

}  // namespace qclift
