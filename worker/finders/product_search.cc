#include "worker/finders/product_search.h"

#include <algorithm>
#include <utility>

#include "common/support/modular.h"

namespace qclift {

ProductSearch::ProductSearch(int lift, Budget& budget, Finding& finding)
    : lift_(lift), budget_(budget), finding_(finding), tables_(lift, budget), beam_(budget) {}

RunOutcome ProductSearch::Run(const ProductForm& form, const SumPlan& plan, int64_t patience,
                              Random& random) {
  outcome_ = {.exhausted = true};
  if (!tables_.Fits(plan, form.size)) return outcome_;
  form_ = &form;
  random_ = &random;
  patience_ = patience;
  beam_.Start(form.size, {patience, patience, form.order}, random);
  tables_.Start(plan, form.size);
  // A unit scales nearly any list to one that holds 1.
  int root = Beam::kNoParent;
  if (form.has_zero) {
    tables_.Push(0);
    root = beam_.Keep(beam_.Child(root, 0, 1, lift_));
  }
  const int count = tables_.Allows(1) ? PushOrbit(1) : 0;
  bool over = count == 0 || Note();
  if (!over && std::ssize(tables_.list()) < form.size) {
    beam_.Offer(beam_.Child(root, 1, count, tables_.CountAllowed()),
                static_cast<int>(tables_.list().size()));
  }
  bool by_orbits = form.order > 1;
  for (int size = 1; size < form.size && !over; ++size) {
    const auto [from, to] = beam_.KeepBest(size);
    if (from == to) continue;
    by_orbits = by_orbits && form.size - size >= form.order;
    over = Grow(from, to, by_orbits);
    if (!over && by_orbits && !beam_.HasListsAbove(size)) {
      by_orbits = false;
      over = Grow(from, to, by_orbits);
    }
  }
  if (outcome_.solved || budget_.spent() || beam_.has_dropped()) outcome_.exhausted = false;
  if (form.fixes_columns) outcome_ = {.solved = outcome_.solved, .exhausted = true};
  return outcome_;
}

bool ProductSearch::Grow(int from, int to, bool by_orbits) {
  for (int place = from; place < to; ++place) {
    if (budget_.spent() || Extend(place, by_orbits)) return true;
  }
  return false;
}

bool ProductSearch::Extend(int place, bool by_orbits) {
  MoveTo(place);
  const auto size = static_cast<int>(tables_.list().size());
  tables_.ListAllowed(values_);
  if (by_orbits) {
    // The list is made of orbits, and so are its candidates. The least of each stands for it.
    budget_.Spend(2 * std::ssize(values_));
    std::erase_if(values_, [&](int first) {
      int value = first;
      while ((value = form_->Next(value, lift_)) > first) {
      }
      return value != first;
    });
  }
  if (std::ssize(values_) > patience_) {
    outcome_.exhausted = false;
    random_->Shuffle(values_);
    values_.resize(patience_);
  }
  children_.clear();
  for (const int value : values_) {
    int count = 1;
    int room = 0;
    if (by_orbits || size + 1 == form_->size) {
      count = PushOrbit(value);
      if (count > 0 && Note()) return true;
      if (count > 0) room = tables_.CountAllowed();
      tables_.KeepFirst(size);
    } else {
      if (!form_->fixes_columns) outcome_.Reach(size + 1, finding_);
      room = tables_.CountAllowedAfter(value);
    }
    if (room == 0 || size + count == form_->size) continue;
    // A fixed list of rows goes on even if it cannot win: how far it gets tells good forms.
    if (form_->fixes_columns && size + count + room < form_->size) continue;
    children_.push_back(beam_.Child(place, value, count, room));
  }
  beam_.OfferAll(children_, size);
  return false;
}

bool ProductSearch::Note() {
  const std::vector<int>& chosen = tables_.list();
  if (!form_->fixes_columns) outcome_.Reach(static_cast<int>(chosen.size()), finding_);
  if (std::ssize(chosen) < form_->size) return false;
  const std::vector<int>& rows = form_->fixes_columns ? chosen : form_->fixed;
  const std::vector<int>& columns = form_->fixes_columns ? form_->fixed : chosen;
  ExponentMatrix matrix{lift_, static_cast<int>(rows.size()), static_cast<int>(columns.size())};
  for (const int r : rows) {
    for (const int x : columns) {
      matrix.shifts.push_back(Mod((r - rows[0]) * (x - columns[0]), lift_));
    }
  }
  budget_.Spend(int64_t{4} * lift_ * std::ssize(matrix.shifts));
  outcome_.solved = finding_.Offer(std::move(matrix));
  return outcome_.solved;
}

int ProductSearch::PushOrbit(int first) {
  for (int value = first, count = 1;; ++count) {
    const int next = form_->Next(value, lift_);
    const bool is_last = next == first || std::ssize(tables_.list()) + 1 == form_->size;
    if (!is_last && !tables_.AllowsAfter(value, next)) return 0;
    tables_.Push(value);
    if (is_last) return count;
    if (!tables_.Allows(next)) return 0;
    value = next;
  }
}

void ProductSearch::MoveTo(int place) {
  values_.clear();
  for (; place != Beam::kNoParent; place = beam_[place].parent) {
    const Beam::List& list = beam_[place];
    for (int i = 0, value = list.first; i < list.count; ++i) {
      values_.push_back(value);
      if (list.count > 1) value = form_->Next(value, lift_);
    }
    std::reverse(values_.end() - list.count, values_.end());
  }
  std::ranges::reverse(values_);
  budget_.Spend(2 * std::ssize(values_));
  auto value = std::ranges::mismatch(values_, tables_.list()).in1;
  tables_.KeepFirst(value - values_.begin());
  while (value != values_.end()) tables_.Push(*value++);
}

}  // namespace qclift
