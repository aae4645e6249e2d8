// Better shifts for a code in use.
//
// The original's curve gives the points to compare at, and its sampled floor the harm of each kind
// of set. Annealing for the least harm gives candidates, and simulation picks one. That one and the
// original then have their errors counted on fresh noise, down to as low a rate as the time allows,
// so the luck that won it the choice is not in the figures. Nothing but those counts decides
// whether it is kept.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "worker/improve/measurement.h"
#include "worker/improve/runner.h"

namespace qclift {

struct ImproveRequest {
  Experiment experiment;  // All but its noise. The seed is that of the whole search.
  double rate = 0;
  std::vector<double> ebn0s;              // Or empty, to find them.
  std::optional<std::vector<bool>> free;  // By default, all but the parity part.
  double seconds = 60;
  int threads = 1;
  bool whole_curve = false;  // Some of the time goes to more points, for a plot.
  std::function<void(const std::string& stage)> show;
};

struct CodeFigures {
  Code code;
  std::optional<int> girth;
  std::optional<int> distance_at_most;
  std::map<SetClass, int64_t> worst_sets;  // As WorstClasses gives them.
  std::vector<Measurement> compared;     // The counted ones come first. Empty if the time ran out.
  std::vector<Measurement> more_points;  // For the plot alone.
};

struct Improvement {
  std::vector<bool> free;  // Empty if the time ran out before it was known.
  Harm harm;
  int candidates = 0;
  int of_another_rank = 0;  // Candidates that were dropped for it.
  CodeFigures original;
  std::optional<CodeFigures> best;  // Of the candidates, even if it is no better.
  bool improved = false;
  std::string last_stage;  // In words.

  const CodeFigures& kept() const { return improved ? *best : original; }
};

// It ends soon after its time, even if it has compared nothing by then. Fails as cancelled if it is
// stopped.
absl::StatusOr<Improvement> Improve(const ImproveRequest& request, Runner& runner,
                                    const StopFlag& stop);

}  // namespace qclift
