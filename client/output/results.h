// Prints results and jobs, for people and as JSON.
#pragma once

#include <string>
#include <vector>

#include "client/api/largest_range.h"
#include "server/display/results.h"

namespace qclift {

// One line on a running job.
std::string ProgressOf(const v1::Job& job);

// A job and, if it has ended, its result.
void PrintOutcome(const v1::JobUpdate& update);
void PrintOutcomeJson(const v1::JobUpdate& update);

void PrintSweep(const std::vector<v1::JobUpdate>& updates);
void PrintSweepJson(const std::vector<v1::JobUpdate>& updates);

void PrintLargestRange(const LargestRange& largest);
std::string LargestRangeJson(const LargestRange& largest);

void PrintResults(const v1::QueryResponse& response);

void PrintJobs(const v1::JobList& list);
void PrintJobsJson(const v1::JobList& list);

}  // namespace qclift
