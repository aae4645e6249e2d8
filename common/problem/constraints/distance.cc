// No codeword lighter than `distance`.

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "common/analysis/distance/exact_distance.h"
#include "common/problem/constraint.h"
#include "common/support/limits.h"

namespace qclift {
namespace {

using Rows = std::vector<int>;

// More than r columns within r rows hold a word of weight at most (r+1)!, and 5! is the limit.
constexpr size_t kMostRowsThatCap = 3;
static_assert(kMaxDistance <= 120);

// The fewest rows that hold more whole columns than they are, if they are that few. The cap is for
// blocks of one circulant, so other columns do not count.
std::optional<Rows> OverfullRows(const Problem& problem) {
  const Base& base = problem.base;
  std::map<Rows, int> columns_on;
  for (int j = 0; j < base.columns; ++j) {
    Rows rows;
    for (int i = 0; i < base.rows; ++i) {
      if (base.HasEdge(i, j)) rows.push_back(i);
    }
    const bool is_plain = base.Degree(j) == std::ssize(rows) && problem.prelift == 1;
    if (rows.empty() || (is_plain && rows.size() <= kMostRowsThatCap)) ++columns_on[rows];
  }
  // The fewest are connected by their columns, so two of those cover them.
  std::optional<Rows> fewest;
  for (const auto& [first, first_columns] : columns_on) {
    for (const auto& [second, second_columns] : columns_on) {
      if (first != second && std::ranges::find_first_of(first, second) == first.end()) continue;
      Rows rows;
      std::ranges::set_union(first, second, std::back_inserter(rows));
      if (rows.size() >= (fewest ? fewest->size() : kMostRowsThatCap + 1)) continue;
      int columns = 0;
      for (const auto& [own, count] : columns_on) {
        columns += std::ranges::includes(rows, own) ? count : 0;
      }
      if (columns > std::ssize(rows)) fewest = rows;
    }
  }
  return fewest;
}

class Distance final : public Constraint {
 public:
  bool IsPartOf(const Problem& problem) const override { return problem.distance != 0; }

  absl::Status Validate(const Problem& problem) const override {
    if (problem.distance < 0) return BadInput("a distance is 1 or more");
    if (std::optional<Rows> rows = OverfullRows(problem)) {
      int most = 1;
      for (int i = 0; i < std::ssize(*rows); ++i) {
        most *= i + 2;
        ++(*rows)[i];
      }
      if (problem.distance > most) {
        return BadInput(
            "distance {} is impossible at every N: {}, so each lift has a codeword of weight at "
            "most ({}+1)! = {}",
            problem.distance,
            rows->empty() ? "a column of the base is empty"
                          : fmt::format("at least {} columns of the base lie wholly within rows {}",
                                        rows->size() + 1, fmt::join(*rows, ", ")),
            rows->size(), most);
      }
    }
    if (problem.distance <= kMaxDistance) return absl::OkStatus();
    return PastLimit("distance {} is past the limit of {}", problem.distance, kMaxDistance);
  }

  std::string Describe(const Problem& problem) const override {
    return fmt::format("distance {}", problem.distance);
  }
  std::string Options(const Problem& problem) const override {
    return fmt::format("--distance {}", problem.distance);
  }
  std::string Key(const Identity& identity) const override {
    return fmt::format("_d{:03}", identity.problem.distance);
  }

  bool IsImplied(const Identity& strong, const Identity& weak) const override {
    return strong.problem.distance >= weak.problem.distance;
  }

  Violation FindViolation(const Problem& problem, const TannerGraph& graph,
                          const StopFlag& stop) const override {
    return {.word = SomeWordBelow(graph, problem.distance, stop)};
  }

  bool IsWitness(const Problem& problem,
                 const std::vector<std::vector<int>>& variables) const override {
    std::set<int> odd;
    for (const std::vector<int>& checks : variables) {
      for (const int check : checks) {
        if (!odd.insert(check).second) odd.erase(check);
      }
    }
    return odd.empty() && !variables.empty() && std::ssize(variables) < problem.distance;
  }
};

}  // namespace

const Constraint& DistanceConstraint() {
  static const Distance distance;
  return distance;
}

}  // namespace qclift
