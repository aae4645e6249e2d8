// Which pieces of one task are waiting, lent and done, and the result so far. It does no I/O, reads
// no clock and is not thread-safe.
//
// Invariants:
//   1. Each piece is in just one place: merged, held, lent, paused or waiting.
//   2. The merged pieces are the first `done()`. A result that comes early is held until all before
//      it are in.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "proto/work/task.h"

namespace qclift {

class PieceLedger {
 public:
  // Who asks for a unit.
  struct Asker {
    uint32_t worker = 0;
    int threads = 1;                       // Of all who work on the task.
    std::function<bool(int64_t)> may_run;  // Null for any piece.
  };

  struct Loan {
    Pieces pieces;
    double seconds = 0;  // After which it hands back its rest.
    double seconds_to_pause = 0;
    bool was_paused = false;
  };

  struct Start {
    int64_t pieces = 0;
    int64_t done = 0;  // The total holds their result already.
    // What each unit spends before its first piece, as far as is known.
    double overhead_seconds = 0;
  };

  // The task and the total outlive the ledger.
  PieceLedger(const AnyTask& task, AnyTask::Message& total, Start start);

  // `age` is the seconds since the task began.
  std::optional<Loan> Lend(const Asker& asker, double age);

  // These four end a loan, and are given its pieces.
  // The first `done.pieces` of them have been run, in so many seconds. The rest wait again.
  absl::Status Settle(Pieces lent, AnyTask::Done done, double seconds);
  void Pause(Pieces lent, uint32_t worker, double seconds);
  void Return(Pieces lent);
  // The same, but it fails if the same piece has been lost too often.
  absl::Status Lose(Pieces lent);

  int64_t done() const { return done_; }
  double share_done() const;
  bool is_complete() const { return done_ == pieces_ || task_.Suffices(total_); }

  // The output of the pieces that have been merged since the last call, by their first piece.
  std::vector<std::pair<int64_t, std::string>> TakeOutput() { return std::exchange(output_, {}); }

 private:
  struct Held {
    AnyTask::Done done;
    size_t bytes = 0;
  };
  // A unit that has been paused at least once.
  struct LongUnit {
    int64_t count = 0;
    uint32_t worker = 0;
    bool is_paused = true;
    double seconds = 0;
    int64_t passed_over = 0;  // The times that other workers have asked since it was paused.
    // So many times for each thread, and another worker starts it afresh. This doubles each time,
    // so that in the end one worker keeps it.
    int64_t patience = 8;
  };

  std::optional<Pieces> Resume(const Asker& asker);
  std::optional<Pieces> Cut(const Asker& asker, int64_t most);
  int64_t UnitSize(int threads, double seconds) const;
  void Wait(Pieces pieces);

  const AnyTask& task_;
  AnyTask::Message& total_;
  const int64_t pieces_;
  const double overhead_seconds_;
  int64_t done_;
  // All these are by their first piece.
  std::map<int64_t, int64_t> waiting_;  // Each has its end.
  std::map<int64_t, Held> held_;
  std::map<int64_t, LongUnit> long_units_;
  std::map<int64_t, int> losses_;
  int64_t waiting_pieces_ = 0;
  int64_t held_pieces_ = 0;
  size_t held_bytes_ = 0;
  int lent_ = 0;
  // Of the last unit that was settled.
  struct {
    int64_t pieces = 0;
    double seconds = 0;
    size_t bytes = 0;
  } last_;
  std::vector<std::pair<int64_t, std::string>> output_;
};

}  // namespace qclift
