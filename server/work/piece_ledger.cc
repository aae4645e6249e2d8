#include "server/work/piece_ledger.h"

#include <algorithm>
#include <cmath>

#include "server/records/ledger.h"

namespace qclift {

PieceLedger::PieceLedger(const AnyTask& task, AnyTask::Message& total, Start start)
    : task_(task),
      total_(total),
      pieces_(start.pieces),
      overhead_seconds_(start.overhead_seconds),
      done_(start.done) {
  Wait({done_, pieces_ - done_});
}

std::optional<PieceLedger::Loan> PieceLedger::Lend(const Asker& asker, double age) {
  if (is_complete()) return std::nullopt;
  const double longest = LongestUnitSeconds(asker.threads);
  // The units in hand are lost if the task is stopped, so they stay short beside its age.
  constexpr double kShareOfAge = 0.03;
  constexpr double kShortest = 0.02;
  constexpr double kOverheads = 20;
  const double seconds = std::max(
      std::min(std::max({kShortest, kShareOfAge * age, lent_ / kReportsASecond}), longest / 2),
      kOverheads * overhead_seconds_);
  const std::optional<Pieces> paused = Resume(asker);
  const std::optional<Pieces> pieces =
      paused ? paused : Cut(asker, UnitSize(asker.threads, seconds));
  if (!pieces) return std::nullopt;
  ++lent_;
  return Loan{*pieces, seconds, longest, paused.has_value()};
}

std::optional<Pieces> PieceLedger::Resume(const Asker& asker) {
  for (auto& [first, unit] : long_units_) {
    if (!unit.is_paused) continue;
    if (unit.worker != asker.worker) {
      bool may_run = true;
      for (int64_t i = 0; asker.may_run && i < unit.count; ++i) may_run &= asker.may_run(first + i);
      if (!may_run || ++unit.passed_over <= unit.patience * asker.threads) continue;
      unit = {.count = unit.count, .patience = 2 * unit.patience};
    }
    unit.is_paused = false;
    return Pieces{first, unit.count};
  }
  return std::nullopt;
}

int64_t PieceLedger::UnitSize(int threads, double seconds) const {
  const int64_t even_share = 1 + ((waiting_pieces_ - 1) / (2 * int64_t{threads}));
  if (last_.pieces == 0) return task_.StartsSmall() ? 1 : even_share;
  constexpr double kMostBytes = 1 << 20;
  constexpr double kMostGrowth = 8;
  const double growth = std::min({kMostGrowth, seconds / std::max(1e-9, last_.seconds),
                                  kMostBytes / static_cast<double>(last_.bytes + 1)});
  const auto paced = static_cast<int64_t>(
      std::clamp(growth * static_cast<double>(last_.pieces), 1.0, static_cast<double>(pieces_)));
  // Work past the point where the result suffices is wasted, so it stays small beside the rest.
  if (task_.StartsSmall()) {
    return std::min({paced, even_share, 1 + ((done_ + held_pieces_) / (2 * int64_t{threads}))});
  }
  // Towards the end they shrink, so that all threads finish together, but not to their overhead.
  const double least = static_cast<double>(paced) * overhead_seconds_ / seconds * 4;
  return std::min(paced, std::max(even_share, static_cast<int64_t>(least)));
}

std::optional<Pieces> PieceLedger::Cut(const Asker& asker, int64_t most) {
  // While results pile up behind a piece that is late, only the gaps among them are filled.
  constexpr size_t kMostHeld = 10'000;
  constexpr size_t kMostHeldBytes = 256 << 20;
  const bool is_congested = held_.size() > kMostHeld || held_bytes_ > kMostHeldBytes;
  for (auto gap = waiting_.begin(); gap != waiting_.end(); ++gap) {
    const auto [first, end] = *gap;
    if (is_congested && first > held_.rbegin()->first) break;
    Pieces pieces{first, std::min(most, end - first)};
    if (asker.may_run) {
      while (pieces.first < end && !asker.may_run(pieces.first)) ++pieces.first;
      pieces.count = 0;
      while (pieces.count < most && pieces.end() < end && asker.may_run(pieces.end())) {
        ++pieces.count;
      }
      if (pieces.count == 0) continue;
    }
    waiting_.erase(gap);
    waiting_pieces_ -= end - first;
    Wait({first, pieces.first - first});
    Wait({pieces.end(), end - pieces.end()});
    return pieces;
  }
  return std::nullopt;
}

void PieceLedger::Wait(Pieces pieces) {
  if (pieces.count == 0) return;
  waiting_pieces_ += pieces.count;
  const auto next = waiting_.extract(pieces.end());
  waiting_[pieces.first] = next ? next.mapped() : pieces.end();
}

absl::Status PieceLedger::Settle(Pieces lent, AnyTask::Done done, double seconds) {
  if (const auto unit = long_units_.extract(lent.first)) seconds += unit.mapped().seconds;
  --lent_;
  Wait({lent.first + done.pieces, lent.count - done.pieces});
  if (done.pieces == 0) return absl::OkStatus();
  last_ = {done.pieces, seconds, done.partial->ByteSizeLong()};
  losses_.erase(lent.first);
  held_pieces_ += done.pieces;
  held_bytes_ += last_.bytes;
  held_[lent.first] = {std::move(done), last_.bytes};
  while (!is_complete() && held_.contains(done_)) {
    const Held next = std::move(held_.extract(done_).mapped());
    held_pieces_ -= next.done.pieces;
    held_bytes_ -= next.bytes;
    if (std::string output = task_.TakeOutput(*next.done.partial); !output.empty()) {
      output_.emplace_back(done_, std::move(output));
    }
    QCLIFT_RETURN_IF_ERROR(task_.MergeInto({done_, next.done.pieces}, *next.done.partial, total_));
    done_ += next.done.pieces;
  }
  return absl::OkStatus();
}

void PieceLedger::Pause(Pieces lent, uint32_t worker, double seconds) {
  --lent_;
  LongUnit& unit = long_units_[lent.first];
  unit = {lent.count, worker, true, unit.seconds + seconds, 0, unit.patience};
}

void PieceLedger::Return(Pieces lent) { Settle(lent, {}, 0).IgnoreError(); }

absl::Status PieceLedger::Lose(Pieces lent) {
  Return(lent);
  if (++losses_[lent.first] < Ledger::kMostFailures) return absl::OkStatus();
  return absl::InternalError("its units kept failing or killing workers");
}

double PieceLedger::share_done() const {
  return static_cast<double>(done_ + held_pieces_) /
         static_cast<double>(std::max<int64_t>(1, pieces_));
}

}  // namespace qclift
