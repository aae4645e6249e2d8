#include "client/cli/constraint_options.h"

#include <climits>
#include "client/output/terminal.h"
#include "common/problem/constraint.h"
#include "common/problem/parse.h"

namespace qclift {

std::vector<Option> FurtherConstraintOptions() {
  return {
      {"--distance", "D", "No codeword lighter than D"},
      {"--avoid-absorbing", "A,B",
       "No elementary absorbing set with a <= A and b <= B; repeat for a union", "",
       Option::Count::kAny},
      {"--excuse-fixed", "",
       "Sets that lie wholly in columns whose shifts are all fixed do not count"},
  };
}

absl::Status ReadFurtherConstraints(const Arguments& arguments, Problem& problem) {
  if (arguments.Has("--distance")) {
    QCLIFT_ASSIGN_OR_RETURN(problem.distance, arguments.SmallInteger("--distance", 1, INT_MAX));
  }
  QCLIFT_ASSIGN_OR_RETURN(const Target absorbing,
                          ParseTarget(arguments.All("--avoid-absorbing"), {}, {}));
  problem.absorbing = absorbing.ranges;
  problem.excuse_fixed = arguments.Has("--excuse-fixed");
  if (problem.excuse_fixed && problem.base.columns > 0 && !ExcusesSomething(problem)) {
    Remark("--excuse-fixed changes nothing: every column of the base has a free shift");
    problem.excuse_fixed = false;
  }
  return absl::OkStatus();
}

}  // namespace qclift
