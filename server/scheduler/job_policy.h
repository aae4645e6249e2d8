// What one job does next: which unit to lend, which units it no longer wants, and when it is done.
// The scheduler knows jobs only through this.
#pragma once

#include <optional>
#include <string>

#include "qclift/v1/store.pb.h"
#include "server/scheduler/problem_state.h"

namespace qclift {

class JobPolicy {
 public:
  virtual ~JobPolicy() = default;

  virtual std::optional<v1::Unit> Next(const RequestingWorker& worker, Changes& changes) = 0;
  // A problem's state has taken in the report by then. If it fails, NoteFailure follows.
  virtual absl::Status Note(const v1::Unit& unit, const v1::Report& report, Changes& changes) = 0;
  virtual void NoteFailure(const v1::Unit& unit) = 0;
  virtual bool Wants(const v1::Unit& unit) const = 0;

  // Once nothing is left to do: what stood in the way, or "" if the job has its answer.
  virtual std::optional<std::string> Ending() const = 0;
  virtual v1::Progress Progress(int running_units) const = 0;
  // When the job ends: adds what it returns, if its progress does not hold that.
  virtual void AddAnswer(v1::JobRecord& /*record*/) const {}
};

}  // namespace qclift
