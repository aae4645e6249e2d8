#include "server/records/verdicts.h"

#include <algorithm>
#include <cstdint>
#include <utility>

#include "common/code/components.h"
#include "common/code/tanner_graph.h"
#include "common/problem/checker.h"
#include "common/problem/family.h"
#include "common/support/limits.h"
#include "common/support/log.h"
#include "proto/wire/convert.h"

namespace qclift {
namespace {

bool SaysImpossible(const v1::LiftRecord& record) {
  return record.closed() && record.tally().solutions() == 0;
}

bool Refutes(const v1::LiftRecord& record) {
  return ClosesAsImpossible(record) && !record.has_matrix();
}

Objective ObjectiveOf(const v1::Optimum& optimum) { return FromWire(optimum.objective()); }

// How far the ledger has been checked.
void AddChecks(const v1::LiftRecord& record, v1::LiftResult& result) {
  result.set_replayed_share(static_cast<double>(record.replayed_nodes()) /
                            static_cast<double>(std::max<uint64_t>(1, record.tally().nodes())));
  if (!record.claimed()) *result.mutable_auditors() = record.auditors();
}

// Whether the top left corner of a checked solution of `stronger` has in effect been checked for
// `problem` too. A part of a graph has no cycle that the whole lacks, and some of a code's columns
// hold no set or word that all of them do not.
bool IsCheckedAlready(const Problem& problem, Problem stronger) {
  if (problem.asks_girth_alone()) return stronger.girth >= problem.girth;
  if (stronger.base.rows != problem.base.rows || stronger.girth < problem.girth) return false;
  stronger.base = problem.base;
  stronger.girth = problem.girth;
  return stronger == problem;
}

template <class Value>
const Value* Find(const std::map<int, Value>& map, int key) {
  const auto found = map.find(key);
  return found == map.end() ? nullptr : &found->second;
}

}  // namespace

LiftRange RangeOf(const v1::JobSpec& spec) {
  return {std::max(1, spec.least_lift()), spec.most_lift() == 0 ? kMaxLift : spec.most_lift()};
}

bool KeepIfBetter(const v1::Optimum& optimum, v1::LiftRecord& record) {
  auto& optima = *record.mutable_optima();
  const auto old = std::ranges::find(optima, FromWire(optimum.objective()), ObjectiveOf);
  if (old != optima.end() && old->cost() <= optimum.cost()) return false;
  (old != optima.end() ? *old : *optima.Add()) = optimum;
  return true;
}

bool ClosesAsImpossible(const v1::LiftRecord& record) {
  return SaysImpossible(record) && !record.claimed();
}

Verdicts::Verdicts(Identity identity, LiftRecords records)
    : identity_(std::move(identity)),
      is_monotone_(FamilyOf(identity_.problem).IsMonotone()),
      theorem_(BestTheorem(identity_.problem)),
      records_(std::move(records)) {}

void Verdicts::LearnFrom(const Identity& other, const LiftRecords& records) {
  const bool stronger = Implies(other, identity_);
  const bool weaker = Implies(identity_, other);
  for (const auto& [lift, record] : records) {
    if (stronger) LearnSolved(other.problem, lift, record);
    if (weaker) LearnRefuted(other.problem, lift, record);
  }
}

void Verdicts::LearnSolved(const Problem& stronger, int lift, const v1::LiftRecord& record) {
  if (!record.has_matrix() || implied_matrices_.contains(lift)) return;
  const Base& base = identity_.problem.base;
  const ExponentMatrix matrix = FromWire(record.matrix());
  implied_matrices_[lift] = {
      stronger, stronger.base == base ? matrix : matrix.Corner(base.rows, base.columns)};
}

void Verdicts::LearnRefuted(const Problem& weaker, int lift, const v1::LiftRecord& record) {
  if (!Refutes(record) || implied_refutations_.contains(lift)) return;
  implied_refutations_[lift] = {weaker, record};
}

const Verdicts::ImpliedMatrix* Verdicts::ImpliedMatrixAt(int lift) const {
  const ImpliedMatrix* implied = Find(implied_matrices_, lift);
  if (implied == nullptr) return nullptr;
  if (!implied->passes) {
    const Problem& problem = identity_.problem;
    implied->passes = implied->matrix.lift == lift &&
                      FamilyOf(problem).CheckShape(problem, implied->matrix).ok() &&
                      (IsCheckedAlready(problem, implied->by) ||
                       !FindViolation(problem, TannerGraph(Embedded(problem, implied->matrix))));
    if (!*implied->passes) {
      LogError("the matrix of {} at N = {} does not solve {}, and is left out",
               implied->by.Describe(), lift, problem.Describe());
    }
  }
  return *implied->passes ? implied : nullptr;
}

int Verdicts::SolvedAt(int lift) const {
  const auto solves = [&](int at) { return HasOwnMatrixAt(at) || ImpliedMatrixAt(at) != nullptr; };
  if (solves(lift)) return lift;
  const auto first_in = [&](const auto& map) {
    for (auto at = map.begin(); is_monotone_ && at != map.end() && at->first < lift; ++at) {
      if (solves(at->first)) return at->first;
    }
    return 0;
  };
  const int own = first_in(records_);
  return own != 0 ? own : first_in(implied_matrices_);
}

int Verdicts::RefutedAt(int lift) const {
  const auto refutes = [&](int at) {
    return (records_.contains(at) && Refutes(records_.at(at))) || implied_refutations_.contains(at);
  };
  if (refutes(lift)) return lift;
  const auto last_in = [&](const auto& map) {
    for (auto at = map.rbegin(); is_monotone_ && at != map.rend() && at->first > lift; ++at) {
      if (refutes(at->first) && SolvedAt(at->first) == 0) return at->first;
    }
    return 0;
  };
  const int own = last_in(records_);
  return own != 0 ? own : last_in(implied_refutations_);
}

v1::Verdict Verdicts::VerdictAt(int lift) const {
  // A matrix has been checked, so it would outweigh a refutation that disagreed with it.
  if (SolvedAt(lift) != 0) return v1::VERDICT_POSSIBLE;
  return lift < theorem_.least_lift || RefutedAt(lift) != 0 ? v1::VERDICT_IMPOSSIBLE
                                                            : v1::VERDICT_OPEN;
}

int Verdicts::FirstUnrefuted(int lift) const {
  lift = std::max(lift, theorem_.least_lift);
  while (VerdictAt(lift) == v1::VERDICT_IMPOSSIBLE) ++lift;
  return lift;
}

std::optional<int> Verdicts::BestIn(LiftRange range) const {
  if (range.least <= range.most && SolvedAt(range.least) != 0) return range.least;
  int best = range.most + 1;
  const auto look_through = [&](const auto& map) {
    for (auto at = map.lower_bound(range.least); at != map.end() && at->first < best; ++at) {
      if (VerdictAt(at->first) == v1::VERDICT_POSSIBLE) best = at->first;
    }
  };
  look_through(records_);
  look_through(implied_matrices_);
  return best <= range.most ? std::optional(best) : std::nullopt;
}

std::optional<ExponentMatrix> Verdicts::MatrixAt(int lift) const {
  const int at = SolvedAt(lift);
  if (at == 0) return std::nullopt;
  ExponentMatrix matrix =
      HasOwnMatrixAt(at) ? FromWire(records_.at(at).matrix()) : implied_matrices_.at(at).matrix;
  matrix.lift = lift;
  return matrix;
}

const v1::Optimum* Verdicts::OptimumAt(int lift, const Objective& objective) const {
  const v1::LiftRecord* record = Find(records_, lift);
  if (record == nullptr) return nullptr;
  const auto found = std::ranges::find(record->optima(), objective, ObjectiveOf);
  return found == record->optima().end() ? nullptr : &*found;
}

bool Verdicts::IsEnumerated(int lift) const {
  const v1::LiftRecord* record = Find(records_, lift);
  return record != nullptr && record->closed() && !record->claimed() &&
         FamilyOf(identity_.problem).HasClasses();
}

v1::LiftResult Verdicts::Explain(int lift) const {
  const v1::LiftRecord* found = Find(records_, lift);
  const v1::LiftRecord& record = found != nullptr ? *found : v1::LiftRecord::default_instance();
  v1::LiftResult result;
  result.set_lift(lift);
  result.set_verdict(VerdictAt(lift));
  result.set_nodes(record.tally().nodes());
  result.set_digest(record.tally().digest());
  result.set_seconds(record.seconds());
  const bool refuted = result.verdict() == v1::VERDICT_IMPOSSIBLE;
  AddChecks(record, result);
  result.set_claimed(result.verdict() == v1::VERDICT_OPEN && SaysImpossible(record));

  if (result.claimed()) {
    result.set_reason("claimed impossible, and not replayed here; `qclift audit` replays it");
  } else if (result.verdict() == v1::VERDICT_OPEN) {
    result.set_reason(MessageOf(ProverCovers(identity_.problem, lift)));
  } else if (!refuted && HasOwnMatrixAt(SolvedAt(lift))) {
    result.set_evidence(v1::EVIDENCE_MATRIX);
  } else if (refuted && lift < theorem_.least_lift) {
    result.set_evidence(v1::EVIDENCE_THEOREM);
    result.set_reason(theorem_.statement);
  } else if (refuted && Refutes(record)) {
    result.set_evidence(v1::EVIDENCE_EXHAUSTIVE);
  } else {
    result.set_evidence(v1::EVIDENCE_IMPLIED);
    const int at = refuted ? RefutedAt(lift) : SolvedAt(lift);
    if (at != lift) result.set_implied_at(at);
    if (!refuted) {
      AddChecks({}, result);
      *result.mutable_implied_by() = ToWire(implied_matrices_.at(at).by);
    } else if (records_.contains(at) && Refutes(records_.at(at))) {
      AddChecks(records_.at(at), result);
      *result.mutable_implied_by() = ToWire(identity_.problem);
    } else {
      AddChecks(implied_refutations_.at(at).record, result);
      *result.mutable_implied_by() = ToWire(implied_refutations_.at(at).by);
    }
  }
  return result;
}

int Verdicts::EndOfRun(int lift) const {
  int end = kMaxLift;
  const auto end_before = [&](const auto& map) {
    const auto next = map.lower_bound(lift);
    if (next != map.end()) end = std::min(end, std::max(lift, next->first - 1));
  };
  end_before(records_);
  end_before(implied_matrices_);
  end_before(implied_refutations_);
  const Problem& problem = identity_.problem;
  for (const int last : {theorem_.least_lift - 1, FamilyOf(problem).MostProvedSize(problem)}) {
    if (last >= lift) end = std::min(end, last);
  }
  return end;
}

v1::Result Verdicts::ResultIn(LiftRange range, LiftDetail detail, const v1::Matrix* matrix) const {
  v1::Result result;
  *result.mutable_problem() = ToWire(identity_.problem);
  result.set_key(identity_.Key());
  result.set_lower_bound(FirstUnrefuted(1));
  int last = range.most;
  const std::optional<ExponentMatrix> best =
      matrix != nullptr ? FromWire(*matrix) : MatrixAt(BestIn(range).value_or(0));
  if (best) {
    last = best->lift;
    *result.mutable_matrix() = ToWire(*best);
    if (FamilyOf(identity_.problem).HasBlockCodes()) {
      result.set_components(ComponentsOf(CodeOf(*best)));
    }
    result.set_status(last == result.lower_bound() ? v1::STATUS_PROVEN_MINIMUM : v1::STATUS_FOUND);
  } else if (FirstUnrefuted(range.least) > range.most &&
             (range.least > 1 || range.most < kMaxLift)) {
    // Someone who names no N asks about all of them, also those past the ceiling.
    result.set_status(v1::STATUS_IMPOSSIBLE);
  } else if (range.most == kMaxLift) {
    // With no upper end, the list stops where the records do.
    last = std::max(FirstUnrefuted(range.least), records_.empty() ? 0 : records_.rbegin()->first);
  }
  constexpr int kLongestListedRun = 256;
  for (int lift = range.least; detail != LiftDetail::kOmitted && lift <= last;) {
    v1::LiftResult run = Explain(lift);
    const int end = std::clamp(EndOfRun(lift), lift, last);
    if (detail == LiftDetail::kMerged && end - lift >= kLongestListedRun) run.set_through(end);
    for (; lift <= end; lift = std::max(lift, run.through()) + 1) {
      run.set_lift(lift);
      *result.add_lifts() = run;
    }
  }
  return result;
}

}  // namespace qclift
