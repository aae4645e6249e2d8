// It chooses an objective that the steps can pay for, and hands it to the annealer. As the worst
// sets go, counts get cheaper, so a second stage starts from the first and looks farther.

#include "worker/improve/reshift.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "common/checker/shortest_cycle.h"
#include "worker/entries/partial_lift.h"
#include "worker/finders/set_counter.h"
#include "worker/harm/harmful_sets.h"

namespace qclift {
namespace {

// The annealer moves the first circulant of each block, so each stage draws which one that is.
Code WithBlocksShuffled(Code code, uint64_t seed) {
  Random(seed).Shuffle(code.circulants);
  std::ranges::stable_sort(code.circulants, {},
                           [](const Circulant& one) { return std::pair(one.row, one.column); });
  return code;
}

ExponentMatrix FirstCirculants(const Code& code) {
  auto matrix = ExponentMatrix::Filled(code.lift, code.block_rows, code.block_columns,
                                       ExponentMatrix::kZeroBlock);
  for (const auto& [row, column, shift] : code.circulants) {
    if (matrix.at(row, column) < 0) matrix.at(row, column) = shift;
  }
  return matrix;
}

Code WithFirstCirculants(Code code, const ExponentMatrix& matrix) {
  std::pair block(-1, -1);
  for (Circulant& one : code.circulants) {
    if (std::exchange(block, {one.row, one.column}) != std::pair(one.row, one.column)) {
      one.shift = matrix.at(one.row, one.column);
    }
  }
  std::ranges::sort(code.circulants);
  return code;
}

Base BaseOf(const ExponentMatrix& matrix, const std::vector<bool>& free) {
  std::vector<int> entries = matrix.shifts;
  for (size_t i = 0; i < entries.size(); ++i) {
    if (entries[i] >= 0 && free[i % matrix.columns]) entries[i] = Base::kFree;
  }
  return Base::Of(matrix.rows, matrix.columns, std::move(entries));
}

// Weights for the cycles that a survey of so many steps can count. With random shifts they cost 1
// in all, and each length costs a third of what the one before it does.
std::map<int, double> CycleWeights(const ExponentMatrix& matrix, int64_t steps,
                                   const StopFlag& stop) {
  constexpr int kLongest = 12;
  constexpr size_t kMostTried = 32;
  PartialLift partial(matrix.rows, matrix.columns, matrix.lift);
  std::vector<Entry> entries;
  for (int i = 0; i < std::ssize(matrix.shifts); ++i) {
    if (matrix.shifts[i] < 0) continue;
    partial.Set(entries.emplace_back(i / matrix.columns, i % matrix.columns), matrix.shifts[i]);
  }
  const auto all = static_cast<double>(entries.size());
  Random(1).Shuffle(entries);
  entries.resize(std::min(entries.size(), kMostTried));
  const auto tried = static_cast<double>(entries.size());
  std::map<int, double> weights;
  double share = 2.0 / 3;
  for (int length = 4; length <= kLongest; length += 2) {
    double cycles = 0;
    int64_t left = steps * std::ssize(entries);
    for (const Entry entry : entries) {
      if ((left -= partial.Survey(entry, length, stop)) < 0 && length > 4) return weights;
      if (stop.raised()) return weights;
      for (int shift = 0; shift < matrix.lift; ++shift) cycles += partial.Cycles(length, shift);
    }
    if (cycles == 0) continue;
    weights[length] = share / (cycles * all / tried / length);
    share /= 3;
  }
  return weights;
}

absl::StatusOr<Code> AnnealStage(const Reshifting& request, const Code& sorted, int64_t steps,
                                 int64_t counts, const StopFlag& stop) {
  if (stop.raised()) return sorted;
  const Code code = WithBlocksShuffled(sorted, Mix(~request.seed, counts));
  const ExponentMatrix start = FirstCirculants(code);
  Task task{.problem = {BaseOf(start, request.free),
                        std::min(6, GirthOf(TannerGraph(sorted), stop).value_or(6))},
            .lift = code.lift,
            .seed = Mix(request.seed, counts),
            .start = start};
  const int64_t free = std::ranges::count_if(
      code.circulants, [&](const Circulant& one) { return request.free[one.column]; });
  constexpr int64_t kMostForACount = 5'000'000;
  const int64_t for_a_count = std::clamp<int64_t>(steps / counts / (free + 1), 300, kMostForACount);
  task.harm = {code, request.harm, ReachesWithin(code, request.harm, for_a_count, stop)[0], 1,
               20 * for_a_count};
  if (stop.raised()) return sorted;
  Budget budget(steps, stop);
  QCLIFT_ASSIGN_OR_RETURN(const auto counter, SetCounter::Make(task, budget));
  // The annealer's first temperature is the lift, which this makes a share of the whole.
  const double whole = 100.0 * code.lift;
  const double harm = counter->CountAll(start).value_or(SetCost{}).cost;
  task.harm->weight =
      whole / (harm > 0 ? harm : std::exp(-request.harm.falloff * task.harm->reach.rarity));
  if (request.cycle_share > 0) {
    task.objective.cycles = CycleWeights(start, 2 * for_a_count, stop);
    for (auto& [length, weight] : task.objective.cycles) weight *= whole * request.cycle_share;
    std::erase_if(task.objective.cycles,
                  [&](const auto& term) { return term.first < task.problem.girth; });
  }
  QCLIFT_ASSIGN_OR_RETURN(const Finding finding, Anneal(task, budget));
  return finding.matrix ? WithFirstCirculants(code, *finding.matrix) : sorted;
}

}  // namespace

absl::StatusOr<Code> Reshift(const Reshifting& request, const StopFlag& stop) {
  QCLIFT_ASSIGN_OR_RETURN(const Code rough,
                          AnnealStage(request, request.code, request.steps / 4, 40, stop));
  return AnnealStage(request, rough, request.steps * 2 / 3, 15, stop);
}

}  // namespace qclift
