#include "worker/entries/column_sets.h"

#include <algorithm>
#include <utility>

#include "common/analysis/bit_walk.h"
#include "common/checker/lets_walk.h"
#include "common/support/bits.h"
#include "common/support/limits.h"

namespace qclift {
namespace {

class RootedVisitor final : public LetsVisitor {
 public:
  RootedVisitor(const TannerGraph& graph, const SetWalk& walk, const StopFlag& stop,
                const SetTaker& take)
      : graph_(graph), walk_(walk), stop_(stop), take_(take) {}

  bool Enters(std::span<const int> variables) override {
    ++entered;
    return (variables[0] == 0 || walk_.every_column) && !stop_.raised();
  }

  bool Found(std::span<const int> variables, int odd) override {
    return take_({graph_, walk_.column, variables, {static_cast<int>(variables.size()), odd}});
  }

  int64_t entered = 0;

 private:
  const TannerGraph& graph_;
  const SetWalk walk_;
  const StopFlag& stop_;
  const SetTaker& take_;
};

int64_t VisitSetsOfMatrix(ExponentMatrix matrix, const SetWalk& walk, const Target& wanted,
                          const StopFlag& stop, const SetTaker& take) {
  static_assert(kMaxColumnDegree <= kMaxBitWalkDegree);
  for (size_t first = 0; first < matrix.shifts.size(); first += matrix.columns) {
    std::swap(matrix.shifts[first], matrix.shifts[first + walk.column]);
  }
  return VisitSets(TannerGraph(matrix), walk, wanted, stop, take);
}

bool Absorbs(const SetMet& set) {
  const auto is_even = [&](int check) {
    return std::ranges::count_if(set.members, [&](int member) {
             return std::ranges::count(set.graph.ChecksOf(member), check) > 0;
           }) == 2;
  };
  return std::ranges::all_of(set.members, [&](int member) {
    return 2 * std::ranges::count_if(set.graph.ChecksOf(member), is_even) >
           set.graph.Degree(member);
  });
}

}  // namespace

// A set is met once for each variable that it has in the column.
double SetMet::Share() const {
  const auto in_column = std::ranges::count_if(members, [&](int v) { return v < graph.lift(); });
  return graph.lift() / static_cast<double>(in_column);
}

std::vector<int> SetMet::Variables() const {
  const int lift = graph.lift();
  std::vector<int> variables(members.begin(), members.end());
  for (int& variable : variables) {
    const int block = variable / lift;
    if (block == 0 || block == column) variable += (column - (2 * block)) * lift;
  }
  return variables;
}

bool SetMet::IsIn(const Target& target) const {
  return target.CoversClass(set_class) ||
         (target.NamesStructureOf(set_class) && target.Covers(StructureOf(graph, members)));
}

int64_t VisitSets(const TannerGraph& graph, const SetWalk& walk, const Target& wanted,
                  const StopFlag& stop, const SetTaker& take) {
  RootedVisitor visitor(graph, walk, stop, take);
  // Only the finders come past the reach of bitsets, so no refutation rests on the checker's walk.
  if (std::max(graph.variables(), graph.checks()) > kMaxBitWalkLength) {
    LetsWalk(graph, walk.girth, wanted.MostOddChecksBySize(), walk.with_leaves).Run(visitor);
    return (3 * int64_t{graph.edges()}) + (30 * visitor.entered);
  }
  RunBitWalk(graph, walk.girth, wanted.MostOddChecksBySize(), visitor, walk.with_leaves);
  const int64_t words = WordsFor(graph.variables());
  return 200 + (3 * int64_t{graph.edges()}) + (graph.checks() * words / 16) +
         (visitor.entered * (30 + (6 * words)));
}

int64_t VisitSetsThrough(const ExponentMatrix& matrix, int column, int girth, const Target& wanted,
                         const StopFlag& stop, const SetTaker& take) {
  return wanted.empty() ? 0 : VisitSetsOfMatrix(matrix, {column, girth}, wanted, stop, take);
}

int64_t VisitAbsorbingSets(const ExponentMatrix& matrix, int column, const Problem& problem,
                           const StopFlag& stop, const SetTaker& take) {
  if (problem.absorbing.empty()) return 0;
  // Only a bit of degree 1 can be a leaf in one.
  bool with_leaves = false;
  for (int j = 0; j < matrix.columns; ++j) with_leaves |= matrix.Degree(j) == 1;
  const Target wanted{problem.absorbing};
  return VisitSetsOfMatrix(matrix, {column, problem.girth, with_leaves}, wanted, stop,
                           [&](const SetMet& set) { return !Absorbs(set) || take(set); });
}

int64_t VisitForbiddenSets(const ExponentMatrix& matrix, int column, const Problem& problem,
                           const StopFlag& stop, const SetTaker& take) {
  bool go_on = true;
  const int64_t steps = VisitSetsThrough(
      matrix, column, problem.girth, problem.target, stop,
      [&](const SetMet& set) { return go_on = !set.IsIn(problem.target) || take(set); });
  return go_on ? steps + VisitAbsorbingSets(matrix, column, problem, stop, take) : steps;
}

}  // namespace qclift
