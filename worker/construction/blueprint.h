// What is asked of an unstructured code.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "common/problem/objective.h"
#include "common/structure/target.h"
#include "common/support/status.h"

namespace qclift {

inline constexpr int kMaxBuiltEdges = 1 << 22;
inline constexpr int kMaxBuiltDegree = 64;  // Of a variable.
// With a target or an objective of sets. Each count of them starts from the whole graph.
inline constexpr int kMaxBuiltLengthWithSets = 4096;
inline constexpr int kMaxBuiltDefects = 1'000'000;  // Counted sets and longer cycles, in one graph.

struct Blueprint {
  std::vector<int> degrees;  // Of each variable, lowest first.
  int checks = 0;
  // Whether check degrees are the mean rounded either way. If not, they are within 1 of it.
  bool even_checks = false;
  int girth = 4;  // At least.
  Target target;
  Objective objective;  // If it is empty: the highest girth, and then the fewest shortest cycles.

  int length() const { return static_cast<int>(degrees.size()); }
  int edges() const;
  int LeastCheckDegree() const;
  int MostCheckDegree() const;
  // The target's sets and the objective's.
  Target CountedSets() const;
};

// "3", or fractions of the variables, as "2:0.45,3:0.35,8:0.2". What rounding leaves over goes to
// the largest remainders.
absl::StatusOr<std::vector<int>> ParseDegrees(std::string_view text, int length);

absl::Status Validate(const Blueprint& blueprint);

// Why no graph has that girth, if counting the nodes around one shows it.
std::optional<std::string> WhyGirthIsImpossible(const Blueprint& blueprint, int girth);

}  // namespace qclift
