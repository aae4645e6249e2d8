#include "worker/prover/entry_tree.h"

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "common/problem/family.h"
#include "worker/constraints/witness_finder.h"
#include "worker/entries/partial_lift.h"

namespace qclift {
namespace {

class EntryTree final : public SearchTree {
 public:
  EntryTree(const Problem& problem, int lift, const StopFlag& stop, PruningWatcher watcher,
            SplitWatcher split_watcher)
      : problem_(problem),
        size_(lift),
        lift_(FamilyOf(problem).Modulus(problem, lift)),
        is_cyclic_(problem.coupling == Coupling::kNone),
        stop_(stop),
        finder_(MakeEntryWitnessFinder(problem_, stop)),
        watcher_(std::move(watcher)),
        split_watcher_(std::move(split_watcher)),
        slots_(SlotsOf(problem.base, lift_, is_cyclic_)),
        partial_(problem.base.rows, problem.base.columns, lift_, problem.base.layers()),
        can_scale_(is_cyclic_ &&
                   std::ranges::none_of(slots_, [](const Slot& slot) { return slot.fixed > 0; })),
        levels_(slots_.size() + 1) {}

  Node Enter(int depth, int child) override {
    const size_t kept = depth == 0 ? 0 : levels_[depth - 1].slot;
    for (; filled_ > kept; --filled_) partial_.Unset(slots_[filled_ - 1].entry);
    zeros_ = std::min(zeros_, filled_);
    Node node;
    if (depth > 0) {
      const int shift = levels_[depth - 1].shifts[child];
      node.label = shift;
      if (!Fill(shift)) return node;
    }
    while (filled_ < slots_.size()) {
      const Slot& slot = slots_[filled_];
      partial_.Survey(slot.entry, problem_.girth - 2, stop_);
      if (slot.fixed == Base::kFree && !slot.is_gauge) {
        node.children = ListShifts(levels_[depth]);
        return node;
      }
      const int shift = slot.is_gauge ? 0 : slot.fixed;
      const bool keeps_girth = KeepsGirth(shift);
      TellSplit({&shift, keeps_girth ? 1U : 0U});
      if (!keeps_girth || !Fill(shift)) return node;
    }
    node.solution = true;
    return node;
  }

  ExponentMatrix Matrix() const override {
    ExponentMatrix matrix = partial_.matrix();
    matrix.lift = size_;
    return matrix;
  }

 private:
  struct Level {
    size_t slot = 0;
    std::vector<int> shifts;
  };

  // By the survey of the next entry.
  bool KeepsGirth(int shift) {
    if (partial_.CyclesBelow(problem_.girth, shift) == 0) return true;
    if (watcher_) {
      ExponentMatrix matrix = partial_.matrix();
      const auto [row, column, layer] = slots_[filled_].entry;
      matrix.at(row, column, layer) = shift;
      watcher_(matrix, true);
      accounted_.push_back(shift);
    }
    return false;
  }

  void TellSplit(std::span<const int> kept) {
    if (split_watcher_) {
      accounted_.insert(accounted_.end(), kept.begin(), kept.end());
      const Entry entry = slots_[filled_].entry;
      split_watcher_(partial_.matrix(), entry.row, entry.column, entry.layer, accounted_);
    }
    accounted_.clear();
  }

  // Returns whether the matrix still holds nothing forbidden.
  bool Fill(int shift) {
    if (zeros_ == filled_ && shift == 0) ++zeros_;
    const Slot& slot = slots_[filled_++];
    partial_.Set(slot.entry, shift);
    int64_t steps = 0;
    const bool trapped = slot.ends_column && finder_ &&
                         !finder_->Find(partial_.matrix(), slot.entry.column, steps).empty();
    if (trapped && watcher_) watcher_(partial_.matrix(), false);
    return !trapped;
  }

  int ListShifts(Level& level) {
    const bool scale = can_scale_ && zeros_ == filled_;
    const int first = slots_[filled_].follows ? partial_.ShiftAt(slots_[filled_ - 1].entry) + 1 : 0;
    level.slot = filled_;
    level.shifts.clear();
    for (int shift = first; shift < (is_cyclic_ ? size_ : size_ + 1); ++shift) {
      if (scale && shift > 0 && lift_ % shift != 0) continue;
      if (KeepsGirth(shift)) level.shifts.push_back(shift);
    }
    TellSplit(level.shifts);
    return static_cast<int>(level.shifts.size());
  }

  const Problem problem_;
  const int size_;
  const int lift_;
  const bool is_cyclic_;
  const StopFlag& stop_;
  const std::unique_ptr<WitnessFinder> finder_;  // Null if only girth matters.
  const PruningWatcher watcher_;
  const SplitWatcher split_watcher_;
  const std::vector<Slot> slots_;
  PartialLift partial_;
  const bool can_scale_;
  std::vector<Level> levels_;
  size_t filled_ = 0;
  size_t zeros_ = 0;            // So many slots, from the first on, are filled with 0.
  std::vector<int> accounted_;  // The shifts of the next entry that the watchers have been shown.
};

}  // namespace

std::unique_ptr<SearchTree> MakeEntryTree(const Problem& problem, int lift, const StopFlag& stop,
                                          PruningWatcher watcher, SplitWatcher split_watcher) {
  return std::make_unique<EntryTree>(problem, lift, stop, std::move(watcher),
                                     std::move(split_watcher));
}

}  // namespace qclift
