#include "common/channel/thresholds/threshold.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "common/channel/decoding/experiment.h"
#include "common/channel/thresholds/density.h"

namespace qclift {
namespace {

// One node for each kind, with the kind of each of its edges.
struct Protograph {
  std::vector<std::vector<int>> variables;
  std::vector<std::vector<int>> checks;
  std::vector<bool> punctured;
  int edge_kinds = 0;
};

// Splits kinds by the kinds of their neighbours. Returns how many there are then.
size_t Refine(std::vector<int>& kinds, const std::vector<std::vector<int>>& neighbours,
              const std::vector<int>& other_kinds) {
  std::map<std::vector<int>, int> numbers;
  for (size_t node = 0; node < kinds.size(); ++node) {
    std::vector<int> look;
    for (const int other : neighbours[node]) look.push_back(other_kinds[other]);
    std::ranges::sort(look);
    look.push_back(kinds[node]);
    kinds[node] = numbers.try_emplace(std::move(look), numbers.size()).first->second;
  }
  return numbers.size();
}

// Nodes that no depth of neighbours tells apart have the same densities. So a regular code has one
// kind of edge, and a base that was lifted twice has those of the first.
absl::StatusOr<Protograph> Merged(const Code& code, const StopFlag& stop) {
  absl::Status too_large = PastLimit(
      "a threshold needs a regular code, or a protograph of at most {} edges", kMaxEvolvedEdges);
  std::vector<std::vector<int>> rows_of(code.block_columns);
  std::vector<std::vector<int>> columns_of(code.block_rows);
  for (const Circulant& one : code.circulants) {
    rows_of[one.column].push_back(one.row);
    columns_of[one.row].push_back(one.column);
  }
  std::vector<int> of_column(code.punctured.begin(), code.punctured.end());
  of_column.resize(code.block_columns);
  std::vector<int> of_row(code.block_rows);
  for (size_t kinds = 0, last = 1; kinds != last;) {
    last = std::exchange(kinds, Refine(of_column, rows_of, of_row));
    kinds += Refine(of_row, columns_of, of_column);
    if (kinds > 2 * kMaxEvolvedEdges) return too_large;
    if (stop.raised()) return absl::CancelledError("the threshold was stopped");
  }
  Protograph graph;
  std::map<std::pair<int, int>, int> edges;
  const auto kind_of = [&](int row, int column) {
    return edges.try_emplace({of_row[row], of_column[column]}, edges.size()).first->second;
  };
  int64_t ends = 0;
  for (int column = 0; column < code.block_columns; ++column) {
    if (of_column[column] < std::ssize(graph.variables)) continue;
    graph.punctured.push_back(!code.punctured.empty() && code.punctured[column]);
    graph.variables.emplace_back();
    for (const int row : rows_of[column]) graph.variables.back().push_back(kind_of(row, column));
    ends += std::ssize(rows_of[column]);
  }
  for (int row = 0; row < code.block_rows; ++row) {
    if (of_row[row] < std::ssize(graph.checks)) continue;
    graph.checks.emplace_back();
    for (const int column : columns_of[row]) graph.checks.back().push_back(kind_of(row, column));
    ends += std::ssize(columns_of[row]);
  }
  graph.edge_kinds = static_cast<int>(edges.size());
  if (ends > 2 * kMaxEvolvedEdges) return too_large;
  return graph;
}

// Sends along each edge what `own` and the other edges make. Returns what all of them make.
Density Answer(const std::vector<int>& edges, Density own, const std::vector<Density>& heard,
               Density (*combine)(const Density&, const Density&), std::vector<Density>& sent) {
  std::vector<Density> before;
  before.reserve(edges.size());
  for (const int edge : edges) before.push_back(std::exchange(own, combine(own, heard[edge])));
  std::optional<Density> after;
  for (size_t i = edges.size(); i-- > 0;) {
    sent[edges[i]] = after ? combine(before[i], *after) : before[i];
    if (i > 0) after = after ? combine(*after, heard[edges[i]]) : heard[edges[i]];
  }
  return own;
}

// Whether the bits become sure, from these messages of the checks on. A bit of degree 1 follows the
// others, but the grid's end would keep it from showing that.
bool Decodes(const Protograph& graph, double sigma, std::vector<Density>& from_checks,
             const StopFlag& stop) {
  constexpr double kSure = 1e-5;
  constexpr double kStuck = 2e-5;
  constexpr int kMostIterations = 20'000;
  const Density channel = Density::OfChannel(sigma);
  std::vector<Density> from_variables(graph.edge_kinds);
  double last = INFINITY;
  for (int iteration = 0; iteration < kMostIterations && !stop.raised(); ++iteration) {
    double worst = 0;
    double total = 0;
    for (size_t v = 0; v < graph.variables.size(); ++v) {
      const double entropy =
          Answer(graph.variables[v], graph.punctured[v] ? Density::Unknown() : channel, from_checks,
                 AtVariable, from_variables)
              .Entropy();
      if (graph.variables[v].size() != 1) worst = std::max(worst, entropy);
      total += entropy;
    }
    if (worst < kSure) return true;
    if (total > (1 - kStuck) * std::exchange(last, total)) return false;
    for (const std::vector<int>& edges : graph.checks) {
      Answer(edges, Density::Sure(), from_variables, AtCheck, from_checks);
    }
  }
  return false;
}

}  // namespace

absl::Status CheckThresholdLimit(const Code& code, const StopFlag& stop) {
  const absl::Status status = Merged(code, stop).status();
  return absl::IsCancelled(status) ? absl::OkStatus() : status;
}

absl::StatusOr<Threshold> ThresholdOf(const Code& code, const StopFlag& stop) {
  constexpr double kLowest = -2;  // Below Shannon's limit at any rate.
  constexpr double kHighest = 10;
  constexpr double kPrecision = 0.004;
  QCLIFT_ASSIGN_OR_RETURN(const Protograph graph, Merged(code, stop));
  const double rate = static_cast<double>(code.length() - code.checks()) / code.sent();
  if (code.sent() == 0 || rate <= 0 || rate >= 1) {
    return BadInput("it has no threshold: its design rate is not between 0 and 1");
  }
  double low = kLowest;
  double high = kHighest;
  // Where decoding got stuck on a worse channel is a head start on a better one.
  std::vector<Density> stuck(graph.edge_kinds, Density::Unknown());
  while (high - low > kPrecision) {
    const double middle = (low + high) / 2;
    std::vector<Density> from_checks = stuck;
    if (Decodes(graph, SigmaAt(middle, rate), from_checks, stop)) {
      high = middle;
    } else {
      low = middle;
      stuck = std::move(from_checks);
    }
  }
  if (stop.raised()) return absl::CancelledError("the threshold was stopped");
  if (high == kHighest || low == kLowest) {
    return BadInput("it has no threshold below {} dB: some of its bits never become sure",
                    kHighest);
  }
  return Threshold{SigmaAt((low + high) / 2, rate), (low + high) / 2};
}

}  // namespace qclift
