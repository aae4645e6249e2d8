#include "server/records/ledger.h"

#include <fmt/format.h>

#include <algorithm>

#include "common/support/random.h"

namespace qclift {
namespace {

using Walk = Ledger::Walk;

// Of two walks of one entry.
std::strong_ordering CompareEnds(const Walk& a, const Walk& b) {
  if (a.rest.empty() || b.rest.empty()) return a.rest.empty() <=> b.rest.empty();
  return a.rest[0].from <=> b.rest[0].from;
}

bool Agree(const Walk& a, const Walk& b) { return CompareEnds(a, b) == 0 && a.tally == b.tally; }

// Of two true walks, the one that ends sooner has fewer nodes.
bool Contradict(const Walk& a, const Walk& b) {
  return !Agree(a, b) &&
         (CompareEnds(a, b) == 0 || CompareEnds(a, b) != a.tally.nodes <=> b.tally.nodes);
}

absl::Status CheckFit(const Stretch& stretch, const Walk& walk, bool walked) {
  for (size_t i = 0; i < walk.rest.size(); ++i) {
    const Path& start = walk.rest[i].from;
    if ((i == 0 ? start < stretch.from : start <= walk.rest[i - 1].from) ||
        !stretch.EndsAfter(start) ||
        std::ranges::any_of(start, [](int child) { return child < 0; })) {
      return BadInput("the rest of the unit is not in order within it");
    }
  }
  if (walked ? walk.tally.nodes == 0 : walk.tally != Tally{}) {
    return BadInput("the tally does not fit the part of the unit that was walked");
  }
  return absl::OkStatus();
}

void Include(std::vector<WorkerTag>& workers, const std::vector<WorkerTag>& more) {
  constexpr size_t kMostListed = 64;
  workers.insert(workers.end(), more.begin(), more.end());
  std::ranges::sort(workers);
  workers.erase(std::ranges::unique(workers).begin(), workers.end());
  if (workers.size() > kMostListed || std::ranges::count(workers, kManyWorkers) > 0) {
    workers = {kManyWorkers};
  }
}

}  // namespace

WorkerTag TagOf(const std::string& name) {
  uint64_t hash = 0;
  for (const char letter : name) hash = Mix(hash, letter);
  return static_cast<WorkerTag>(hash) | 1;
}

bool Ledger::Entry::MayBeFrom(WorkerTag worker) const {
  return closed && std::ranges::any_of(workers, [&](WorkerTag tag) {
           return tag == worker || tag == kManyWorkers;
         });
}

Ledger::Ledger() : waiting_(1) { Put({}, {}); }

absl::StatusOr<Ledger> Ledger::Restore(Entries entries) {
  Ledger ledger;
  ledger.waiting_.clear();
  Path expected;
  const auto gap = [&] {
    return absl::DataLossError(
        fmt::format("the ledger does not cover the tree at path [{}]", fmt::join(expected, ",")));
  };
  for (auto& [from, entry] : entries) {
    if (from != expected || !Stretch{from, entry.to}.EndsAfter(from)) return gap();
    expected = entry.to;
    if (!entry.closed) ledger.waiting_.push_back(from);
    ledger.Put(from, std::move(entry));
  }
  if (entries.empty() || !expected.empty()) return gap();
  ledger.changed_.clear();
  return ledger;
}

void Ledger::Count(const Entry& entry, int sign) {
  if (entry.closed) {
    tally_ += entry.tally;
    seconds_ += entry.seconds;
    replayed_nodes_ += entry.replayed_nodes;
    return;
  }
  open_ += sign;
  without_estimate_ += entry.estimate ? 0 : sign;
  estimate_ += sign * entry.estimate.value_or(0);
}

// Only an open entry is ever replaced.
void Ledger::Put(const Path& from, Entry entry) {
  const auto [at, fresh] = entries_.try_emplace(from);
  if (!fresh) Count(at->second, -1);
  Count(at->second = std::move(entry), +1);
  changed_.insert(from);
}

std::optional<Ledger::Loan> Ledger::Lend(WorkerTag worker, bool alone) {
  for (auto next = to_replay_.begin(); next != to_replay_.end(); ++next) {
    const std::vector<Walk>& walks = doubted_.at(*next);
    const bool is_own = std::ranges::count(walks, worker, &Walk::worker) > 0;
    if (is_own && (!alone || entries_.at(*next).disputed)) continue;
    const Path& from = *lent_.insert(to_replay_.extract(next)).position;
    return Loan{{from, entries_.at(from).to}, walks.back()};
  }
  if (waiting_.empty()) return std::nullopt;
  const Path& from = *lent_.insert(std::move(waiting_.front())).first;
  waiting_.pop_front();
  return Loan{{from, entries_.at(from).to}};
}

void Ledger::Return(const Path& from) {
  if (lent_.erase(from) == 0) return;
  if (++failures_[from] == kMostFailures) {
    doubted_.erase(from);
    set_aside_.push_back(from);
  } else if (doubted_.contains(from)) {
    to_replay_.insert(from);
  } else {
    waiting_.push_front(from);
  }
}

int Ledger::disputed() const {
  return static_cast<int>(
      std::ranges::count_if(doubted_, [](const auto& one) { return one.second.size() > 1; }));
}

int Ledger::awaiting_replay() const {
  return static_cast<int>(std::ranges::count_if(
      to_replay_, [&](const Path& from) { return doubted_.at(from).size() == 1; }));
}

absl::StatusOr<std::vector<WorkerTag>> Ledger::Settle(const Path& from, const Walk& walk,
                                                      bool doubt) {
  if (!lent_.contains(from)) return BadInput("the unit is not lent");
  const bool walked = walk.rest.empty() || walk.rest.front().from != from;
  QCLIFT_RETURN_IF_ERROR(CheckFit({from, entries_.at(from).to}, walk, walked));
  lent_.erase(from);
  if (walked) failures_.erase(from);

  const bool disputed = entries_.at(from).disputed;
  doubt = doubt || disputed;
  std::vector<WorkerTag> wrong;
  WorkerTag witness = walk.worker;
  const auto doubted = doubted_.find(from);
  if (doubted != doubted_.end()) {
    std::vector<Walk>& walks = doubted->second;
    const auto same =
        std::ranges::find_if(walks, [&](const Walk& other) { return Agree(walk, other); });
    if (same == walks.end()) {
      // A walk that was only cut short is no reason for a third.
      const bool tells =
          std::ranges::any_of(walks, [&](const Walk& other) { return Contradict(walk, other); });
      if (walked && tells) {
        walks.push_back(walk);
        entries_.at(from).disputed = true;
        changed_.insert(from);
      }
      if (!walked || tells) {
        to_replay_.insert(from);
        return wrong;
      }
      doubt = true;
    } else {
      witness = same->worker;
      doubt = false;
      for (const Walk& other : walks) {
        if (Contradict(walk, other)) wrong.push_back(other.worker);
      }
    }
    doubted_.erase(doubted);
  }

  const Path to = walk.rest.empty() ? entries_.at(from).to : walk.rest.front().from;
  OpenRest(from, walk, walked);
  if (walked && doubt) {
    Put(from, {.to = to, .estimate = walk.seconds, .disputed = disputed});
    doubted_[from] = {{walk.worker, walk.tally, walk.seconds}};
    to_replay_.insert(from);
  } else if (walked) {
    Entry entry{to, true, walk.tally, walk.seconds};
    Include(entry.workers, {walk.worker, witness});
    if (witness != walk.worker) entry.replayed_nodes = walk.tally.nodes;
    Close(from, std::move(entry));
  }
  return wrong;
}

void Ledger::OpenRest(const Path& from, const Walk& walk, bool walked) {
  const Entry lent = entries_.at(from);
  const std::vector<Piece>& rest = walk.rest;
  // The thread that reports stands at the first piece, and would have to walk down to any other.
  // Taking turns pays only once units are long, or to get each entry its first estimate.
  constexpr double kLongUnit = 0.5;
  const bool goes_on = walked && !rest.empty() && walk.seconds < kLongUnit &&
                       (lent.estimate ? without_estimate_ == 0 : !rest[0].estimate);
  for (size_t i = 0; i < rest.size(); ++i) {
    std::optional<double> estimate = rest[i].estimate;
    // Estimates are noisy, so an entry that stays whole keeps some of its earlier one.
    if (rest.size() == 1 && lent.estimate > walk.seconds) {
      constexpr double kKept = 0.8;
      const double earlier = *lent.estimate - walk.seconds;
      estimate = (kKept * earlier) + ((1 - kKept) * estimate.value_or(earlier));
    }
    Put(rest[i].from, {.to = i + 1 < rest.size() ? rest[i + 1].from : lent.to,
                       .estimate = estimate,
                       .disputed = lent.disputed});
    waiting_.insert(i == 0 && goes_on ? waiting_.begin() : waiting_.end(), rest[i].from);
  }
}

void Ledger::Close(const Path& from, Entry entry) {
  Put(from, std::move(entry));
  const auto at = entries_.find(from);
  MergeWithNext(at);
  if (at != entries_.begin()) MergeWithNext(std::prev(at));
  // Entries that were large beside the work at their time may be small beside it now.
  if (closed() || seconds_ > 2 * seconds_at_last_sweep_) {
    seconds_at_last_sweep_ = seconds_;
    for (auto next = entries_.begin(); next != entries_.end();) next = MergeWithNext(next);
  }
}

// Merging keeps the ledger small. Merging only so far leaves it pieces that can be replayed alone,
// and, while it is open, keeps what different workers did apart. Returns the entry if it merged,
// and the next one if not.
Ledger::Entries::iterator Ledger::MergeWithNext(Entries::iterator entry) {
  const auto next = std::next(entry);
  if (next == entries_.end()) return next;
  Entry& first = entry->second;
  const Entry& second = next->second;
  const double least_entries = closed() || first.workers == second.workers ? 64 : 2048;
  if (!first.closed || !second.closed ||
      first.seconds + second.seconds > seconds_ / least_entries) {
    return next;
  }
  first.to = second.to;
  first.tally += second.tally;
  first.seconds += second.seconds;
  first.replayed_nodes += second.replayed_nodes;
  Include(first.workers, second.workers);
  changed_.insert({entry->first, next->first});
  entries_.erase(next);
  return entry;
}

std::optional<double> Ledger::SecondsLeft() const {
  return without_estimate_ == 0 ? std::optional(std::max(0.0, estimate_)) : std::nullopt;
}

}  // namespace qclift
