#include "worker/analysis/analysis.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "common/analysis/distance/distance.h"
#include "common/channel/thresholds/threshold.h"
#include "common/checker/lets_walk.h"
#include "common/code/components.h"
#include "common/support/limits.h"
#include "common/support/stop_timer.h"
#include "worker/analysis/census_task.h"
#include "worker/analysis/cycle_tasks.h"
#include "worker/analysis/distance_tasks.h"
#include "worker/analysis/figure_task.h"

namespace qclift {
namespace {

void NoteStop(const std::string& what, Analysis& analysis) {
  analysis.cut_short = true;
  analysis.notes.push_back("stopped before " + what);
}

// A stop is noted, and any other failure is passed on.
absl::Status UnlessStopped(const absl::Status& status, const std::string& what,
                           Analysis& analysis) {
  if (!absl::IsCancelled(status)) return status;
  NoteStop(what, analysis);
  return absl::OkStatus();
}

// The code has no such figure, or it is past a limit. That is worth a note, and is no failure.
bool IsOutOfReach(const absl::Status& status) {
  return absl::IsOutOfRange(status) || absl::IsInvalidArgument(status);
}

void AddDegrees(const TannerGraph& graph, Analysis& analysis) {
  analysis.components = ComponentsOf(analysis.code);
  for (int v = 0; v < graph.variables(); ++v) ++analysis.variables_of_degree[graph.Degree(v)];
  for (int c = 0; c < graph.checks(); ++c) {
    ++analysis.checks_of_degree[static_cast<int>(graph.VariablesOf(c).size())];
  }
}

absl::Status AddGirth(const Stage& stage, Analysis& analysis) {
  const absl::StatusOr<std::optional<int>> girth = GirthOf(analysis.code, stage);
  if (!girth.ok()) return UnlessStopped(girth.status(), "the girth was known", analysis);
  analysis.girth = *girth;
  analysis.has_no_cycle = !analysis.girth;
  return absl::OkStatus();
}

absl::Status AddRank(const Stage& stage, Analysis& analysis) {
  const absl::StatusOr<int> rank = RankOf(analysis.code, stage);
  if (rank.ok()) analysis.rank = *rank;
  if (!IsOutOfReach(rank.status())) {
    return UnlessStopped(rank.status(), "the rank was known", analysis);
  }
  analysis.notes.push_back(MessageOf(rank.status()));
  return absl::OkStatus();
}

absl::Status AddLocalGirths(const Stage& stage, Analysis& analysis) {
  const absl::StatusOr<std::vector<int>> girths = EdgeGirths(analysis.code, stage);
  if (!girths.ok()) return UnlessStopped(girths.status(), "the local girths were known", analysis);
  analysis.local_girths = NodeGirths(analysis.code, *girths, &Circulant::column);
  analysis.mean_check_girth = MeanGirth(NodeGirths(analysis.code, *girths, &Circulant::row));
  analysis.mean_edge_girth = MeanGirth(*girths);
  return absl::OkStatus();
}

absl::Status AddThreshold(const Stage& stage, Analysis& analysis) {
  const absl::StatusOr<Threshold> threshold = ThresholdOf(analysis.code, stage);
  if (threshold.ok()) {
    analysis.threshold_sigma = threshold->sigma;
    analysis.threshold_ebn0 = threshold->ebn0;
  }
  if (!IsOutOfReach(threshold.status())) {
    return UnlessStopped(threshold.status(), "the threshold was known", analysis);
  }
  analysis.cut_short = true;
  analysis.notes.push_back(MessageOf(threshold.status()));
  return absl::OkStatus();
}

absl::Status AddCycles(const AnalysisRequest& request, const Stage& stage, Analysis& analysis) {
  constexpr int64_t kQuickSteps = 300'000'000;
  const bool asked = request.longest_cycle > 0 || request.needs_cycles;
  const int longest =
      request.longest_cycle > 0 ? request.longest_cycle : analysis.girth.value_or(0);
  if (!analysis.girth || longest > kMaxCycleLength) return absl::OkStatus();
  absl::StatusOr<std::vector<CycleCount>> cycles =
      CountCycles(analysis.code, longest, stage, asked ? INT64_MAX : kQuickSteps);
  if (absl::IsOutOfRange(cycles.status())) {
    analysis.notes.push_back(
        fmt::format("counting its shortest cycles takes a while; ask with --cycles {}", longest));
    return absl::OkStatus();
  }
  if (!cycles.ok()) {
    return UnlessStopped(cycles.status(),
                         fmt::format("the cycles up to length {} were counted", longest), analysis);
  }
  analysis.cycles = *std::move(cycles);
  std::erase_if(analysis.cycles,
                [&](const CycleCount& count) { return count.length < analysis.girth; });
  return absl::OkStatus();
}

absl::Status AddCensus(const CensusRequest& request, const Stage& stage, Analysis& analysis) {
  if (!request.with_leaves && analysis.variables_of_degree.contains(1)) {
    analysis.notes.push_back(fmt::format(
        "its {} bits of degree 1 lie in no LETS; --with-leaves counts the sets that hold them",
        analysis.variables_of_degree.at(1)));
  }
  absl::StatusOr<Census> census = TakeCensus(analysis.code, request, stage);
  if (!census.ok()) return UnlessStopped(census.status(), "the census was complete", analysis);
  analysis.census = *std::move(census);
  return absl::OkStatus();
}

void AddLightWord(const AnalysisRequest& request, WordTasks& tasks, Analysis& analysis) {
  const std::optional<int> dimension = tasks.Dimension();
  if (dimension == 0) {
    analysis.codeword.emplace();
  } else if (dimension) {
    std::vector<int> word = tasks.Guess(
        request.tries > 0 ? request.tries : DefaultTries(tasks.graph(), *dimension), request.seed);
    if (!word.empty()) analysis.codeword = std::move(word);
  }
  if (tasks.stop().raised()) {
    NoteStop("the search for light codewords had made all its tries", analysis);
  }
}

void AddExactDistance(const AnalysisRequest& request, WordTasks& tasks, Analysis& analysis) {
  if (analysis.Dimension() == 0) {
    analysis.codeword.emplace();
    return;
  }
  DistanceSearch search{.seed = request.seed,
                        .word = analysis.codeword.value_or(std::vector<int>())};
  // With a time limit the bounds may be all that the user gets.
  if (std::isfinite(request.seconds)) search.guessing_share = 0.2;
  DistanceBounds bounds = ExactDistance(tasks, search);
  if (!bounds.word.empty() || bounds.count == 0) analysis.codeword = std::move(bounds.word);
  if (bounds.count == 0) return;
  analysis.distance_at_least = bounds.at_least;
  analysis.lightest_words = bounds.count;
  if (bounds.count) return;
  const bool met = analysis.codeword && std::ssize(*analysis.codeword) == bounds.at_least;
  NoteStop(met ? "the lightest words were counted" : "the bounds on the distance met", analysis);
}

}  // namespace

absl::StatusOr<Analysis> Analyze(Code code, const AnalysisRequest& request, Director& director,
                                 const std::string& heading) {
  const StopTimer all(request.seconds, director.stop());
  // The distance has bounds to show at any time, so it goes last, and some time is kept for it.
  const bool any_distance = request.distance || request.exact_distance;
  const StopTimer counts(request.seconds * (any_distance ? 0.75 : 1), director.stop());
  const auto stage = [&](const char* name) {
    return Stage{director, counts.flag(), heading + name};
  };

  if (request.threshold) QCLIFT_RETURN_IF_ERROR(CheckThresholdLimit(code, all.flag()));
  const TannerGraph graph(code);
  const bool census = !request.census.range.empty();
  if (request.distance) QCLIFT_RETURN_IF_ERROR(CheckLightWordLimit(graph));
  if (census) QCLIFT_RETURN_IF_ERROR(LetsWalk::Covers(graph));
  Analysis analysis{.code = std::move(code)};
  AddDegrees(graph, analysis);
  QCLIFT_RETURN_IF_ERROR(AddGirth(stage("girth"), analysis));
  QCLIFT_RETURN_IF_ERROR(AddRank(stage("rank"), analysis));
  QCLIFT_RETURN_IF_ERROR(AddLocalGirths(stage("local girths"), analysis));
  if (request.threshold) QCLIFT_RETURN_IF_ERROR(AddThreshold(stage("threshold"), analysis));
  QCLIFT_RETURN_IF_ERROR(AddCycles(request, stage("cycles"), analysis));
  if (census) QCLIFT_RETURN_IF_ERROR(AddCensus(request.census, stage("census"), analysis));
  if (!any_distance) return analysis;

  WordTasks tasks(analysis.code, graph, analysis.Dimension(),
                  {director, all.flag(), heading + "distance"});
  if (request.distance) AddLightWord(request, tasks, analysis);
  if (request.exact_distance) AddExactDistance(request, tasks, analysis);
  QCLIFT_RETURN_IF_ERROR(tasks.status());
  return analysis;
}

}  // namespace qclift
