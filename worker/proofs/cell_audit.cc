#include "worker/proofs/cell_audit.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "common/problem/family.h"
#include "common/problem/plans.h"
#include "proto/wire/convert.h"
#include "worker/families/replay.h"
#include "worker/proofs/replay_task.h"

namespace qclift {
namespace {

struct Unit {
  Stretch stretch;
  std::optional<Tally> tally;  // What it should come to.
  std::set<std::string> closers;
};

absl::StatusOr<std::vector<Unit>> UnitsThatCover(const v1::Cell& cell) {
  std::vector<Unit> units;
  Path next;
  Tally total;
  const auto gap = [&] {
    return absl::DataLossError(
        fmt::format("the ledger does not cover the tree at path [{}]", fmt::join(next, ",")));
  };
  for (const v1::Cell::Stretch& stretch : cell.ledger()) {
    const Unit unit{{FromWire(stretch.from()), FromWire(stretch.entry().to())},
                    FromWire(stretch.entry().tally()),
                    {stretch.closers().begin(), stretch.closers().end()}};
    if (unit.stretch.from != next || !unit.stretch.EndsAfter(next) || !stretch.entry().closed() ||
        (next.empty() && !units.empty())) {
      return gap();
    }
    next = unit.stretch.to;
    total += *unit.tally;
    units.push_back(unit);
  }
  if (units.empty() || !next.empty()) return gap();
  if (total != FromWire(cell.record().tally())) {
    return absl::DataLossError("the units do not add up to the ledger's total");
  }
  return units;
}

absl::StatusOr<std::vector<Unit>> FreshUnits(const Problem& problem, int lift,
                                             const std::vector<Unit>& stored) {
  constexpr int kPieces = 128;
  QCLIFT_ASSIGN_OR_RETURN(const auto replay, Replay::Make(problem, lift));
  Unit whole;
  for (const Unit& unit : stored) whole.closers.insert(unit.closers.begin(), unit.closers.end());
  std::vector<Unit> units = {whole};
  for (const Path& cut : replay->Cuts(kPieces)) {
    units.back().stretch.to = cut;
    units.push_back({{cut}, std::nullopt, whole.closers});
  }
  return units;
}

void Choose(const v1::AuditJob& job, std::vector<Unit>& units) {
  Random random(job.seed());
  random.Shuffle(units);
  const auto sampled = static_cast<size_t>(
      std::ceil((job.sample() > 0 ? job.sample() : 1) * static_cast<double>(units.size())));
  std::vector<Unit> chosen;
  // With more parts than units, some repeat one: a part that replayed nothing could not fail.
  for (size_t i = job.part() % sampled; i < sampled; i += std::max(1, job.parts())) {
    chosen.push_back(units[i]);
  }
  // Neighbours share the top of the tree.
  std::ranges::sort(chosen, {}, [](const Unit& unit) { return unit.stretch.from; });
  units = std::move(chosen);
}

using Classes = std::set<std::vector<int>>;

absl::Status Compare(const Unit& unit, const v1::ReplayedStretches::Walk& walk,
                     const v1::Cell& cell, const Classes& stored, Classes& met) {
  if (!walk.failure().empty()) return absl::DataLossError(walk.failure());
  const Tally tally = FromWire(walk.tally());
  if (unit.tally && *unit.tally != tally) {
    return absl::DataLossError(
        fmt::format("it has {} nodes, {} solutions and digest {:016x}, where the ledger says {}, "
                    "{} and {:016x}",
                    tally.nodes, tally.solutions, tally.digest, unit.tally->nodes,
                    unit.tally->solutions, unit.tally->digest));
  }
  if (tally.solutions > 0 && cell.record().tally().solutions() == 0) {
    return absl::DataLossError("it holds a solution");
  }
  for (const v1::Matrix& matrix : walk.classes()) {
    if (!stored.contains(*met.insert(FromWire(matrix).shifts).first)) {
      return absl::DataLossError("it holds a class of matrices that is not stored");
    }
  }
  return absl::OkStatus();
}

v1::ReplayTask TaskFor(const v1::Cell& cell, const std::vector<Unit>& units) {
  v1::ReplayTask task;
  *task.mutable_problem() = cell.problem();
  task.set_lift(cell.lift());
  for (const Unit& unit : units) {
    v1::ReplayTask::Stretch& stretch = *task.add_stretches();
    *stretch.mutable_from() = ToWire(unit.stretch.from);
    *stretch.mutable_to() = ToWire(unit.stretch.to);
    // A false ledger may claim a few nodes for a stretch that would take years.
    if (unit.tally) stretch.set_most_nodes(unit.tally->nodes + 1);
  }
  return task;
}

}  // namespace

absl::StatusOr<v1::AuditAnswer::Lift> AuditCell(const v1::Cell& cell, const v1::AuditJob& job,
                                                Director& director) {
  QCLIFT_ASSIGN_OR_RETURN(const Problem problem, FromWire(cell.problem()));
  QCLIFT_RETURN_IF_ERROR(ProverCovers(problem, cell.lift()));
  QCLIFT_ASSIGN_OR_RETURN(const uint64_t tree, TreeSignature(problem));
  v1::AuditAnswer::Lift audit;
  audit.set_afresh(tree != cell.record().tree());
  absl::StatusOr<std::vector<Unit>> units = UnitsThatCover(cell);
  if (units.ok() && audit.afresh()) units = FreshUnits(problem, cell.lift(), *units);
  if (units.ok() && cell.record().has_matrix() && cell.record().tally().solutions() == 0) {
    units = absl::DataLossError("it refutes an N that has a matrix");
  }
  audit.set_failure(MessageOf(units.status()));
  if (!units.ok()) return audit;
  audit.set_units(static_cast<int>(units->size()));
  Choose(job, *units);

  Classes stored;
  Classes met;
  for (const v1::Matrix& matrix : cell.classes()) stored.insert(FromWire(matrix).shifts);
  const auto compare = [&](const v1::ReplayedStretches& replayed, double share) {
    director.Show(fmt::format("{}, {:.0f}% replayed",
                              FamilyOf(problem).DescribeSizes(cell.lift(), cell.lift()),
                              100 * share));
    while (audit.failure().empty() && audit.replayed_units() < replayed.walks_size()) {
      const Unit& unit = (*units)[audit.replayed_units()];
      const v1::ReplayedStretches::Walk& walk = replayed.walks(audit.replayed_units());
      if (const absl::Status status = Compare(unit, walk, cell, stored, met); !status.ok()) {
        audit.set_failure(fmt::format("the unit at path [{}] fails: {}",
                                      fmt::join(unit.stretch.from, ","), MessageOf(status)));
        break;
      }
      audit.set_replayed_units(audit.replayed_units() + 1);
      audit.set_replayed_nodes(audit.replayed_nodes() + walk.tally().nodes());
    }
    return audit.failure().empty();
  };
  // A claim that passes would rest on the word of whoever replayed it.
  const bool bars_all = cell.record().claimed() && !director.trusts_one_worker();
  const auto bars = [&](int64_t piece, const std::string& machine) {
    return bars_all || (*units)[piece].closers.contains(machine);
  };
  QCLIFT_ASSIGN_OR_RETURN(const auto result, ReplayAll(TaskFor(cell, *units),
                                                       {.watch = compare, .bars = bars}, director));
  audit.mutable_machines()->Add(result.machines.begin(), result.machines.end());
  if (!audit.failure().empty()) return audit;
  if (audit.replayed_units() < std::ssize(*units)) {
    return absl::CancelledError("the audit was stopped");
  }
  if (audit.afresh() && audit.replayed_units() == audit.units() && audit.replayed_nodes() == 0) {
    return absl::InternalError("the workers have reported no node of the tree");
  }
  if (audit.replayed_units() == audit.units() && FamilyOf(problem).HasClasses() &&
      (met != stored || stored.empty() != (cell.record().tally().solutions() == 0))) {
    audit.set_failure("the stored classes are not those that the tree holds");
  }
  return audit;
}

}  // namespace qclift
