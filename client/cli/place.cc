#include "client/cli/place.h"

#include <optional>
#include <utility>

#include "client/cli/host_options.h"
#include "client/cli/interrupt.h"
#include "client/cli/network.h"
#include "client/output/results.h"
#include "client/output/terminal.h"
#include "common/support/text.h"
#include "server/host/store_service.h"

namespace qclift {
namespace {

Observer Terminal() {
  const auto line = std::make_shared<std::optional<ProgressLine>>();
  const auto show = [line](const v1::Job& job) {
    if (!*line) line->emplace();
    (*line)->Show(ProgressOf(job));
  };
  return {&CatchInterrupts(), show, [line] { line->reset(); }, Remark};
}

}  // namespace

absl::StatusOr<std::unique_ptr<Service>> OpenService(const Arguments& arguments) {
  const std::optional<std::string> server = ReadServer(arguments);
  if (!server) {
    QCLIFT_ASSIGN_OR_RETURN(std::string store, ReadStore(arguments));
    return ServiceOnStore(store, [store] { Remark("there is no store in " + store + " yet"); });
  }
  QCLIFT_ASSIGN_OR_RETURN(Connection connection, ConnectTo(*server, arguments));
  return ServiceOver(std::move(connection));
}

absl::StatusOr<Place> ReadPlace(const Arguments& arguments, const MpiWorkers* mpi, StoreUse use) {
  Place place;
  QCLIFT_ASSIGN_OR_RETURN(place.host.workers, ReadWorkers(arguments, mpi));
  const bool may_leave =
      use != StoreUse::kIfAskedFor || arguments.Has("--server") || arguments.Has("--detach");
  if (const std::optional<std::string> server = ReadServer(arguments); server && may_leave) {
    if (mpi != nullptr) {
      return BadInput(
          "`qclift-mpi` runs its jobs on --store. To work for a coordinator, run `qclift-mpi "
          "worker`");
    }
    QCLIFT_ASSIGN_OR_RETURN(place.server, ConnectTo(*server, arguments));
    place.runs_here = use == StoreUse::kAlways && arguments.Has("--threads");
    return place;
  }
  const bool keeps_jobs = mpi != nullptr || (use != StoreUse::kAlways && arguments.Has("--store"));
  place.runs_here = !keeps_jobs;
  if (keeps_jobs || use == StoreUse::kAlways) {
    QCLIFT_ASSIGN_OR_RETURN(place.host.store, ReadStore(arguments));
  }
  if (mpi != nullptr) {
    QCLIFT_ASSIGN_OR_RETURN(place.host.coordinator, ReadTrust(arguments));
  }
  return place;
}

absl::StatusOr<Session> OpenSession(const Arguments& arguments, const MpiWorkers* mpi,
                                    StoreUse use) {
  QCLIFT_ASSIGN_OR_RETURN(Place place, ReadPlace(arguments, mpi, use));
  return Session(std::move(place), Terminal());
}

std::vector<Option> LongWorkOptions(const MpiWorkers* mpi) {
  std::vector<Option> options = mpi != nullptr ? TrustOptions() : std::vector<Option>();
  options.push_back(
      Option{"--detach", "", "With --server: submit the work and return"}.OnlyIf(NeedsServer()));
  return options;
}

void RemarkOnThreads(const Arguments& arguments) {
  if (arguments.Has("--threads") && ReadServer(arguments)) {
    Remark("--threads has no effect with a coordinator, whose workers run the job");
  }
}

absl::StatusOr<Answer> PresentJobs(const absl::StatusOr<Updates>& updates,
                                   const Arguments& arguments) {
  QCLIFT_RETURN_IF_ERROR(updates.status());
  (arguments.Has("--json") ? PrintSweepJson : PrintSweep)(*updates);
  return Answer::kYes;
}

Answer PresentJob(const v1::JobUpdate& update, const Arguments& arguments) {
  (arguments.Has("--json") ? PrintOutcomeJson : PrintOutcome)(update);
  const bool is_search = update.job().spec().has_problem() || update.result().has_problem();
  return update.result().has_matrix() ||
                 (update.has_result() && !is_search && update.job().error_code() == 0)
             ? Answer::kYes
             : Answer::kNoOrUnknown;
}

}  // namespace qclift
