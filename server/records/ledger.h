// The coverage ledger of the exhaustive search at one N: which stretches of its tree are exhausted.
//
// Not thread-safe. Invariants:
//   1. The entries tile the tree: the first starts at the root, each ends where the next starts,
//      and the last runs to the end.
//   2. An open entry is waiting, doubted, lent or set aside, and is lent to one holder at a time.
//   3. A part of the tree is closed only by Settle, on a lent entry, and Settle replaces that entry
//      by entries that tile it. So nothing is lost, and nothing is counted twice.
//   4. A doubted walk closes nothing until a second one agrees with it.
//   5. tally() is the sum over the closed entries.
#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "common/problem/stretch.h"
#include "common/support/status.h"

namespace qclift {

// A hash of a worker's name.
using WorkerTag = uint32_t;
inline constexpr WorkerTag kManyWorkers = 0;
WorkerTag TagOf(const std::string& name);

// That a large cluster is held to.
inline constexpr double kReportsASecond = 500;
// About a second, and longer where so many threads would swamp the coordinator with reports.
inline double LongestUnitSeconds(int threads) { return std::max(1.0, threads / kReportsASecond); }

class Ledger {
 public:
  struct Entry {
    Path to;
    bool closed = false;
    Tally tally;                     // If closed.
    double seconds = 0;              // That closing it took.
    std::optional<double> estimate;  // If open: the seconds that it may yet take.
    std::vector<WorkerTag> workers;  // That closed it, in order; or only kManyWorkers.
    uint64_t replayed_nodes = 0;
    bool disputed = false;  // If open: each walk of it, or of a part of it, is doubted.

    bool MayBeFrom(WorkerTag worker) const;
  };
  using Entries = std::map<Path, Entry>;  // By where they start.

  struct Piece {
    Path from;
    std::optional<double> estimate;
  };

  // A worker's word that it has walked a lent entry up to the first piece of `rest`, or all of it.
  struct Walk {
    WorkerTag worker = 1;
    Tally tally;
    double seconds = 0;
    std::vector<Piece> rest;
  };

  struct Loan {
    Stretch stretch;
    std::optional<Walk> repeats;  // The walk that it is to test.
  };

  // An entry that fails this often in a row is set aside, until the ledger is loaded again.
  static constexpr int kMostFailures = 6;

  // The whole tree, open.
  Ledger();
  // Fails if the entries break invariant 1.
  static absl::StatusOr<Ledger> Restore(Entries entries);

  // A doubted entry that this worker has not walked, or, if it is `alone`, one that only it has;
  // else the rest of a short unit that has just been settled; else the entry that has waited
  // longest.
  std::optional<Loan> Lend(WorkerTag worker, bool alone);
  // Puts back a lent entry that has failed.
  void Return(const Path& from);

  // Takes in a walk of a lent entry, or with `doubt` only notes it. Returns the workers that it has
  // shown to be wrong. If the walk does not fit the entry, it fails and changes nothing.
  absl::StatusOr<std::vector<WorkerTag>> Settle(const Path& from, const Walk& walk,
                                                bool doubt = false);

  bool closed() const { return open_ == 0; }
  int waiting() const { return static_cast<int>(waiting_.size()); }
  int lent() const { return static_cast<int>(lent_.size()); }
  int disputed() const;
  // Doubted entries that have one walk, and are not lent.
  int awaiting_replay() const;
  const std::vector<Path>& set_aside() const { return set_aside_; }
  // All that is open has been set aside.
  bool is_stuck() const { return open_ > 0 && open_ == std::ssize(set_aside_); }

  const Tally& tally() const { return tally_; }
  double seconds() const { return seconds_; }
  uint64_t replayed_nodes() const { return replayed_nodes_; }
  // Nothing until every open entry has an estimate.
  std::optional<double> SecondsLeft() const;
  const Entries& entries() const { return entries_; }

  // Where the entries start, or started, that have changed since the last call.
  std::set<Path> TakeChanged() { return std::exchange(changed_, {}); }

 private:
  // Adds an entry to the running totals, or with -1 takes it out.
  void Count(const Entry& entry, int sign);
  void Put(const Path& from, Entry entry);
  void OpenRest(const Path& from, const Walk& walk, bool walked);
  void Close(const Path& from, Entry entry);
  Entries::iterator MergeWithNext(Entries::iterator entry);

  Entries entries_;
  std::deque<Path> waiting_;
  std::map<Path, std::vector<Walk>> doubted_;  // Lent or not.
  std::set<Path> to_replay_;                   // Those of them that are not lent.
  std::set<Path> lent_;
  std::vector<Path> set_aside_;
  std::map<Path, int> failures_;
  std::set<Path> changed_;

  Tally tally_;
  double seconds_ = 0;
  double seconds_at_last_sweep_ = 0;
  uint64_t replayed_nodes_ = 0;
  int open_ = 0;
  int without_estimate_ = 0;
  double estimate_ = 0;
};

}  // namespace qclift
