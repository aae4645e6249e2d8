// The job behind `qclift analyze`: it analyses its codes in turn, and they share its time equally.

#include <algorithm>
#include <utility>

#include "common/support/text.h"
#include "proto/wire/analysis_work.h"
#include "proto/work/kind.h"
#include "worker/analysis/analysis.h"

namespace qclift {
namespace {

absl::Status CheckAnalysisJob(const v1::AnalysisJob& job) {
  if (job.codes().empty()) return BadInput("an analysis needs a code");
  for (const v1::CodeFile& file : job.codes()) {
    QCLIFT_RETURN_IF_ERROR(FromWire(file).status());
  }
  return FromWire(job.request()).status();
}

absl::StatusOr<v1::AnalysisAnswer> RunAnalysisJob(const v1::AnalysisJob& job, Director& director) {
  QCLIFT_ASSIGN_OR_RETURN(AnalysisRequest request, FromWire(job.request()));
  v1::AnalysisAnswer answer;
  answer.set_per_node(job.per_node());
  for (const v1::CodeFile& file : job.codes()) {
    QCLIFT_ASSIGN_OR_RETURN(Code code, FromWire(file));
    request.seconds = director.seconds_left() / (job.codes_size() - answer.analyses_size());
    const std::string name = Printable(file.file());
    const absl::StatusOr<Analysis> analysis =
        Analyze(std::move(code), request, director, job.codes_size() > 1 ? name + ": " : "");
    QCLIFT_RETURN_IF_ERROR(Within(name, analysis.status()));
    *answer.add_analyses() = ToWire(*analysis, file.file());
  }
  return answer;
}

}  // namespace

Kinds AnalysisJobKinds() { return {JobKind(CheckAnalysisJob, RunAnalysisJob)}; }

}  // namespace qclift
