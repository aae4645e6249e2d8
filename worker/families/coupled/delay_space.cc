#include "worker/families/coupled/delay_space.h"

#include <algorithm>
#include <array>
#include <utility>

#include "common/problem/plans.h"
#include "worker/families/coupled/row_offsets.h"
#include "worker/finders/column_stack.h"

namespace qclift {
namespace {

// The constraints are tested as in a QC code whose N no sum can reach.
class CoupledSpace final : public DelaySpace {
 public:
  CoupledSpace(const Problem& problem, int memory, std::shared_ptr<const Plan> plan, Budget& budget)
      : DelaySpace(problem.base.rows, problem.base.columns, 2 * memory),
        modulus_(FamilyOf(problem).Modulus(problem, memory)),
        has_sets_(plan->layers > 0 || problem.distance > 1),
        plan_(std::move(plan)),
        budget_(budget),
        stack_(problem, *plan_, modulus_, budget),
        offsets_(columns() + 1, RowOffsets(rows(), memory)) {}

  ExponentMatrix Matrix() const override { return TightestMatrix(chosen(), rows()); }

 private:
  void Sift(std::span<const Column> before, Columns& after) override {
    const int size = static_cast<int>(chosen().size());
    const Column& last = chosen().back();
    (offsets_[size] = offsets_[size - 1]).Add(last);
    Rises most = offsets_[size].MostRises();
    for (int i = 0; i < rows(); ++i) {
      for (int l = 0; l < rows(); ++l) {
        most[i][l] = std::min(most[i][l], last[i] - last[l] + diameter());
      }
    }
    stack_.CutTo(size - 1);
    const Column reduced = Reduced(last, modulus_);
    stack_.Add({&reduced, 1});
    stack_.Settle();
    budget_.Spend(20 + (2 * std::ssize(before)));
    for (const Column& column : before) {
      if (IsWithin(column, most, rows()) && stack_.Admits(Reduced(column, modulus_))) {
        after.push_back(column);
      }
    }
    if (!has_sets_ || size + std::ssize(after) < columns()) return;
    std::erase_if(after, [&](const Column& column) {
      const Column candidate = Reduced(column, modulus_);
      const bool fits = !budget_.stop().raised() && stack_.TryToAdd({&candidate, 1}, false);
      stack_.CutTo(size);
      return !fits;
    });
  }

  const int modulus_;
  const bool has_sets_;
  const std::shared_ptr<const Plan> plan_;
  Budget& budget_;
  ColumnStack stack_;
  std::vector<RowOffsets> offsets_;  // For the first so many columns.
};

// Those whose entries increase from this row down, and end at the last one's.
void ListRising(Column& column, int row, int last_row, std::vector<Column>& list) {
  if (row == last_row) {
    Column turned{};
    for (int i = 0; i <= last_row; ++i) {
      turned[i] = static_cast<int16_t>(column[last_row] - column[last_row - i]);
    }
    if (column <= turned) list.push_back(column);
    return;
  }
  for (int entry = column[row - 1] + 1; entry < column[last_row]; ++entry) {
    column[row] = static_cast<int16_t>(entry);
    ListRising(column, row + 1, last_row, list);
  }
}

}  // namespace

absl::StatusOr<std::unique_ptr<DelaySpace>> DelaySpace::Make(const Problem& problem, int memory,
                                                             Budget& budget) {
  if (HasTaps(problem)) return MakeTapSpace(problem, memory, budget);
  QCLIFT_ASSIGN_OR_RETURN(auto plan, PlanFor(problem));
  return std::make_unique<CoupledSpace>(problem, memory, std::move(plan), budget);
}

DelaySpace::Columns DelaySpace::Diameters() const {
  Columns list;
  for (int width = widest_; width > 0; --width) {
    Column column{};
    column[rows_ - 1] = static_cast<int16_t>(width);
    ListRising(column, 1, rows_ - 1, list);
  }
  return list;
}

// Inlined into itself, it makes GCC 12 warn of rows past the last.
[[gnu::noinline]] void DelaySpace::ListBetween(Column& column, int row, const Column& far,
                                               Columns& list) const {
  if (row == rows_) return list.push_back(column);
  int least = -diameter_;
  int most = diameter_;
  for (int i = 0; i < row; ++i) {
    const int rise = far[row] - far[i];
    least = std::max(least, column[i] + std::max(0, rise) - diameter_);
    most = std::min(most, column[i] + std::min(0, rise) + diameter_);
  }
  for (int entry = least; entry <= most; ++entry) {
    column[row] = static_cast<int16_t>(entry);
    ListBetween(column, row + 1, far, list);
  }
}

bool DelaySpace::Start(const Column& diameter, Columns& candidates) {
  diameter_ = diameter[rows_ - 1];
  Columns between;
  Column column{};
  ListBetween(column, 1, diameter, between);
  Columns beside_zero;
  Add(0, {}, between, beside_zero);
  candidates.clear();
  if (std::ranges::count(beside_zero, diameter) == 0) return false;
  Add(1, diameter, beside_zero, candidates);
  // The last row has the diameter's whole width.
  std::ranges::sort(candidates, {}, [&](const Column& x) {
    const Column mirror = MirrorOf(x);
    return std::pair(std::min(std::pair(x[rows_ - 1], x), std::pair(mirror[rows_ - 1], mirror)), x);
  });
  return true;
}

void DelaySpace::Add(int size, const Column& column, std::span<const Column> before,
                     Columns& after) {
  chosen_.resize(size);
  chosen_.push_back(column);
  after.clear();
  if (size + 1 < columns_) Sift(before, after);
}

// Two columns with one difference between two rows make a 4-cycle.
int DelaySpace::Openings(std::span<const Column> candidates) const {
  const int lacking = columns_ - static_cast<int>(chosen_.size());
  int openings = static_cast<int>(candidates.size()) - lacking + 1;
  for (int l = 1; l < rows_ && rows_ > 2 && lacking > 1; ++l) {
    for (int i = 0; i < l && openings > 0; ++i) {
      std::array<int, kMaxProverColumns> values;
      int count = 0;
      int place = static_cast<int>(candidates.size());
      while (place > 0 && count < lacking) {
        --place;
        values[count] = candidates[place][l] - candidates[place][i];
        if (std::find(&values[0], &values[count], values[count]) == &values[count]) ++count;
      }
      openings = std::min(openings, count < lacking ? 0 : place + 1);
    }
  }
  return std::max(0, openings);
}

Column DelaySpace::MirrorOf(const Column& column) const {
  Column mirror{};
  for (int i = 1; i < rows_; ++i) mirror[i] = static_cast<int16_t>(chosen_[1][i] - column[i]);
  return mirror;
}

Column Reduced(Column column, int modulus) {
  for (int16_t& entry : column) entry = static_cast<int16_t>(entry < 0 ? entry + modulus : entry);
  return column;
}

}  // namespace qclift
