#include "worker/finders/finder.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "common/code/components.h"

namespace qclift {

bool Finding::Offer(ExponentMatrix solution) {
  const bool connected = ComponentsOf(CodeOf(solution)) == 1;
  columns = solution.columns;
  if (connected || !matrix) matrix = std::move(solution);
  return connected;
}

absl::StatusOr<Finding> FindCyclic(Finder finder, const Task& task, Budget& budget) {
  switch (finder) {
    case Finder::kBacktrack: return Backtrack(task, budget);
    case Finder::kSymmetric: return FindSymmetric(task, budget);
    case Finder::kAnneal: return Anneal(task, budget);
    case Finder::kPeg: return GrowEdges(task, budget);
  }
  return absl::UnimplementedError("this worker does not know that method");
}

bool RunOutcome::Reach(int count, Finding& finding) {
  const bool is_record = count > columns;
  if (is_record) *this = {solved, exhausted, count, 0};
  times += count == columns ? 1 : 0;
  finding.columns = std::max(finding.columns, count);
  return is_record;
}

int64_t Luby(int64_t run) {
  auto place = static_cast<uint64_t>(run);
  while (!std::has_single_bit(place + 1)) place -= std::bit_floor(place) - 1;
  return static_cast<int64_t>((place + 1) / 2);
}

}  // namespace qclift
