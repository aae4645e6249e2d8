#include "worker/proofs/witness_search.h"

#include <algorithm>
#include <numeric>

#include "common/support/bits.h"

namespace qclift {

WitnessSearch::WitnessSearch(const Problem& problem, const Plan& plan, const ColumnSpace& space,
                             int lift, const StopFlag& stop)
    : problem_(problem),
      space_(space),
      lift_(lift),
      test_(plan.layers > 0 ? LayeredTest::Make(plan, lift, stop) : nullptr),
      others_(MakeWitnessFinder(problem, stop)) {
  if (test_) test_->TellSets(&hints_);
}

void WitnessSearch::SetLast(int index, const Column& column) {
  chosen_.resize(index);
  chosen_.push_back(column);
  if (test_) test_->SetLast(index, column);
}

WitnessBits WitnessSearch::Find() {
  hints_.sets.clear();
  if (test_ && !test_->Passes(nullptr) && !hints_.sets.empty()) return BitsOfHint(hints_.sets[0]);
  return FindOthers();
}

WitnessBits WitnessSearch::Sift(std::span<const int> candidates, int needed,
                                std::vector<Struck>& struck) {
  const int count = static_cast<int>(candidates.size());
  if (!test_ || count > UINT16_MAX) return Find();
  const int rows = problem_.base.rows;
  const int words = WordsFor(count);
  const auto line = [&](int pair, int value) {
    return &holders_[static_cast<size_t>(Sieve::Line(pair, value, lift_)) * words];
  };
  holders_.assign(static_cast<size_t>(Sieve::Line(RowPair(0, rows), 0, lift_)) * words, 0);
  alive_.assign(words, 0);
  ids_.resize(count);
  std::iota(ids_.begin(), ids_.end(), 0);
  candidates_.clear();
  for (int c = 0; c < count; ++c) {
    const Column& x = candidates_.emplace_back(space_[candidates[c]]);
    SetBit(alive_.data(), c);
    for (int l = 1; l < rows; ++l) {
      for (int i = 0; i < l; ++i) {
        SetBit(line(RowPair(i, l), SubMod(x[i], x[l], lift_)), c);
        SetBit(line(RowPair(i, l), SubMod(x[i], x[l], lift_) + lift_), c);
      }
    }
  }
  Sieve sieve{candidates_.data(), ids_.data(),   words,
              holders_.data(),    alive_.data(), count - needed};
  hints_.sets.clear();
  const bool passes = test_->Passes(&sieve);
  // A set's first variable is the one that completed it.
  if (!hints_.sets.empty() && std::ranges::count(chosen_, hints_.sets.back()[0].column) > 0) {
    return BitsOfHint(hints_.sets.back());
  }
  for (const std::vector<LiftedVariable>& set : hints_.sets) {
    struck.push_back({space_.Difference(Column{}, set[0].column), BitsOfHint(set)});
  }
  return passes ? FindOthers() : WitnessBits();
}

WitnessBits WitnessSearch::BitsOfHint(const std::vector<LiftedVariable>& set) const {
  WitnessBits bits;
  bits.reserve(set.size());
  for (const auto& [column, offset] : set) {
    const auto place = std::ranges::find(chosen_, column) - chosen_.begin();
    bits.push_back((static_cast<int>(place) * lift_) + offset);
  }
  return bits;
}

WitnessBits WitnessSearch::FindOthers() const {
  int64_t steps = 0;
  if (!others_) return {};
  return others_->Find(MatrixOf(chosen_, problem_.base.rows, lift_), WitnessFinder::kAllColumns,
                       steps);
}

}  // namespace qclift
