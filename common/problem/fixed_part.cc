#include "common/problem/fixed_part.h"

#include <algorithm>
#include <vector>

#include "common/code/column_list.h"
#include "common/problem/checker.h"

namespace qclift {
namespace {

// The fixed shifts of these columns.
ExponentMatrix FixedShifts(const Base& base, const std::vector<int>& columns, int lift) {
  ExponentMatrix matrix{lift, base.rows, static_cast<int>(columns.size())};
  for (int layer = 0; layer < base.layers(); ++layer) {
    for (int i = 0; i < base.rows; ++i) {
      for (const int j : columns) {
        const int entry = base.at(i, j, layer);
        matrix.shifts.push_back(entry >= 0 ? entry % lift : ExponentMatrix::kZeroBlock);
      }
    }
  }
  return matrix;
}

// Any fixed shift can be part of a cycle. Sets and words need whole columns.
Violation FindInFixedPart(const Problem& problem, int lift, const StopFlag& stop) {
  const Base& base = problem.base;
  std::vector<int> all;
  std::vector<int> whole;
  for (int j = 0; j < base.columns; ++j) {
    all.push_back(j);
    if (base.IsFixed(j)) whole.push_back(j);
  }
  Violation violation{ShortestCycle(TannerGraph(FixedShifts(base, all, lift)), problem.girth)};
  if (violation || whole.empty()) return violation;
  const ExponentMatrix matrix = FixedShifts(base, whole, lift);
  Problem part = problem;
  part.base = {matrix.rows, matrix.columns, matrix.shifts};
  if (part.excuse_fixed) {
    part.target = {};
    part.absorbing = {};
  }
  violation = FindViolation(part, TannerGraph(matrix), stop);
  if (stop.raised() || !violation) return {};
  for (int& variable : violation.set ? violation.set->variables : *violation.word) {
    variable = (whole[variable / lift] * lift) + (variable % lift);
  }
  return violation;
}

}  // namespace

bool HasFixedShifts(const Problem& problem) {
  return problem.coupling == Coupling::kNone &&
         std::ranges::any_of(problem.base.entries, [](int entry) { return entry >= 0; });
}

std::string DescribeFixedObstacle(const Problem& problem, int lift, bool in_full,
                                  const StopFlag& stop) {
  const Violation violation = FindInFixedPart(problem, lift, stop);
  if (!violation) return "";
  std::vector<bool> columns(problem.base.columns);
  for (const int variable : violation.variables()) columns[variable / lift] = true;
  return fmt::format("the fixed shifts of columns {} (counted from 1) make {}{}",
                     DescribeColumns(columns),
                     in_full ? violation.Describe(lift) : violation.Name(),
                     violation.set ? ". --excuse-fixed leaves such sets out" : "");
}

}  // namespace qclift
