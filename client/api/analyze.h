#pragma once

#include <vector>

#include "client/api/session.h"
#include "common/analysis/analysis.h"

namespace qclift {

// On this process's threads.
absl::StatusOr<Analysis> Analyze(Code code, const AnalysisRequest& request);

// The same as one job for all the codes, which a session can run anywhere. Each analysis holds only
// its file and its code. The request's threads and flag play no part.
v1::JobSpec AnalysisSpec(const std::vector<NamedAnalysis>& codes, const AnalysisRequest& request,
                         bool per_node);

struct AnalysisReport {
  std::vector<NamedAnalysis> analyses;
  bool per_node = false;
};
// Of such a job that has ended.
absl::StatusOr<AnalysisReport> AnalysisReportOf(const v1::JobUpdate& update);

}  // namespace qclift
