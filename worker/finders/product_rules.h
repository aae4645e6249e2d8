// The short cycles of a product code, whose entry (i, j) is r[i] * x[j], once the r are fixed.
//
// A closed walk through the rows adds (r[i] - r[l]) * x for each column x that it passes. So each
// walk forbids a candidate z one value of d * z, for any choice of the other columns; d divides N,
// since an equation may be multiplied by a unit. If the r have a symmetry, many walks give the same
// rule, and that is why such r leave room for more columns.
//
// Only the longest forbidden walks are listed. With two neighbouring columns equal, they are the
// shorter ones.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "common/support/limits.h"

namespace qclift {

struct ProductRules {
  // Sorted, and then filled up with kNoWeight.
  using Weights = std::array<int, (kMaxGirth / 2) - 2>;
  static constexpr int kNoWeight = kMaxLift;

  // The divisor times z is no sum of the weights, each times any column.
  struct Rule {
    int divisor;
    Weights weights;

    auto operator<=>(const Rule&) const = default;
  };

  // There are at least three multipliers.
  ProductRules(std::span<const int> multipliers, int girth, int lift);

  std::vector<Rule> rules;  // Sorted.
  uint64_t kind = 0;        // Equal for multipliers that forbid the same.
  int64_t walks = 0;        // That were looked at.
};

}  // namespace qclift
