// Runs jobs in one place: on a coordinator, on a store, or on this process's threads alone. The
// command line and Python both work through it. It prints nothing.
#pragma once

#include <absl/time/time.h>

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "proto/wire/service.h"
#include "proto/work/kind.h"
#include "server/host/host.h"

namespace qclift {

struct Place {
  std::optional<Connection> server;
  // Without a server. Its store may be empty if nothing but `runs_here` work is done.
  Host::Options host;
  // Work other than search runs on the host's threads, and leaves no job behind.
  bool runs_here = false;
};

// Its functions are called on the caller's thread.
struct Observer {
  // When it is raised, the jobs in hand are cancelled, unless somebody else has submitted them too.
  const StopFlag* stop = &StopFlag::Never();
  // A few times a second while it waits for a job, and `rest` once when the wait is over.
  std::function<void(const v1::Job&)> progress = [](const v1::Job&) {};
  std::function<void()> rest = [] {};
  std::function<void(const std::string&)> remark = [](const std::string&) {};
};

using Updates = std::vector<v1::JobUpdate>;

class Session {
 public:
  // Takes the file that a job makes, a part at a time.
  using Output = std::function<absl::Status(const std::string& bytes)>;

  Session(Place place, Observer observer);

  const Observer& observer() const { return observer_; }
  bool is_stopped() const { return observer_.stop->raised(); }
  // For results and lists. It takes no store for writing until it must.
  Service& service() { return *service_; }

  // Submits all or none, and returns at once.
  absl::StatusOr<Updates> Submit(const std::vector<v1::JobSpec>& specs);
  // Until the job ends or the flag is raised, which leaves it running. It outlasts a restart of the
  // coordinator, but not `seconds`, unless that is 0.
  absl::StatusOr<v1::JobUpdate> Follow(uint64_t job, double seconds = 0);

  // These return the jobs' last updates.
  //
  // A store that is in use, read-only or full may still hold the answers.
  absl::StatusOr<Updates> Search(const std::vector<v1::JobSpec>& specs);
  // For other work. It waits for a coordinator's workers.
  absl::StatusOr<Updates> Run(const std::vector<v1::JobSpec>& specs);
  // It runs here if the coordinator has no workers, takes no jobs from this user, or cannot be
  // sent a piece of the result.
  absl::StatusOr<v1::JobUpdate> RunAnywhere(const v1::JobSpec& spec,
                                            const Output& output = nullptr);

  // The file of a job that has ended.
  absl::Status ReadOutput(uint64_t job, const Output& output);
  // False if it is a coordinator to which no worker has come within two seconds.
  absl::StatusOr<bool> HasWorkers();

 private:
  // That which runs jobs.
  Service& runner();
  absl::StatusOr<Updates> RunAsJobs(const std::vector<v1::JobSpec>& specs);
  absl::StatusOr<v1::JobUpdate> RunHere(const v1::JobSpec& spec, const Output& output);
  std::optional<Updates> StoredAnswers(const std::vector<v1::JobSpec>& specs) const;

  Place place_;
  Observer observer_;
  std::unique_ptr<Service> service_;
  std::unique_ptr<Service> host_;
  absl::Time heard_ = absl::InfinitePast();  // From the coordinator, last.
};

// A job of the kind that has this request.
v1::JobSpec SpecOf(const google::protobuf::Message& request, const std::string& title);

// Why a job that has ended has no answer.
absl::Status FailureOf(const v1::JobUpdate& update);

template <class Answer>
absl::StatusOr<Answer> AnswerOf(const v1::JobUpdate& update) {
  return update.has_answer() ? Unpacked<Answer>(update.answer()) : FailureOf(update);
}

}  // namespace qclift
