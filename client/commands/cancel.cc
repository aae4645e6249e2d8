#include <algorithm>
#include <climits>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "client/cli/place.h"
#include "client/commands/commands.h"
#include "client/output/results.h"
#include "common/support/text.h"

namespace qclift {
namespace {

// A job that is named alone must exist. A range stands for the running jobs in it.
absl::StatusOr<v1::JobRefs> JobsToCancel(const Arguments& arguments, Service& service) {
  v1::JobRefs jobs;
  for (const std::string& text : arguments.All("JOB")) {
    const std::vector<std::string_view> ends = Split(text, "..");
    const int64_t first = ParseInteger(ends.front()).value_or(0);
    const int64_t last = ParseInteger(ends.back()).value_or(0);
    if (ends.size() > 2 || first < 1 || last < first || last > INT_MAX) {
      return BadInput("JOB takes a whole number from 1, or a range such as 3..7, not {}",
                      Quoted(text));
    }
    if (ends.size() == 1) {
      jobs.add_ids(first);
      continue;
    }
    v1::ListJobsRequest request;
    request.set_before(last + 1);
    request.set_limit(static_cast<int>(last - first + 1));
    QCLIFT_ASSIGN_OR_RETURN(const v1::JobList list, service.ListJobs(request));
    for (const v1::Job& job : list.jobs()) {
      if (job.state() == v1::JOB_STATE_RUNNING && std::cmp_greater_equal(job.id(), first) &&
          std::cmp_less_equal(job.id(), last)) {
        jobs.add_ids(job.id());
      }
    }
  }
  return jobs;
}

absl::StatusOr<Answer> RunCancel(const Arguments& arguments) {
  QCLIFT_ASSIGN_OR_RETURN(const auto service, OpenService(arguments));
  QCLIFT_ASSIGN_OR_RETURN(const v1::JobRefs jobs, JobsToCancel(arguments, *service));
  QCLIFT_ASSIGN_OR_RETURN(const v1::JobUpdates cancelled, service->Cancel(jobs));
  const std::vector<v1::JobUpdate> updates(cancelled.updates().begin(), cancelled.updates().end());
  if (arguments.All("JOB").size() > 1 || !ParseInteger(arguments.Text("JOB"))) {
    (arguments.Has("--json") ? PrintSweepJson : PrintSweep)(updates);
  } else if (!updates.empty()) {
    PresentJob(updates[0], arguments);
  }
  const auto id_of = [](const v1::JobUpdate& update) { return update.job().id(); };
  const auto missing = std::ranges::mismatch(jobs.ids(), updates, {}, {}, id_of).in1;
  if (missing != jobs.ids().end()) {
    return absl::NotFoundError(
        fmt::format("there is no job {}; `qclift jobs` lists them", *missing));
  }
  return Answer::kYes;
}

}  // namespace

Command CancelCommand() {
  return {"cancel",
          "Stop jobs, whoever submitted them; what they have settled is kept",
          {{{"JOB", "", "Their numbers, as `jobs` lists them, or ranges such as 3..7", "",
             Option::Count::kOneOrMore}},
           PlaceOptions()},
          RunCancel};
}

}  // namespace qclift
