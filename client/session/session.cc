#include "client/session/session.h"

#include <utility>

#include "client/cli/host_options.h"
#include "client/cli/network.h"
#include "client/session/follow.h"
#include "server/host/shared_store.h"
#include "server/store/lookup.h"

namespace qclift {
namespace {

// The answer, if the store has all of it.
absl::StatusOr<std::optional<v1::JobUpdate>> StoredAnswer(const Store& store,
                                                          const v1::JobSpec& spec) {
  if (!spec.has_problem()) return std::nullopt;
  v1::JobUpdate update;
  update.mutable_job()->set_state(v1::JOB_STATE_DONE);
  *update.mutable_job()->mutable_spec() = spec;
  v1::JobRecord record;
  *record.mutable_job() = update.job();
  QCLIFT_ASSIGN_OR_RETURN(*update.mutable_result(), LookUpResult(store, record));
  const v1::Result& result = update.result();
  for (const v1::LiftResult& lift : result.lifts()) {
    if (lift.verdict() == v1::VERDICT_OPEN) return std::nullopt;
  }
  if (spec.all() && result.has_matrix() && result.classes().empty()) return std::nullopt;
  if (spec.has_objective() && (result.optima().empty() || result.optima(0).cost() > spec.goal())) {
    return std::nullopt;
  }
  return update;
}

}  // namespace

absl::Status Session::Open(const Arguments& arguments, const MpiWorkers* mpi) {
  Host::Options options;
  QCLIFT_ASSIGN_OR_RETURN(options.workers, ReadWorkers(arguments, mpi));
  detach_ = arguments.Has("--detach");
  if (ReadServer(arguments)) {
    if (mpi != nullptr) {
      return BadInput(
          "`qclift-mpi search` runs on --store. To work for a coordinator, run `qclift-mpi "
          "worker`");
    }
    QCLIFT_ASSIGN_OR_RETURN(service_, OpenService(arguments));
    return absl::OkStatus();
  }
  QCLIFT_ASSIGN_OR_RETURN(store_, ReadStore(arguments));
  options.store = store_;
  if (mpi != nullptr) {
    QCLIFT_ASSIGN_OR_RETURN(options.coordinator, ReadTrust(arguments));
  }
  service_ = ServiceOfJobsOn(std::move(options));
  return absl::OkStatus();
}

absl::StatusOr<Updates> Session::Search(const std::vector<v1::JobSpec>& specs) {
  if (!started_ && !store_.empty() && Database::HasWriter(store_)) {
    if (std::optional<Updates> stored = StoredAnswers(specs)) return *std::move(stored);
  }
  started_ = true;
  absl::StatusOr<Updates> updates = RunJobs(*service_, specs, detach_);
  const absl::Status& status = updates.status();
  if (store_.empty() || !(absl::IsInternal(status) || absl::IsResourceExhausted(status))) {
    return updates;
  }
  std::optional<Updates> stored = StoredAnswers(specs);
  if (stored) return *std::move(stored);
  return updates;
}

std::optional<Updates> Session::StoredAnswers(const std::vector<v1::JobSpec>& specs) const {
  const absl::StatusOr<Store> store = Store::OpenToRead(store_);
  if (!store.ok()) return std::nullopt;
  Updates updates;
  for (const v1::JobSpec& spec : specs) {
    std::optional<v1::JobUpdate> answer = StoredAnswer(*store, spec).value_or(std::nullopt);
    if (!answer) return std::nullopt;
    updates.push_back(*std::move(answer));
  }
  return updates;
}

}  // namespace qclift
