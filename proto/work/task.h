// One way to run long work.
//
// A *task* is a request that splits into numbered pieces. Any thread of any worker can run some of
// them, and their partial results merge into the task's. Partial results are merged in the order of
// their pieces, so the result does not depend on threads, workers or restarts.
//
// A *job* is a function that runs tasks one after another, through a Director (director.h).
#pragma once

#include <google/protobuf/message.h>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <string>

#include "common/support/crew.h"
#include "common/support/status.h"

namespace qclift {

struct Pieces {
  int64_t first = 0;
  int64_t count = 0;

  int64_t end() const { return first + count; }
};

// What schedulers and workers see of a task. A kind of work derives from TaskOf instead.
// Thread-safe.
class AnyTask {
 public:
  using Message = google::protobuf::Message;

  virtual ~AnyTask() = default;

  // How many pieces there are.
  virtual absl::StatusOr<int64_t> Split(const StopFlag& stop) const = 0;

  virtual std::unique_ptr<Message> NewPartial() const = 0;
  virtual absl::Status RunInto(Crew& crew, Message& partial) const = 0;
  virtual absl::Status MergeInto(Pieces pieces, Message& partial, Message& total) const = 0;

  // Whether the pieces that are left are not needed.
  virtual bool Suffices(const Message& /*total*/) const { return false; }
  // Moves out the part of a partial result that goes into the job's file instead of being merged.
  virtual std::string TakeOutput(Message& /*partial*/) const { return ""; }
  // Whether units must begin with one piece and grow: since they cannot hand back their rest, or
  // since a result that is far ahead of the others is large.
  virtual bool StartsSmall() const { return false; }

  // What one unit has done.
  struct Done {
    int64_t pieces = 0;  // 0 if it was stopped.
    std::unique_ptr<Message> partial;
  };
  // Runs those pieces, but begins none after so many seconds.
  absl::StatusOr<Done> RunUnit(Pieces pieces, double seconds, const StopFlag& stop) const;
};

// A kind of task. Beside these methods it has a
//   static absl::StatusOr<std::unique_ptr<AnyTask>> Make(const Request&)
// which is quick, and the same on the coordinator and on each worker.
template <class RequestMessage, class PartialMessage>
class TaskOf : public AnyTask {
 public:
  using Request = RequestMessage;
  using Partial = PartialMessage;

 protected:
  // Runs the pieces that the crew gives it. If the crew is stopped, the result is thrown away.
  virtual absl::Status Run(Crew& crew, Partial& partial) const = 0;
  // Adds the result of the pieces that come next. It is from a worker, and so may be malformed.
  virtual absl::Status Merge(Pieces pieces, Partial& partial, Partial& total) const = 0;

  // A Split for work that tells Crew::Run its pieces: it runs with none of them.
  absl::StatusOr<int64_t> PiecesOfADryRun(const StopFlag& stop) const {
    Crew crew(Crew::Share{}, stop);
    Partial nothing;
    QCLIFT_RETURN_IF_ERROR(Run(crew, nothing));
    return std::max<int64_t>(1, crew.pieces());
  }

 private:
  std::unique_ptr<Message> NewPartial() const final { return std::make_unique<Partial>(); }
  absl::Status RunInto(Crew& crew, Message& partial) const final {
    return Run(crew, static_cast<Partial&>(partial));
  }
  absl::Status MergeInto(Pieces pieces, Message& partial, Message& total) const final {
    return Merge(pieces, static_cast<Partial&>(partial), static_cast<Partial&>(total));
  }
};

}  // namespace qclift
