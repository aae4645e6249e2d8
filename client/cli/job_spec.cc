#include "client/cli/job_spec.h"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>

#include "client/cli/code_files.h"
#include "client/cli/family_options.h"
#include "client/cli/options.h"
#include "common/problem/fixed_part.h"
#include "common/support/limits.h"
#include "common/support/stop_timer.h"
#include "proto/wire/convert.h"
#include "server/scheduler/search_policy.h"

namespace qclift {
namespace {

absl::Status ReadAnnealing(const Arguments& arguments, v1::JobSpec& spec) {
  if (arguments.Has("--minimize")) {
    QCLIFT_ASSIGN_OR_RETURN(const Objective objective, ParseObjective(arguments.All("--minimize")));
    *spec.mutable_objective() = ToWire(objective);
    QCLIFT_ASSIGN_OR_RETURN(const double goal, arguments.Real("--goal", 0, 1e300));
    spec.set_goal(goal);
  }
  if (!arguments.Has("--start")) return absl::OkStatus();
  QCLIFT_ASSIGN_OR_RETURN(ReadOptions options, ReadOptionsIn(arguments));
  if (spec.least_lift() != 0 && spec.least_lift() == spec.most_lift()) {
    options.lift = spec.least_lift();
  }
  QCLIFT_ASSIGN_OR_RETURN(const Code code, ReadCodeWith(arguments.Text("--start"), options));
  const Base base = FromWire(spec.problem().base());
  if (code.block_rows != base.rows || code.block_columns != base.columns ||
      LayersOf(code) != base.layers()) {
    return BadInput("--start needs a {}x{} exponent matrix with {}", base.rows, base.columns,
                    base.layers() == 1 ? "no multi-edge block" : "the base's edges in each block");
  }
  *spec.mutable_start() = ToWire(InLayersOf(base, LayeredExponentsOf(code)));
  if (!code.name.empty()) spec.mutable_label()->set_name(code.name);
  if (const std::vector<bool>& punctured = code.punctured; !punctured.empty()) {
    auto& kept = *spec.mutable_label()->mutable_punctured();
    if (!kept.empty() && !std::ranges::equal(kept, punctured)) {
      return BadInput("--base and --start puncture different columns");
    }
    kept.Assign(punctured.begin(), punctured.end());
  }
  if (!arguments.Has("--lift")) {
    spec.set_least_lift(code.lift);
    spec.set_most_lift(code.lift);
  }
  return absl::OkStatus();
}

// Finders prove nothing, so they would try for ever.
absl::Status RefuseUnsolvableLift(const Problem& problem, const v1::JobSpec& spec) {
  if (Proves(spec) || spec.least_lift() == 0 || spec.least_lift() != spec.most_lift() ||
      !HasFixedShifts(problem)) {
    return absl::OkStatus();
  }
  constexpr double kSeconds = 1;
  const StopTimer timer(kSeconds, StopFlag::Never());
  const std::string obstacle =
      DescribeFixedObstacle(problem, spec.least_lift(), true, timer.flag());
  if (obstacle.empty()) return absl::OkStatus();
  return BadInput("no matrix can exist at N = {}: {}", spec.least_lift(), obstacle);
}

}  // namespace

std::vector<Option> JobOptions() {
  return {{"--lift", "N|LO..HI", "Only these lifting degrees"},
          MemoryOption(),
          {"--method", "NAME", "auto, exhaustive, backtrack, symmetric, anneal or peg", "auto"},
          {"--all", "", "Count and keep every class of matrices at the least N"},
          {"--minimise,--minimize", "TERM",
           "At one N, make a weighted count small: 9,3 or 9,3=2 or 8-cycles=0.5; repeat for a sum",
           "", Option::Count::kAny},
          Option{"--goal", "COST", "With --minimize: stop at this cost", "0"}.With({"--minimize"}),
          {"--start", "FILE", "Anneal from this matrix"},
          {"--time", "DURATION", "Stop after this long, such as 90s, 5m or 2h"},
          {"--priority", "P", "Jobs share the workers in proportion to it, from 1 to 100", "1"},
          SeedOption()};
}

absl::StatusOr<v1::JobSpec> ReadSpec(const Arguments& arguments, const Problem& problem,
                                     v1::Label label) {
  v1::JobSpec spec;
  if (label.ByteSizeLong() > 0) *spec.mutable_label() = std::move(label);
  *spec.mutable_problem() = ToWire(problem);
  QCLIFT_ASSIGN_OR_RETURN(const std::optional<LiftRange> range, ReadSizes(arguments, problem));
  if (range) {
    spec.set_least_lift(range->least);
    spec.set_most_lift(range->most);
  }
  if (arguments.Has("--time")) {
    QCLIFT_ASSIGN_OR_RETURN(const double seconds, ParseSeconds(arguments.Text("--time")));
    spec.set_seconds(seconds);
  }
  // In the order of v1::Method.
  QCLIFT_ASSIGN_OR_RETURN(const int method,
                          arguments.Choice("--method", {"auto", "exhaustive", "backtrack",
                                                        "symmetric", "anneal", "peg"}));
  spec.set_method(static_cast<v1::Method>(method));
  QCLIFT_ASSIGN_OR_RETURN(const uint64_t seed, ReadSeed(arguments));
  spec.set_seed(seed);
  QCLIFT_ASSIGN_OR_RETURN(const int priority,
                          arguments.SmallInteger("--priority", 1, kMaxPriority));
  spec.set_priority(priority);
  spec.set_all(arguments.Has("--all"));
  QCLIFT_RETURN_IF_ERROR(ReadAnnealing(arguments, spec));
  QCLIFT_RETURN_IF_ERROR(ValidateOptions(spec, problem));
  QCLIFT_RETURN_IF_ERROR(RefuseUnsolvableLift(problem, spec));
  return spec;
}

}  // namespace qclift
