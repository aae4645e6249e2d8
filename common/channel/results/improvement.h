// What an attempt to improve a code has found. worker/improve/improve.h has the method.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "common/channel/results/measurement.h"
#include "common/harm/harm.h"

namespace qclift {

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

// Whether the code is improved, and why or why not, in a sentence.
std::string VerdictOf(const Improvement& improvement);

}  // namespace qclift
