#include <array>
#include <sstream>
#include <string>

#include "common/formats/code_file.h"
#include "common/support/text.h"
#include "proto/wire/convert.h"
#include "proto/wire/convert_simulation.h"
#include "server/display/filters.h"
#include "server/display/improvement.h"
#include "server/display/plot.h"
#include "server/display/result_tables.h"
#include "server/display/results.h"
#include "server/display/sorting.h"
#include "server/pages/pages.h"
#include "server/web/metrics.h"

namespace qclift {
namespace {

constexpr std::array kFilterNames = {"rows",   "columns", "girth", "length", "rate",
                                     "proven", "limit",   "after", "name",   "sort"};
// What an HTML page shows, unless it is given a limit.
constexpr int kResultsOnAPage = 2000;
constexpr int kJobsOnAPage = 50;
// The points of a curve are looked for among so many jobs.
constexpr int kJobsForCurves = 500;
constexpr size_t kMostCurves = 7;

std::string ValueOf(const Parameters& parameters, const std::string& name) {
  const auto found = parameters.find(name);
  return found == parameters.end() ? "" : found->second;
}

FilterSource FiltersIn(const Parameters& parameters) {
  return [&parameters](const std::string& name) {
    const std::string value = ValueOf(parameters, name);
    return value.empty() ? std::nullopt : std::optional(value);
  };
}

absl::StatusOr<uint64_t> JobNumber(const std::string& text) {
  const int64_t job = ParseInteger(text).value_or(0);
  if (job < 1) return BadInput("job= takes the number of a job, not {}", Quoted(text));
  return job;
}

absl::StatusOr<Page> Download(const Code& code, const std::string& path) {
  QCLIFT_ASSIGN_OR_RETURN(const Format format, FormatOfPath(path));
  QCLIFT_RETURN_IF_ERROR(CheckFits(code, format));
  std::ostringstream out;
  WriteCode(code, format, out);
  const bool is_binary = format == Format::kMat || format == Format::kNpz;
  return Page{is_binary ? "application/octet-stream" : "text/plain", out.str()};
}

absl::StatusOr<Page> ProblemRoute(const v1::QueryResponse& response, const std::string& path,
                                  const Parameters& which) {
  if (response.results().empty() || !response.results(0).has_problem() ||
      path.starts_with("/improvement")) {
    return absl::NotFoundError("there is no such problem or improvement");
  }
  const v1::Result& result = response.results(0);
  QCLIFT_ASSIGN_OR_RETURN(const Problem problem, FromWire(result.problem()));
  if (path == "/problem") return Page{"text/html", ProblemPage(problem, result, which)};
  if (path == "/problem.json") return Page{"application/json", ResultsJson(response)};
  if (!result.has_matrix()) return absl::NotFoundError("the problem has no matrix yet");
  return Download(CodeOf(result), path);
}

absl::StatusOr<Page> KeyRoute(Coordinator& coordinator, const std::string& path,
                              const Parameters& parameters) {
  const Parameters which = ProblemAddress(ValueOf(parameters, "key"), parameters);
  QCLIFT_ASSIGN_OR_RETURN(v1::QueryRequest request, ParseResultFilters(FiltersIn(which)));
  request.set_key(ValueOf(parameters, "key"));
  if (request.key().empty()) return BadInput("say which, with key= or job=");
  if (path != "/problem.json") {
    request.set_classes(path == "/problem" ? v1::QueryRequest::CLASSES_COUNTED
                                           : v1::QueryRequest::CLASSES_OMITTED);
  }
  QCLIFT_ASSIGN_OR_RETURN(const v1::QueryResponse response, coordinator.Query(request));
  return ProblemRoute(response, path, which);
}

// What that job asked for, which need not be the problem's least N.
absl::StatusOr<Page> JobRoute(Coordinator& coordinator, const std::string& path,
                              const Parameters& parameters) {
  QCLIFT_ASSIGN_OR_RETURN(const uint64_t job, JobNumber(ValueOf(parameters, "job")));
  QCLIFT_ASSIGN_OR_RETURN(const v1::JobUpdate update, coordinator.Outcome(job));
  if (ImprovementIn(update.job()) == nullptr || path.starts_with("/problem")) {
    v1::QueryResponse response;
    *response.add_results() = update.result();
    return ProblemRoute(response, path, {{"job", std::to_string(job)}});
  }
  v1::ImprovementRecord record = update.job().spec().improvement();
  if (v1::ImprovementAnswer answer; update.answer().UnpackTo(&answer)) {
    QCLIFT_ASSIGN_OR_RETURN(record, RecordOf(answer));
  }
  if (path == "/improvement") return Page{"text/html", ImprovementPage(job, record)};
  if (path == "/improvement.svg") return Page{"image/svg+xml", DrawPlot(record.plot())};
  QCLIFT_ASSIGN_OR_RETURN(const Code code, FromWire(record.code()));
  return Download(code, path);
}

absl::StatusOr<SimulatedCurve> CurveThrough(Coordinator& coordinator, uint64_t job) {
  v1::ListJobsRequest request;
  request.set_limit(kJobsForCurves);
  request.set_before(job + (kJobsForCurves / 2));
  QCLIFT_ASSIGN_OR_RETURN(const v1::JobList list, coordinator.ListJobs(request));
  for (const v1::Job& listed : list.jobs()) {
    const v1::CurvePlace* place = PlaceOf(listed);
    if (listed.id() != job || place == nullptr) continue;
    for (SimulatedCurve& curve : CurvesAmong(list)) {
      if (curve.place.curve() == place->curve()) return std::move(curve);
    }
  }
  return absl::NotFoundError(fmt::format("job {} is no point of a curve", job));
}

absl::StatusOr<Page> SimulationRoute(Coordinator& coordinator, const std::string& path,
                                     const Parameters& parameters) {
  if (!parameters.contains("job") || parameters.count("job") > kMostCurves) {
    return BadInput("choose from 1 to {} simulations", kMostCurves);
  }
  std::vector<SimulatedCurve> curves;
  for (const auto& [name, value] : parameters) {
    if (name != "job") continue;
    QCLIFT_ASSIGN_OR_RETURN(const uint64_t job, JobNumber(value));
    QCLIFT_ASSIGN_OR_RETURN(curves.emplace_back(), CurveThrough(coordinator, job));
  }
  QCLIFT_ASSIGN_OR_RETURN(const v1::Plot plot, PlotOf(curves));
  return path == "/simulation" ? Page{"text/html", SimulationPage(curves, plot)}
                               : Page{"image/svg+xml", DrawPlot(plot)};
}

absl::StatusOr<Page> ResultsRoute(Coordinator& coordinator, const std::string& path,
                                  const Parameters& parameters) {
  Parameters filters;
  for (const std::string name : kFilterNames) {
    if (!ValueOf(parameters, name).empty()) filters.emplace(name, ValueOf(parameters, name));
  }
  QCLIFT_ASSIGN_OR_RETURN(v1::QueryRequest request, ParseResultFilters(FiltersIn(filters)));
  if (path == "/" && request.limit() == 0) request.set_limit(kResultsOnAPage);
  request.set_merge_lifts(true);
  if (path != "/results.json") {
    request.set_omit_lifts(true);
    request.set_classes(v1::QueryRequest::CLASSES_OMITTED);
  }
  QCLIFT_ASSIGN_OR_RETURN(v1::QueryResponse response, coordinator.Query(request));
  if (filters.contains("sort")) {
    QCLIFT_RETURN_IF_ERROR(SortResults(ValueOf(filters, "sort"), response));
  }
  if (path == "/") return Page{"text/html", ResultsPage(response, filters)};
  if (path == "/results.json") return Page{"application/json", ResultsJson(response)};
  if (path == "/results.csv") return Page{"text/csv", TableOf(response, TableFormat::kCsv)};
  if (path == "/results.md") return Page{"text/plain", TableOf(response, TableFormat::kMarkdown)};
  if (path == "/results.tex") return Page{"text/plain", TableOf(response, TableFormat::kLatex)};
  return absl::NotFoundError("there is no such page");
}

}  // namespace

absl::StatusOr<Page> MakePage(Coordinator& coordinator, const std::string& path,
                              const Parameters& parameters) {
  if (path == "/metrics") return Page{"text/plain", MetricsOf(coordinator)};
  if (path == "/" || path.starts_with("/results.")) {
    return ResultsRoute(coordinator, path, parameters);
  }
  if (path == "/simulation" || path == "/simulation.svg") {
    return SimulationRoute(coordinator, path, parameters);
  }
  if (path == "/problem" || path == "/problem.json" || path.starts_with("/code.") ||
      path == "/improvement" || path == "/improvement.svg") {
    return (parameters.contains("job") ? JobRoute : KeyRoute)(coordinator, path, parameters);
  }
  if (path != "/jobs" && path != "/jobs.json" && path != "/curves") {
    return absl::NotFoundError("there is no such page");
  }
  QCLIFT_ASSIGN_OR_RETURN(v1::ListJobsRequest request, ParseJobFilters(FiltersIn(parameters)));
  if (path == "/jobs" && request.limit() == 0) request.set_limit(kJobsOnAPage);
  if (path == "/curves" && request.limit() == 0) request.set_limit(kJobsForCurves);
  QCLIFT_ASSIGN_OR_RETURN(const v1::JobList list, coordinator.ListJobs(request));
  if (path == "/curves") return Page{"text/html", CurvesPage(list)};
  return path == "/jobs" ? Page{"text/html", JobsPage(list)}
                         : Page{"application/json", JobsJson(list)};
}

}  // namespace qclift
