#include <fmt/core.h>

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <optional>
#include <string>
#include <vector>

#include "client/cli/family_options.h"
#include "client/cli/place.h"
#include "client/commands/commands.h"
#include "client/output/json.h"
#include "client/output/terminal.h"
#include "common/problem/family.h"
#include "common/support/clock.h"
#include "common/support/crew.h"
#include "common/support/limits.h"
#include "worker/families/methods.h"
#include "worker/prover/tree_walk.h"

namespace qclift {
namespace {

constexpr double kHour = 3600;

// Samples in rounds, and stops early once sampling has cost as much as the search would.
double EstimateAt(const Problem& problem, int lift, double seconds, int threads, uint64_t seed) {
  constexpr int kRounds = 10;
  std::vector<double> estimates(threads);
  Crew(threads).Run(0, [&](int thread) {
    TreeWalk walk(MakeTree(problem, lift, StopFlag::Never()).value(), StopFlag::Never());
    Random random(Mix(seed, thread));
    const Clock::time_point start = Clock::now();
    double sum = 0;
    for (int rounds = 1; rounds == 1 || SecondsSince(start) < std::min(seconds, estimates[thread]);
         ++rounds) {
      sum += walk.EstimateSeconds({}, After(seconds / kRounds), random);
      estimates[thread] = sum / rounds;
    }
  });
  return std::reduce(estimates.begin(), estimates.end()) / threads;
}

// From the lower bound to just below the best N known, if there is one.
absl::StatusOr<LiftRange> OpenLifts(const Problem& problem, const Arguments& arguments) {
  QCLIFT_ASSIGN_OR_RETURN(const std::optional<LiftRange> given, ReadSizes(arguments, problem));
  if (given) return *given;
  QCLIFT_ASSIGN_OR_RETURN(const auto service, OpenService(arguments));
  const absl::StatusOr<v1::Result> result = ResultOf(*service, problem);
  if (absl::IsNotFound(result.status())) {
    return LiftRange{BestTheorem(problem).least_lift, kMaxLift};
  }
  QCLIFT_RETURN_IF_ERROR(result.status());
  return LiftRange{result->lower_bound(),
                   result->has_matrix() ? result->matrix().lift() - 1 : kMaxLift};
}

absl::StatusOr<Answer> RunEstimate(const Arguments& arguments) {
  QCLIFT_ASSIGN_OR_RETURN(const Problem problem, ReadProblem(arguments));
  QCLIFT_ASSIGN_OR_RETURN(const double seconds, ParseSeconds(arguments.Text("--time")));
  QCLIFT_ASSIGN_OR_RETURN(const int threads, ReadThreads(arguments));
  QCLIFT_ASSIGN_OR_RETURN(const uint64_t seed, ReadSeed(arguments));
  QCLIFT_ASSIGN_OR_RETURN(const LiftRange range, OpenLifts(problem, arguments));
  constexpr size_t kMostWithNoEnd = 40;
  constexpr double kHopeless = 1e7 * kHour;
  Json lifts = Json::array();
  const Family& family = FamilyOf(problem);
  const std::string size = family.SizeSymbol();
  TableRows rows = {{size, "core-hours", "on one core", "up to here"}};
  double total = 0;
  std::optional<ProgressLine> progress(std::in_place);
  for (int lift = range.least; lift <= range.most; ++lift) {
    if (range.most == kMaxLift && (lifts.size() == kMostWithNoEnd || total > kHopeless)) break;
    if (absl::Status covers = ProverCovers(problem, lift); !covers.ok()) {
      if (lifts.empty()) return covers;
      Remark(MessageOf(covers));
      break;
    }
    progress->Show("sampling " + family.DescribeSizes(lift, lift));
    const double cost = lift < BestTheorem(problem).least_lift
                            ? 0
                            : EstimateAt(problem, lift, seconds, threads, seed);
    // There one refutation serves all below it.
    total = family.IsMonotone() ? cost : total + cost;
    lifts.push_back(
        {{family.SizeName(), lift}, {"core_seconds", cost}, {"core_hours", cost / kHour}});
    rows.push_back({std::to_string(lift), fmt::format("{:.2g}", cost / kHour), Duration(cost),
                    Duration(total)});
  }
  progress.reset();
  if (arguments.Has("--json")) {
    PrintJson({{"problem", JsonOf(problem)}, {"lifts", lifts}, {"core_hours", total / kHour}});
  } else if (lifts.empty()) {
    Print("{}: the minimum is proven already.\n", problem.Describe());
  } else {
    Print("{}: the cost of exhausting each {}, on cores like this one\n\n", problem.Describe(),
          size);
    PrintTable(rows);
  }
  return Answer::kYes;
}

}  // namespace

Command EstimateCommand() {
  return {"estimate",
          "Predict the core-hours that a proof takes at each N",
          {ProblemOptions(),
           {Option{"--lift", "N|LO..HI", "By default, the N that the store has open"}.NotWith(
                {"--store", "--server"}),
            MemoryOption().NotWith({"--store", "--server"}),
            {"--time", "DURATION", "To sample each N", "1s"},
            SeedOption(),
            ThreadsOption()},
           PlaceOptions()},
          RunEstimate};
}

}  // namespace qclift
