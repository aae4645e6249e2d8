// The web pages.
#pragma once

#include <string>
#include <vector>

#include "common/problem/problem.h"
#include "qclift/v1/search.pb.h"
#include "server/pages/html.h"
#include "server/pages/simulations.h"
#include "server/web/http_server.h"

namespace qclift {

class Coordinator;

// Everything that `serve --http` serves.
absl::StatusOr<Page> MakePage(Coordinator& coordinator, const std::string& path,
                              const Parameters& parameters);

// For each girth, bases down and targets across; or, if `filters` has "sort", a list. They fill in
// the form.
std::string ResultsPage(const v1::QueryResponse& response, const Parameters& filters);
// `which` is the key or the job that led there.
// The parameters of a problem's page: its key, and those of the filters that choose its label.
Parameters ProblemAddress(const std::string& key, const Parameters& filters);
std::string ProblemPage(const Problem& problem, const v1::Result& result, const Parameters& which);
std::string JobsPage(const v1::JobList& list);
std::string CurvesPage(const v1::JobList& list);
std::string SimulationPage(const std::vector<SimulatedCurve>& curves, const v1::Plot& plot);
std::string ImprovementPage(uint64_t job, const v1::ImprovementRecord& record);

// One for each format, to the code that `which` leads to.
Html DownloadLinks(const std::string& stem, const Parameters& which);

}  // namespace qclift
