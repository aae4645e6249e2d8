#pragma once

#include <string>

#include "common/analysis/analysis.h"
#include "proto/work/director.h"

namespace qclift {

// Runs the long parts as the director's tasks, until its flag is raised or the request's seconds
// are over. Watchers see `heading` in front of each stage.
absl::StatusOr<Analysis> Analyze(Code code, const AnalysisRequest& request, Director& director,
                                 const std::string& heading = "");

}  // namespace qclift
