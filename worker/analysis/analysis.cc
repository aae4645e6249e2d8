#include "worker/analysis/analysis.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "common/analysis/distance/distance.h"
#include "common/analysis/distance/exact_distance.h"
#include "common/analysis/edge_girths.h"
#include "common/analysis/rank.h"
#include "common/channel/thresholds/threshold.h"
#include "common/checker/lets_walk.h"
#include "common/checker/shortest_cycle.h"
#include "common/code/components.h"
#include "common/support/limits.h"
#include "common/support/stop_timer.h"

namespace qclift {
namespace {

Crew CrewFor(const char* stage, const AnalysisRequest& request, const StopFlag& stop) {
  return Crew(
      request.threads,
      [stage, &request](double share) {
        if (request.show) request.show(stage, share);
      },
      stop);
}

void NoteStop(const std::string& what, Analysis& analysis) {
  analysis.cut_short = true;
  analysis.notes.push_back("stopped before " + what);
}

void AddBasics(const TannerGraph& graph, const StopFlag& stop, Analysis& analysis) {
  analysis.components = ComponentsOf(analysis.code);
  for (int v = 0; v < graph.variables(); ++v) ++analysis.variables_of_degree[graph.Degree(v)];
  for (int c = 0; c < graph.checks(); ++c) {
    ++analysis.checks_of_degree[static_cast<int>(graph.VariablesOf(c).size())];
  }
  if (const std::optional<int> girth = GirthOf(graph, stop); stop.raised()) {
    NoteStop("the girth was known", analysis);
  } else {
    analysis.girth = girth;
    analysis.has_no_cycle = !girth;
  }
  if (const absl::StatusOr<int> rank = RankOf(graph, stop); rank.ok()) {
    analysis.rank = *rank;
  } else if (absl::IsCancelled(rank.status())) {
    NoteStop("the rank was known", analysis);
  } else {
    analysis.notes.push_back(MessageOf(rank.status()));
  }
}

void AddLocalGirths(const AnalysisRequest& request, const StopFlag& stop, Analysis& analysis) {
  Crew crew = CrewFor("local girths", request, stop);
  const std::optional<std::vector<int>> girths = EdgeGirths(analysis.code, crew);
  if (!girths) return NoteStop("the local girths were known", analysis);
  analysis.local_girths = NodeGirths(analysis.code, *girths, &Circulant::column);
  analysis.mean_check_girth = MeanGirth(NodeGirths(analysis.code, *girths, &Circulant::row));
  analysis.mean_edge_girth = MeanGirth(*girths);
}

void AddCycles(const AnalysisRequest& request, const StopFlag& stop, Analysis& analysis) {
  constexpr int64_t kQuickSteps = 300'000'000;
  const bool asked = request.longest_cycle > 0 || request.needs_cycles;
  const int longest =
      request.longest_cycle > 0 ? request.longest_cycle : analysis.girth.value_or(0);
  if (!analysis.girth || longest > kMaxCycleLength) return;
  Crew crew = CrewFor("cycles", request, stop);
  analysis.cycles = CountCycles(analysis.code, longest, crew, asked ? INT64_MAX : kQuickSteps)
                        .value_or(std::vector<CycleCount>());
  if (analysis.cycles.empty() && (asked || stop.raised())) {
    NoteStop(fmt::format("the cycles up to length {} were counted", longest), analysis);
  } else if (analysis.cycles.empty()) {
    analysis.notes.push_back(
        fmt::format("counting its shortest cycles takes a while; ask with --cycles {}", longest));
  }
  std::erase_if(analysis.cycles,
                [&](const CycleCount& count) { return count.length < analysis.girth; });
}

absl::Status AddCensus(const TannerGraph& graph, const AnalysisRequest& request,
                       const StopFlag& stop, Analysis& analysis) {
  Crew crew = CrewFor("census", request, stop);
  CensusRequest wanted = request.census;
  wanted.punctured = analysis.code.punctured;
  if (!wanted.with_leaves && analysis.variables_of_degree.contains(1)) {
    analysis.notes.push_back(fmt::format(
        "its {} bits of degree 1 lie in no LETS; --with-leaves counts the sets that hold them",
        analysis.variables_of_degree.at(1)));
  }
  absl::StatusOr<Census> census = TakeCensus(graph, wanted, crew);
  if (absl::IsCancelled(census.status())) {
    NoteStop("the census was complete", analysis);
    return absl::OkStatus();
  }
  QCLIFT_ASSIGN_OR_RETURN(analysis.census, std::move(census));
  return absl::OkStatus();
}

void AddThreshold(const StopFlag& stop, Analysis& analysis) {
  const absl::StatusOr<Threshold> threshold = ThresholdOf(analysis.code, stop);
  if (threshold.ok()) {
    analysis.threshold_sigma = threshold->sigma;
    analysis.threshold_ebn0 = threshold->ebn0;
  } else if (absl::IsCancelled(threshold.status())) {
    NoteStop("the threshold was known", analysis);
  } else {
    analysis.cut_short = true;
    analysis.notes.push_back(MessageOf(threshold.status()));
  }
}

void AddLightWord(const TannerGraph& graph, const AnalysisRequest& request, const StopFlag& stop,
                  Analysis& analysis) {
  Crew crew = CrewFor("distance", request, stop);
  if (auto word = FindLightCodeword(graph, request.tries, request.seed, crew); word.ok()) {
    analysis.codeword = *std::move(word);
  }
  if (stop.raised()) NoteStop("the search for light codewords had made all its tries", analysis);
}

void AddExactDistance(const TannerGraph& graph, const AnalysisRequest& request,
                      const StopFlag& stop, Analysis& analysis) {
  if (analysis.Dimension() == 0) {
    analysis.codeword.emplace();
    return;
  }
  DistanceSearch search{request.threads, request.seed,
                        analysis.codeword.value_or(std::vector<int>())};
  // With a time limit the bounds may be all that the user gets.
  if (std::isfinite(request.seconds)) search.guessing_share = 0.2;
  search.show = [&](const DistanceBounds& known, double share) {
    if (!request.show) return;
    const std::string most =
        known.word.empty() ? "" : fmt::format(" and at most {}", known.word.size());
    request.show(fmt::format("distance at least {0}{1}, weight {0}", known.at_least, most), share);
  };
  DistanceBounds bounds = ExactDistance(graph, search, stop);
  if (!bounds.word.empty() || bounds.count == 0) analysis.codeword = std::move(bounds.word);
  if (bounds.count == 0) return;
  analysis.distance_at_least = bounds.at_least;
  analysis.lightest_words = bounds.count;
  if (bounds.count) return;
  const bool met = analysis.codeword && std::ssize(*analysis.codeword) == bounds.at_least;
  NoteStop(met ? "the lightest words were counted" : "the bounds on the distance met", analysis);
}

}  // namespace

std::optional<int> Analysis::Dimension() const {
  return rank ? std::optional(code.length() - *rank) : std::nullopt;
}

std::optional<double> Analysis::Rate() const {
  return rank ? std::optional(static_cast<double>(*Dimension()) / code.sent()) : std::nullopt;
}

std::optional<double> Analysis::MeanLocalGirth() const { return MeanGirth(local_girths); }

absl::StatusOr<Analysis> Analyze(Code code, const AnalysisRequest& request) {
  const StopTimer all(request.seconds, *request.stop);
  // The distance has bounds to show at any time, so it goes last, and some time is kept for it.
  const bool any_distance = request.distance || request.exact_distance;
  const StopTimer counts(request.seconds * (any_distance ? 0.75 : 1), *request.stop);

  if (request.threshold) QCLIFT_RETURN_IF_ERROR(CheckThresholdLimit(code, all.flag()));
  const TannerGraph graph(code);
  const bool census = !request.census.range.empty();
  if (request.distance) QCLIFT_RETURN_IF_ERROR(CheckLightWordLimit(graph));
  if (census) QCLIFT_RETURN_IF_ERROR(LetsWalk::Covers(graph));
  Analysis analysis{.code = std::move(code)};
  AddBasics(graph, counts.flag(), analysis);
  AddLocalGirths(request, counts.flag(), analysis);
  if (request.threshold) AddThreshold(counts.flag(), analysis);
  AddCycles(request, counts.flag(), analysis);
  if (census) QCLIFT_RETURN_IF_ERROR(AddCensus(graph, request, counts.flag(), analysis));
  if (request.distance) AddLightWord(graph, request, all.flag(), analysis);
  if (request.exact_distance) AddExactDistance(graph, request, all.flag(), analysis);
  return analysis;
}

}  // namespace qclift
