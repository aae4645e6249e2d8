#include "client/api/analyze.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "proto/wire/analysis_work.h"
#include "server/work/job_director.h"
#include "worker/analysis/analysis.h"

namespace qclift {

absl::StatusOr<Analysis> Analyze(Code code, const AnalysisRequest& request) {
  JobDirector director({.own_threads = request.threads, .outer_stop = request.stop});
  return Analyze(std::move(code), request, director);
}

v1::JobSpec AnalysisSpec(const std::vector<NamedAnalysis>& codes, const AnalysisRequest& request,
                         bool per_node) {
  v1::AnalysisJob job;
  for (const auto& [file, analysis] : codes) *job.add_codes() = ToWire(analysis.code, file);
  *job.mutable_request() = ToWire(request);
  job.set_per_node(per_node);
  v1::JobSpec spec =
      SpecOf(job, "analysing " +
                      (codes.size() == 1 ? codes[0].file : fmt::format("{} codes", codes.size())));
  // To a job, 0 is no limit.
  constexpr double kNoTime = 1e-9;
  if (std::isfinite(request.seconds)) spec.set_seconds(std::max(kNoTime, request.seconds));
  return spec;
}

absl::StatusOr<AnalysisReport> AnalysisReportOf(const v1::JobUpdate& update) {
  QCLIFT_ASSIGN_OR_RETURN(const auto answer, AnswerOf<v1::AnalysisAnswer>(update));
  AnalysisReport report{.per_node = answer.per_node()};
  for (const v1::Analysis& analysis : answer.analyses()) {
    QCLIFT_ASSIGN_OR_RETURN(report.analyses.emplace_back(), FromWire(analysis));
  }
  return report;
}

}  // namespace qclift
