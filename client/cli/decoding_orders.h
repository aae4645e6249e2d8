// What the options of `simulate` and `improve` ask for, and the steps that the command line and
// Python share.
#pragma once

#include <vector>

#include "client/api/improve.h"
#include "client/api/simulate.h"
#include "client/cli/command.h"

namespace qclift {

absl::StatusOr<SimulationRequest> ReadSimulation(const Arguments& arguments);
// Each curve has the command that would improve its code.
absl::StatusOr<std::vector<Curve>> SimulateAndAdvise(Session& session,
                                                     const SimulationRequest& request,
                                                     const Arguments& arguments);
// Writes the file of --plot, if one is named. The answer is no if the curves have no figures.
absl::StatusOr<Answer> DrawCurves(const std::vector<Curve>& curves, const Arguments& arguments);

absl::StatusOr<ImprovementRequest> ReadImprovement(const Arguments& arguments);
// Writes the file of --plot, if one is named and anything was compared.
absl::Status DrawImprovement(const ImprovementReport& report, const Arguments& arguments);

}  // namespace qclift
