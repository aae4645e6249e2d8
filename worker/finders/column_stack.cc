#include "worker/finders/column_stack.h"

#include <algorithm>
#include <utility>

#include "common/support/bits.h"

namespace qclift {
namespace {

// Deriving the equations can take longer than a short unit, so a thread keeps its last ones.
std::shared_ptr<CycleEquations> EquationsFor(int rows, int girth, int lift) {
  thread_local std::pair<int, int> kept_for;
  thread_local std::shared_ptr<CycleEquations> kept;
  if (std::exchange(kept_for, {rows, girth}) != std::pair(rows, girth) || kept.use_count() > 1) {
    kept = std::make_shared<CycleEquations>(rows, girth, lift);
  }
  kept->SetLift(lift);
  return kept;
}

}  // namespace

ColumnStack::ColumnStack(const Problem& problem, const Plan& plan, int lift, Budget& budget)
    : rows_(problem.base.rows),
      lift_(lift),
      budget_(budget),
      equations_(EquationsFor(rows_, problem.girth, lift)),
      test_(plan.layers > 0 ? LayeredTest::Make(plan, lift, budget.stop()) : nullptr),
      others_(MakeWitnessFinder(problem, budget.stop())),
      banned_(equations_->forms() * lift) {}

void ColumnStack::Settle() {
  while (bans_before_.size() < columns_.size()) {
    bans_before_.push_back(bans_.size());
    equations_->AddBans(std::span(columns_).first(bans_before_.size()), 1, bans_);
    const auto added = std::span(bans_).subspan(bans_before_.back());
    for (const auto& ban : added) ++banned_[(ban.form * lift_) + ban.constant];
    budget_.Spend(4 + (2 * std::ssize(added)));
  }
}

void ColumnStack::CutTo(int size) {
  if (size < std::ssize(bans_before_)) {
    for (const auto& ban : std::span(bans_).subspan(bans_before_[size])) {
      --banned_[(ban.form * lift_) + ban.constant];
    }
    bans_.resize(bans_before_[size]);
    bans_before_.resize(size);
  }
  columns_.resize(size);
  tested_ = std::min(tested_, size);
  if (size < 64) batch_ends_ &= BitInWord(size) - 1;
}

void ColumnStack::Add(std::span<const Column> batch) {
  columns_.insert(columns_.end(), batch.begin(), batch.end());
  if (size() <= 64) batch_ends_ |= BitInWord(size() - 1);
}

bool ColumnStack::TryToAdd(std::span<const Column> batch, bool symmetric) {
  const int before = size();
  bool fits = true;
  budget_.Spend(4 * std::ssize(batch));
  for (size_t next = 0; next < batch.size() && fits; ++next) {
    Settle();
    fits = std::ranges::all_of(batch.subspan(next),
                               [&](const Column& column) { return Admits(column); });
    columns_.push_back(batch[next]);
  }
  if (size() <= 64) batch_ends_ |= BitInWord(size() - 1);
  if (fits && test_) {
    for (; tested_ < size(); ++tested_) {
      test_->SetLast(tested_, columns_[tested_]);
      budget_.Spend(rows_ * rows_ * ((lift_ / 16) + (2 * tested_)));
    }
    // The group moves any cycle to one through the last column of the latest orbit that it meets.
    fits = test_->Passes(nullptr, symmetric ? batch_ends_ : ~uint64_t{0});
    budget_.Spend(test_->TakeSteps());
  }
  for (int last = before; fits && others_ && last < size(); ++last) {
    int64_t steps = 0;
    const ExponentMatrix matrix = MatrixOf(std::span(columns_).first(last + 1), rows_, lift_);
    fits = others_->Find(matrix, last, steps).empty() && !budget_.stop().raised();
    budget_.Spend(steps);
  }
  if (!fits) CutTo(before);
  return fits;
}

}  // namespace qclift
