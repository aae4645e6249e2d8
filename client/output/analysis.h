// Analyses, for people, as JSON, and as files of sets and pictures.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "common/analysis/analysis.h"

namespace qclift {

// One column for each code. `per_node` adds the cycles through each node and edge.
void PrintAnalyses(const std::vector<NamedAnalysis>& analyses, bool per_node);
void PrintAnalysesJson(const std::vector<NamedAnalysis>& analyses, bool per_node);

// One line for each set of the census.
absl::Status WriteSets(const Analysis& analysis, const std::string& path);

// DIRECTORY/ID.svg for each.
absl::Status WriteDrawings(const std::set<std::string>& ids, const std::string& directory);

}  // namespace qclift
