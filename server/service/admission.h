// What the coordinator checks before it believes a worker.
#pragma once

#include "common/problem/problem.h"
#include "common/support/status.h"
#include "common/support/stop.h"
#include "qclift/v1/archive.pb.h"
#include "qclift/v1/work.pb.h"
#include "server/store/history.h"

namespace qclift {

absl::Status AdmitWorker(const v1::JoinRequest& request);

// Runs the checker on each matrix of the report, and counts its cost if the unit has an objective.
// A matrix of the prover's becomes the representative of its class, if the family has classes.
// Fails if a matrix does not solve the unit's problem, and with Cancelled if stopped.
absl::Status AdmitMatrices(const Problem& problem, const v1::Unit& unit, v1::Report& report,
                           const StopFlag& stop);

// The same for every matrix of a cell that is being imported. The error names the cell.
absl::Status AdmitCell(const Problem& problem, v1::Cell& cell, const StopFlag& stop);

// Checks the matrices of imported jobs, and takes out all that cannot be checked here and that a
// list would show as a verdict. A job that was running is interrupted.
absl::StatusOr<std::vector<AdmittedEntry>> AdmitHistory(const v1::ImportRequest& request,
                                                        const StopFlag& stop);

}  // namespace qclift
