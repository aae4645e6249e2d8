// An exponent matrix on any base, filled in entry by entry, and the cycles that an entry would
// close.
//
// A cycle of the lifted graph is a closed walk in the base whose shifts add up to 0 mod N. If the
// walk passes through the entry k times more in one direction than in the other, its sum is k x + c
// for a shift x. So one walk through the base gives the cycles for all N shifts at once, also those
// that pass through the new circulant more than once.
#pragma once

#include <cstdint>
#include <vector>

#include "common/problem/base.h"
#include "common/support/stop.h"

namespace qclift {

struct Entry {
  int row = 0;
  int column = 0;
  int layer = 0;
};

class PartialLift {
 public:
  // No entry is set.
  PartialLift(int rows, int columns, int lift, int layers = 1);

  // An entry that is not set is a zero block.
  const ExponentMatrix& matrix() const { return matrix_; }
  int ShiftAt(Entry entry) const { return matrix_.shifts[IndexOf(entry)]; }
  void Set(Entry entry, int shift);
  void Unset(Entry entry) { Set(entry, ExponentMatrix::kZeroBlock); }

  // Finds, for each shift that the entry could have, the closed walks through it up to this length.
  // Returns the steps that it took. Once the flag is raised, it may miss some.
  int64_t Survey(Entry entry, int longest, const StopFlag& stop = StopFlag::Never());

  // Of the last survey: the cycles of that length, divided by N. From twice the girth on, these are
  // closed walks that need not be cycles.
  double Cycles(int length, int shift) const {
    const int shares = Shares(length / 2)[shift];
    return shares / static_cast<double>(kWhole);
  }
  // Two equal shifts in one block count as a cycle of length 2.
  double CyclesBelow(int length, int shift) const;

 private:
  // A walk that passes through the entry p times is met p times, and counts kWhole / p each time.
  static constexpr int kWhole = 420;

  struct Walk {
    int columns;  // That it has passed through.
    int sum;
    int turns;   // The k above.
    int passes;  // The p above.
  };

  // A set entry, as its row or its column sees it.
  struct Edge {
    int index;  // In the matrix.
    int end;    // The column, or the row.
    int shift;
  };

  int IndexOf(Entry entry) const { return matrix_.IndexOf(entry.row, entry.column, entry.layer); }
  const int* Shares(int columns) const {
    return &shares_[static_cast<size_t>(columns) * matrix_.lift];
  }
  void LeaveColumn(int column, int entered_by, Walk walk);
  void LeaveRow(int row, int entered_by, Walk walk);
  Walk Along(Walk walk, int index, int shift, int sign) const;
  void Record(const Walk& walk);

  ExponentMatrix matrix_;
  int layers_;
  const StopFlag* stop_ = nullptr;
  std::vector<std::vector<Edge>> of_row_;
  std::vector<std::vector<Edge>> of_column_;

  Entry entry_;
  int index_ = 0;
  int most_ = 0;
  int64_t steps_ = 0;
  std::vector<int> shares_;
};

// The entries of a base in the order in which to fill them: whole columns, those with no free entry
// first, then those of low degree. Within a column the fixed entries come first.
struct Slot {
  Entry entry;
  int fixed = Base::kFree;  // Or its shift, mod N.
  bool ends_column = false;
  bool is_gauge = false;  // It is free, but offsets to rows and columns can make it zero.
  bool follows = false;   // It is free, and so is the slot before it, in the same block.
};
std::vector<Slot> SlotsOf(const Base& base, int lift, bool with_gauge = true);

}  // namespace qclift
