// The work on one problem: what is known, and the open ledgers. All jobs on the problem share it.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "server/records/changes.h"
#include "server/records/verdicts.h"

namespace qclift {

// Who asks for a unit.
struct RequestingWorker {
  WorkerTag tag = 1;
  bool alone = false;  // It may repeat its own walk, since no other worker could.
  int threads = 1;     // Of all workers.
  std::string machine;
};

// The size that an admitted report tells of. A finder may come in below its unit's memory.
int SizeOf(const v1::Unit& unit, const v1::Report& report);

class ProblemState {
 public:
  // `ledgers` are open, and of the tree with that signature.
  ProblemState(Verdicts verdicts, uint64_t tree, std::map<int, Ledger> ledgers);

  const std::string& key() const { return key_; }
  Verdicts& verdicts() { return verdicts_; }
  const Verdicts& verdicts() const { return verdicts_; }

  // Null if the exhaustive search at this N has not begun, or has ended.
  const Ledger* LedgerAt(int lift) const;

  // A unit with only its problem and N filled in.
  v1::Unit BlankUnit(int lift) const;
  // A stretch of the tree at this N, if there is one for this worker.
  std::optional<v1::Unit> LendExhaustive(int lift, bool all, const RequestingWorker& worker,
                                         Changes& changes);

  // Takes in a report that AdmitMatrices has passed. With `doubt`, a walk must be repeated. Returns
  // the workers that the report shows to be wrong. If it fails, the unit is still lent.
  absl::StatusOr<std::vector<WorkerTag>> Settle(const v1::Unit& unit, const v1::Report& report,
                                                WorkerTag worker, bool doubt, Changes& changes);
  // True the first time that it is asked about that worker at that N.
  bool IsNewCloser(int lift, WorkerTag worker) { return closers_.emplace(lift, worker).second; }
  // Takes back a unit that has failed, or will get no report.
  void Return(const v1::Unit& unit);

 private:
  void SaveLedger(int lift, Changes& changes);

  Verdicts verdicts_;
  std::string key_;
  v1::Problem wire_problem_;
  uint64_t tree_;
  std::map<int, Ledger> ledgers_;
  std::set<std::pair<int, WorkerTag>> closers_;
};

}  // namespace qclift
