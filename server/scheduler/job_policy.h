// What one job does next: which unit to lend, which units it no longer wants, and when it is done.
// The scheduler knows jobs only through this.
#pragma once

#include <optional>
#include <set>
#include <string>

#include "qclift/v1/store.pb.h"
#include "server/scheduler/problem_state.h"

namespace qclift {

// The workers that are connected.
struct Cluster {
  int threads = 0;
  std::set<std::string> machines;
};

class JobPolicy {
 public:
  virtual ~JobPolicy() = default;

  virtual std::optional<v1::Unit> Next(const RequestingWorker& worker, Changes& changes) = 0;
  // A problem's state has taken in the report by then. If it fails, NoteFailure follows.
  virtual absl::Status Note(const v1::Unit& unit, const v1::Report& report, Changes& changes) = 0;
  virtual void NoteFailure(const v1::Unit& unit) = 0;
  virtual bool Wants(const v1::Unit& unit) const = 0;

  virtual void NoteCluster(const Cluster& /*cluster*/) {}
  // What it has to store beside the changes that Next and Note make.
  virtual void AddChanges(Changes& /*changes*/) {}

  // Whether the job keeps to its time limit by itself, and winds down after Stop. The scheduler
  // ends any other at once.
  virtual bool EndsByItself() const { return false; }
  virtual void Stop() {}
  // Once nothing is left to do: what stood in the way, or "" if the job has its answer.
  virtual std::optional<std::string> Ending() const = 0;
  virtual v1::Progress Progress(int running_units) const = 0;
  // When the job ends: adds what it returns, if its progress does not hold that.
  virtual void AddAnswer(v1::JobRecord& /*record*/) const {}
};

}  // namespace qclift
