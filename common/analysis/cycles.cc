#include "common/analysis/cycles.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <numeric>
#include <span>
#include <utility>

#include "common/support/limits.h"
#include "common/support/modular.h"

namespace qclift {
namespace {

// A cycle with k variables in its first block column is met in k of its shifts, and so counts 1 / k
// each time. Sums are kept in units of 1 / kWhole, which every such k divides.
constexpr int64_t kWhole = 720720;
static_assert(kMaxCycleLength <= 32);

using Sums = CycleSums::OfLength;

// Lists the cycles through the first variable of a block column that avoid all earlier ones. Each
// leaves by one of the root's checks and comes back by a later one.
class CycleWalk {
 public:
  CycleWalk(const Code& code, const TannerGraph& graph, int longest,
            std::atomic<int64_t>& steps_left, const StopFlag& stop)
      : code_(code),
        graph_(graph),
        most_(longest / 2),
        steps_left_(steps_left),
        stop_(stop),
        away_(graph.checks(), kFar),
        used_variable_(graph.variables()),
        used_check_(graph.checks()),
        sums_(std::max(0, most_ - 1),
              {.by_circulant = std::vector<int64_t>(code.circulants.size())}),
        row_start_(code.block_rows + 1),
        of_column_(code.block_columns) {
    // TannerGraph lists a node's neighbours in the order of the circulants.
    for (int index = 0; index < std::ssize(code.circulants); ++index) {
      ++row_start_[code.circulants[index].row + 1];
      of_column_[code.circulants[index].column].push_back(index);
    }
    std::partial_sum(row_start_.begin(), row_start_.end(), row_start_.begin());
  }

  // Those that leave by an edge of this circulant.
  void Run(int circulant) {
    const int column = code_.circulants[circulant].column;
    root_ = column * code_.lift;
    const auto place =
        std::ranges::find(of_column_[column], circulant) - of_column_[column].begin();
    const std::span<const int> checks = graph_.ChecksOf(root_);
    const std::vector<int> marked = MeasureWayBack(checks.subspan(place + 1));
    edges_[0] = circulant;
    if (!marked.empty()) Extend(checks[place], 1, graph_.Degree(root_) - 2, 1);
    for (const int check : marked) away_[check] = kFar;
  }

  // Its steps are those that it has not yet taken from `steps_left`.
  CycleSums Finish() { return {std::move(sums_), steps_}; }

 private:
  static constexpr int kFar = kMaxCycleLength;

  // How many variables lie between a check and a way back, up to `horizon_`.
  std::vector<int> MeasureWayBack(std::span<const int> ways_back) {
    horizon_ = most_ / 2;
    std::vector<int> queue(ways_back.begin(), ways_back.end());
    for (const int check : queue) away_[check] = 0;
    for (size_t at = 0; at < queue.size() && away_[queue[at]] < horizon_ - 1; ++at) {
      for (const int variable : graph_.VariablesOf(queue[at])) {
        if (variable <= root_) continue;
        for (const int check : graph_.ChecksOf(variable)) {
          if (away_[check] != kFar) continue;
          away_[check] = away_[queue[at]] + 1;
          queue.push_back(check);
        }
      }
    }
    return queue;
  }

  // The path has `size` variables, and ends at `check`.
  void Extend(int check, int size, int ace, int in_root_block) {
    if (away_[check] == 0) Record(check, size, ace, in_root_block);
    if (size == most_ || OutOfSteps(std::ssize(graph_.VariablesOf(check)))) return;
    used_check_[check] = 1;
    int circulant = row_start_[check / code_.lift];
    for (const int variable : graph_.VariablesOf(check)) {
      edges_[(2 * size) - 1] = circulant++;
      if (variable <= root_ || used_variable_[variable] != 0) continue;
      used_variable_[variable] = 1;
      const std::span<const int> onward = graph_.ChecksOf(variable);
      steps_ += std::ssize(onward);
      for (int i = 0; i < std::ssize(onward); ++i) {
        if (size + 1 + std::min(away_[onward[i]], horizon_) > most_ ||
            used_check_[onward[i]] != 0) {
          continue;
        }
        edges_[2 * size] = of_column_[variable / code_.lift][i];
        Extend(onward[i], size + 1, ace + graph_.Degree(variable) - 2,
               in_root_block + (variable < root_ + code_.lift ? 1 : 0));
      }
      used_variable_[variable] = 0;
    }
    used_check_[check] = 0;
  }

  void Record(int last_check, int size, int ace, int in_root_block) {
    const std::span<const int> checks = graph_.ChecksOf(root_);
    const int64_t share = kWhole / in_root_block;
    Sums& sums = sums_[size - 2];
    sums.by_ace[ace] += share;
    sums.by_circulant[of_column_[root_ / code_.lift]
                                [std::ranges::find(checks, last_check) - checks.begin()]] += share;
    for (int i = 0; i < (2 * size) - 1; ++i) sums.by_circulant[edges_[i]] += share;
    steps_ += std::ssize(checks);
  }

  bool OutOfSteps(int64_t steps) {
    constexpr int64_t kBatch = 1 << 16;
    if ((steps_ += steps) >= kBatch) {
      steps_left_ -= std::exchange(steps_, 0);
      if (stop_.raised()) steps_left_ = -1;
    }
    return steps_left_.load(std::memory_order_relaxed) < 0;
  }

  const Code& code_;
  const TannerGraph& graph_;
  const int most_;  // Variables on a cycle.
  std::atomic<int64_t>& steps_left_;
  const StopFlag& stop_;
  int64_t steps_ = 0;
  int root_ = 0;
  int horizon_ = 0;
  std::vector<int> away_;
  std::vector<uint8_t> used_variable_;
  std::vector<uint8_t> used_check_;
  std::array<int, kMaxCycleLength> edges_{};  // The circulants of the path.
  std::vector<Sums> sums_;                    // From two variables on.
  std::vector<int> row_start_;
  std::vector<std::vector<int>> of_column_;
};

CycleCount CountFrom(const Code& code, int length, const Sums& sums) {
  CycleCount count{.length = length,
                   .through_variable = std::vector<int64_t>(code.block_columns),
                   .through_check = std::vector<int64_t>(code.block_rows)};
  for (const auto& [ace, shares] : sums.by_ace) {
    count.count += count.by_ace[ace] =
        (shares / kWhole * code.lift) + (shares % kWhole * code.lift / kWhole);
  }
  for (size_t i = 0; i < code.circulants.size(); ++i) {
    count.through_edge.push_back(sums.by_circulant[i] / kWhole);
    count.through_variable[code.circulants[i].column] += count.through_edge.back();
    count.through_check[code.circulants[i].row] += count.through_edge.back();
  }
  for (int64_t& twice : count.through_variable) twice /= 2;
  for (int64_t& twice : count.through_check) twice /= 2;
  return count;
}

}  // namespace

std::optional<CycleSums> SumCycles(const Code& code, const TannerGraph& graph, int longest,
                                   Crew& crew, int64_t most_steps) {
  std::atomic<int64_t> steps_left = most_steps;
  std::vector<CycleSums> by_thread(crew.threads());
  const auto pieces = std::ssize(code.circulants);
  crew.Run(pieces, [&](int thread) {
    CycleWalk walk(code, graph, longest, steps_left, crew.stop());
    for (int64_t piece = 0; steps_left >= 0 && (piece = crew.Take()) < pieces;) {
      walk.Run(static_cast<int>(piece));
      if (crew.stop().raised()) steps_left = -1;
    }
    by_thread[thread] = walk.Finish();
  });
  if (steps_left < 0) return std::nullopt;

  CycleSums total = std::move(by_thread.back());
  by_thread.pop_back();
  total.steps += most_steps - steps_left;
  for (const CycleSums& sums : by_thread) {
    total.steps += sums.steps;
    for (size_t at = 0; at < sums.lengths.size(); ++at) {
      Sums& sum = total.lengths[at];
      for (const auto& [ace, shares] : sums.lengths[at].by_ace) sum.by_ace[ace] += shares;
      for (int i = 0; i < pieces; ++i) sum.by_circulant[i] += sums.lengths[at].by_circulant[i];
    }
  }
  return total;
}

std::vector<CycleCount> CountsFrom(const Code& code, const CycleSums& sums) {
  std::vector<CycleCount> counts;
  counts.reserve(sums.lengths.size());
  for (const Sums& of_length : sums.lengths) {
    counts.push_back(CountFrom(code, 4 + (2 * static_cast<int>(counts.size())), of_length));
  }
  return counts;
}

std::optional<std::vector<CycleCount>> CountCycles(const Code& code, int longest, Crew& crew,
                                                   int64_t most_steps) {
  if (crew.stop().raised()) return std::nullopt;
  const auto sums = SumCycles(code, TannerGraph(code), longest, crew, most_steps);
  return sums ? std::optional(CountsFrom(code, *sums)) : std::nullopt;
}

}  // namespace qclift
