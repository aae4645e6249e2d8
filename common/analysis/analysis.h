// All that `qclift analyze` says about one code.
#pragma once

#include <cmath>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "common/analysis/census.h"
#include "common/analysis/cycles.h"
#include "common/analysis/edge_girths.h"

namespace qclift {

struct AnalysisRequest {
  int longest_cycle = 0;  // 0: only the shortest cycles, and only if that is quick.
  CensusRequest census;   // None if its range is empty.
  bool distance = false;
  int64_t tries = 0;
  uint64_t seed = 1;
  bool exact_distance = false;
  bool threshold = false;
  bool needs_cycles = false;  // The shortest are counted even if that is not quick.

  // These are for an analysis in this process. A job has its own threads, time and flag.
  int threads = 1;
  // What is not done by then, or by the time that `stop` is raised, is left out with a note.
  double seconds = INFINITY;
  const StopFlag* stop = &StopFlag::Never();
};

struct Analysis {
  Code code;
  std::optional<int> rank;  // Nothing past its limit.
  int components = 0;
  std::map<int, int> variables_of_degree;
  std::map<int, int> checks_of_degree;
  std::optional<int> girth;
  std::vector<int> local_girths;
  std::vector<CycleCount> cycles;  // From the girth on.
  std::optional<Census> census;
  std::optional<std::vector<int>> codeword;
  std::vector<std::string> notes;  // On what is left out.
  // From the exact search: no codeword is lighter than this, and so many have just that weight.
  std::optional<int> distance_at_least;
  std::optional<int64_t> lightest_words;
  bool cut_short = false;
  // By density evolution on the protograph: the greatest noise, and its Eb/N0 at the design rate.
  std::optional<double> threshold_sigma;
  std::optional<double> threshold_ebn0;
  // Over those that lie on a cycle.
  std::optional<double> mean_check_girth;
  std::optional<double> mean_edge_girth;
  bool has_no_cycle = false;  // Otherwise a girth is missing for want of time.

  std::optional<int> Dimension() const {
    return rank ? std::optional(code.length() - *rank) : std::nullopt;
  }
  // Of the bits that are sent.
  std::optional<double> Rate() const {
    return rank ? std::optional(static_cast<double>(*Dimension()) / code.sent()) : std::nullopt;
  }
  // Over the variables that have a local girth.
  std::optional<double> MeanLocalGirth() const { return MeanGirth(local_girths); }
};

struct NamedAnalysis {
  std::string file;
  Analysis analysis;
};

}  // namespace qclift
