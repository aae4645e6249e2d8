#include "worker/proofs/cell_audit.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "common/problem/family.h"
#include "common/problem/plans.h"
#include "proto/wire/convert.h"
#include "worker/families/replay.h"

namespace qclift {
namespace {

struct Unit {
  Stretch stretch;
  std::optional<Tally> tally;  // What it should come to.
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
                    FromWire(stretch.entry().tally())};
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

absl::StatusOr<std::vector<Unit>> FreshUnits(const Problem& problem, int lift) {
  constexpr int kPieces = 128;
  QCLIFT_ASSIGN_OR_RETURN(const auto replay, Replay::Make(problem, lift));
  std::vector<Unit> units(1);
  for (const Path& cut : replay->Cuts(kPieces)) {
    units.back().stretch.to = cut;
    units.push_back({{cut}});
  }
  return units;
}

void Choose(const AuditScope& scope, std::vector<Unit>& units) {
  Random random(scope.seed);
  random.Shuffle(units);
  const auto sampled =
      static_cast<size_t>(std::ceil(scope.sample * static_cast<double>(units.size())));
  std::vector<Unit> chosen;
  // With more parts than units, some repeat one: a part that replayed nothing could not fail.
  for (size_t i = scope.part % sampled; i < sampled; i += scope.parts) chosen.push_back(units[i]);
  // Neighbours share the top of the tree.
  std::ranges::sort(chosen, {}, [](const Unit& unit) { return unit.stretch.from; });
  units = std::move(chosen);
}

using Classes = std::set<std::vector<int>>;

absl::Status Compare(const Family& family, const Unit& unit, const absl::StatusOr<Walked>& walked,
                     const v1::Cell& cell, const Classes& stored, Classes& met) {
  QCLIFT_RETURN_IF_ERROR(walked.status());
  if (unit.tally && *unit.tally != walked->tally) {
    return absl::DataLossError(
        fmt::format("it has {} nodes, {} solutions and digest {:016x}, where the ledger says {}, "
                    "{} and {:016x}",
                    walked->tally.nodes, walked->tally.solutions, walked->tally.digest,
                    unit.tally->nodes, unit.tally->solutions, unit.tally->digest));
  }
  for (const ExponentMatrix& solution : walked->solutions) {
    if (cell.record().tally().solutions() == 0) return absl::DataLossError("it holds a solution");
    if (!family.HasClasses()) continue;
    const std::vector<int> shifts = family.Representative(solution, true).shifts;
    if (!stored.contains(shifts)) {
      return absl::DataLossError("it holds a class of matrices that is not stored");
    }
    met.insert(shifts);
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<CellAudit> AuditCell(const v1::Cell& cell, const AuditScope& scope, Crew& crew) {
  QCLIFT_ASSIGN_OR_RETURN(const Problem problem, FromWire(cell.problem()));
  QCLIFT_RETURN_IF_ERROR(ProverCovers(problem, cell.lift()));
  QCLIFT_ASSIGN_OR_RETURN(const uint64_t tree, TreeSignature(problem));
  CellAudit audit{.afresh = tree != cell.record().tree()};
  absl::StatusOr<std::vector<Unit>> units = UnitsThatCover(cell);
  if (units.ok() && audit.afresh) units = FreshUnits(problem, cell.lift());
  if (!units.ok()) return CellAudit{MessageOf(units.status())};
  if (cell.record().has_matrix() && cell.record().tally().solutions() == 0) {
    return CellAudit{"it refutes an N that has a matrix"};
  }
  audit.units = static_cast<int>(units->size());
  Choose(scope, *units);

  Classes stored;
  Classes met;
  for (const v1::Matrix& matrix : cell.classes()) stored.insert(FromWire(matrix).shifts);
  std::mutex mutex;
  crew.Run(std::ssize(*units), [&](int /*thread*/) {
    std::unique_ptr<Replay> replay;
    for (int64_t index = 0; (index = crew.Take()) < std::ssize(*units);) {
      const Unit& unit = (*units)[index];
      if (!replay) replay = Replay::Make(problem, cell.lift()).value();
      // A false ledger may claim a few nodes for a stretch that would take years.
      const absl::StatusOr<Walked> walked =
          replay->Run(unit.stretch, unit.tally ? unit.tally->nodes + 1 : UINT64_MAX);
      const std::scoped_lock lock(mutex);
      const absl::Status status = Compare(FamilyOf(problem), unit, walked, cell, stored, met);
      if (!status.ok() && audit.failure.empty()) {
        audit.failure = fmt::format("the unit at path [{}] fails: {}",
                                    fmt::join(unit.stretch.from, ","), MessageOf(status));
      }
      if (!audit.failure.empty()) return;
      ++audit.replayed_units;
      audit.replayed_nodes += walked->tally.nodes;
    }
  });
  if (audit.is_complete() && FamilyOf(problem).HasClasses() &&
      (met != stored || stored.empty() != (cell.record().tally().solutions() == 0))) {
    audit.failure = "the stored classes are not those that the tree holds";
  }
  return audit;
}

}  // namespace qclift
