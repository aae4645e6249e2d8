#include "client/cli/filters.h"
#include "client/cli/place.h"
#include "client/commands/commands.h"
#include "client/output/results.h"
#include "client/output/terminal.h"

namespace qclift {
namespace {

absl::StatusOr<Answer> RunJobList(const Arguments& arguments) {
  QCLIFT_ASSIGN_OR_RETURN(const auto service, OpenService(arguments));
  QCLIFT_ASSIGN_OR_RETURN(const v1::ListJobsRequest request, ParseJobFilters(FiltersIn(arguments)));
  QCLIFT_ASSIGN_OR_RETURN(const v1::JobList list, service->ListJobs(request));
  if (list.next_before() > 0) {
    Remark(fmt::format("there are earlier ones: go on with --before {}", list.next_before()));
  }
  (arguments.Has("--json") ? PrintJobsJson : PrintJobs)(list);
  return Answer::kYes;
}

}  // namespace

Command JobsCommand() {
  return {"jobs",
          "List the jobs, running and ended",
          {{{"--limit", "K", "Only the latest so many"},
            {"--before", "JOB", "Only those before this one"}},
           PlaceOptions()},
          RunJobList};
}

}  // namespace qclift
