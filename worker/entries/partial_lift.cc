#include "worker/entries/partial_lift.h"

#include <algorithm>
#include <cstdlib>
#include <numeric>
#include <utility>

#include "common/support/modular.h"

namespace qclift {

PartialLift::PartialLift(int rows, int columns, int lift, int layers)
    : matrix_(ExponentMatrix::Filled(lift, rows, columns, ExponentMatrix::kZeroBlock, layers)),
      layers_(layers),
      of_row_(rows),
      of_column_(columns) {}

void PartialLift::Set(Entry entry, int shift) {
  const int index = IndexOf(entry);
  const int old = std::exchange(matrix_.shifts[index], shift);
  const auto update = [&](std::vector<Edge>& edges, int end) {
    if (old < 0) {
      if (shift >= 0) edges.push_back({index, end, shift});
      return;
    }
    // The newest entries change most often.
    auto edge = edges.end();
    while ((--edge)->index != index) continue;
    edge->shift = shift;
    if (shift < 0) edges.erase(edge);
  };
  update(of_row_[entry.row], entry.column);
  update(of_column_[entry.column], entry.row);
}

int64_t PartialLift::Survey(Entry entry, int longest, const StopFlag& stop) {
  stop_ = &stop;
  entry_ = entry;
  index_ = IndexOf(entry);
  most_ = longest / 2;
  shares_.assign(static_cast<size_t>(most_ + 1) * matrix_.lift, 0);
  steps_ = 10 + (matrix_.lift / 4);
  const int old = matrix_.shifts[index_];
  Set(entry, 0);
  LeaveColumn(entry.column, index_, {.columns = 1, .sum = 0, .turns = 1, .passes = 1});
  Set(entry, old);
  return steps_;
}

double PartialLift::CyclesBelow(int length, int shift) const {
  int shares = 0;
  for (int columns = 1; 2 * columns < length; ++columns) shares += Shares(columns)[shift];
  return shares / static_cast<double>(kWhole);
}

PartialLift::Walk PartialLift::Along(Walk walk, int index, int shift, int sign) const {
  walk.sum =
      sign > 0 ? AddMod(walk.sum, shift, matrix_.lift) : SubMod(walk.sum, shift, matrix_.lift);
  if (index == index_) {
    walk.turns += sign;
    ++walk.passes;
  }
  return walk;
}

void PartialLift::LeaveColumn(int column, int entered_by, Walk walk) {
  for (const auto [index, row, shift] : of_column_[column]) {
    if (index == entered_by) continue;
    const Walk onward = Along(walk, index, shift, -1);
    if (row == entry_.row && index != index_) Record(onward);
    if (walk.columns < most_) LeaveRow(row, index, onward);
  }
}

void PartialLift::LeaveRow(int row, int entered_by, Walk walk) {
  const bool is_last = ++walk.columns == most_;
  if (is_last ? row == entry_.row && layers_ == 1 : stop_->raised()) return;
  steps_ += std::ssize(of_row_[row]) * layers_;
  for (const auto [index, column, shift] : of_row_[row]) {
    if (index == entered_by) continue;
    if (!is_last) {
      LeaveColumn(column, index, Along(walk, index, shift, +1));
      continue;
    }
    for (int layer = 0; layer < layers_; ++layer) {
      const int back = matrix_.IndexOf(entry_.row, column, layer);
      if (matrix_.shifts[back] < 0 || back == index || back == index_) continue;
      Record(Along(Along(walk, index, shift, +1), back, matrix_.shifts[back], -1));
    }
  }
}

// Adds the walk to each x with turns * x + sum = 0 mod N.
void PartialLift::Record(const Walk& walk) {
  const int lift = matrix_.lift;
  int* shares = &shares_[static_cast<size_t>(walk.columns) * lift];
  if (walk.passes == 1) {
    shares[SubMod(0, walk.sum, lift)] += kWhole;
    return;
  }
  const int times = std::abs(walk.turns);
  const int product = walk.turns > 0 ? SubMod(0, walk.sum, lift) : walk.sum;
  for (int x = 0; times == 0 && product == 0 && x < lift; ++x) shares[x] += kWhole / walk.passes;
  for (int lifted = product; lifted < times * lift; lifted += lift) {
    if (lifted % times == 0) shares[lifted / times] += kWhole / walk.passes;
  }
}

std::vector<Slot> SlotsOf(const Base& base, int lift, bool with_gauge) {
  std::vector<std::vector<Slot>> columns(base.columns);
  for (int i = 0; i < base.rows; ++i) {
    for (int j = 0; j < base.columns; ++j) {
      for (int layer = 0, edges = base.Edges(i, j); layer < edges; ++layer) {
        const int entry = base.at(i, j, layer);
        columns[j].push_back({.entry = {i, j, layer},
                              .fixed = entry == Base::kFree ? entry : entry % lift,
                              .follows = layer > 0 && base.at(i, j, layer - 1) == Base::kFree});
      }
    }
  }
  const auto is_free = [](const Slot& slot) { return slot.fixed == Base::kFree; };
  std::ranges::stable_sort(columns, {}, [&](const std::vector<Slot>& column) {
    return std::pair(std::ranges::any_of(column, is_free), column.size());
  });
  std::vector<Slot> slots;
  for (std::vector<Slot>& column : columns) {
    std::ranges::stable_sort(column, {}, is_free);
    if (!column.empty()) column.back().ends_column = true;
    slots.insert(slots.end(), column.begin(), column.end());
  }
  if (!with_gauge) return slots;

  // Offsets must keep the fixed shifts, so the rows and columns that those join move as one part.
  // An offset to one part then clears one free entry between it and another, which joins the two.
  std::vector<int> part(base.rows + base.columns);
  std::iota(part.begin(), part.end(), 0);
  for (const bool free : {false, true}) {
    for (Slot& slot : slots) {
      if ((slot.fixed == Base::kFree) != free) continue;
      const int of_row = part[slot.entry.row];
      const int of_column = part[base.rows + slot.entry.column];
      slot.is_gauge = free && of_row != of_column;
      if (of_row != of_column) std::ranges::replace(part, of_column, of_row);
    }
  }
  return slots;
}

}  // namespace qclift
