#include "server/scheduler/search_policy.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

#include <fmt/format.h>

#include "common/problem/constraint.h"
#include "common/problem/family.h"
#include "common/support/limits.h"
#include "proto/wire/convert.h"

namespace qclift {

namespace {

constexpr size_t kMaxLabel = 10'000;
constexpr int kMostFinderFailures = 4 * Ledger::kMostFailures;

bool OnlyAnneals(const v1::JobSpec& spec) {
  return spec.has_start() || spec.objective().terms_size() > 0;
}

absl::Status ValidateMethod(const v1::JobSpec& spec, const Problem& problem) {
  if (!v1::Method_IsValid(spec.method())) return BadInput("this coordinator has no such method");
  if (spec.all() && !Proves(spec)) {
    return BadInput("--all needs the exhaustive search, which this method does not run");
  }
  const Family& family = FamilyOf(problem);
  const auto refuse = [&](const char* what) {
    const std::string options = family.Options(problem);
    return options.empty() ? BadInput("{} needs a fully connected base", what)
                           : BadInput("{} does not go with {}", what, options);
  };
  if (spec.all() && !family.HasClasses()) return refuse("--all");
  if (spec.method() != v1::METHOD_AUTO && spec.method() != v1::METHOD_EXHAUSTIVE &&
      std::ranges::count(family.Finders(problem), static_cast<Finder>(spec.method()),
                         &Family::FinderShare::finder) == 0) {
    return refuse("that method");
  }
  if (!OnlyAnneals(spec)) return absl::OkStatus();
  if (!family.HasObjectives()) return refuse(spec.has_start() ? "--start" : "--minimize");
  if (spec.method() != v1::METHOD_AUTO && spec.method() != v1::METHOD_ANNEAL) {
    return BadInput("--minimize and --start are for the method `anneal`");
  }
  if (spec.least_lift() == 0 || spec.least_lift() != spec.most_lift()) {
    return BadInput("--minimize and --start work at one N; give it with --lift");
  }
  if (!std::isfinite(spec.goal()) || spec.goal() < 0) {
    return BadInput("the goal is a cost of 0 or more");
  }
  if (spec.has_start()) {
    if (spec.start().lift() != spec.least_lift()) {
      return BadInput("the start has N = {}, not {}", spec.start().lift(), spec.least_lift());
    }
    QCLIFT_RETURN_IF_ERROR(Within("--start", CheckShape(problem.base, FromWire(spec.start()))));
  }
  return Validate(FromWire(spec.objective()), problem, spec.least_lift());
}

}  // namespace

bool Proves(const v1::JobSpec& spec) {
  return spec.method() == v1::METHOD_EXHAUSTIVE ||
         (spec.method() == v1::METHOD_AUTO && !OnlyAnneals(spec));
}

double PlannedSeconds(const v1::Unit& unit) {
  if (unit.has_pieces()) return unit.pieces().seconds();
  // A repeat's time limit says little about it.
  if (unit.has_exhaustive()) return unit.exhaustive().nodes() > 0 ? 0 : unit.exhaustive().seconds();
  return static_cast<double>(unit.finder().steps()) * Portfolio::kSecondsInAStep;
}

absl::Status ValidateOptions(const v1::JobSpec& spec, const Problem& problem) {
  if (spec.priority() < 0 || spec.priority() > kMaxPriority) {
    return BadInput("a priority is 1 to {}", kMaxPriority);
  }
  if (spec.least_lift() != 0) QCLIFT_RETURN_IF_ERROR(ValidateLift(spec.least_lift()));
  if (spec.most_lift() != 0) QCLIFT_RETURN_IF_ERROR(ValidateLift(spec.most_lift()));
  if (RangeOf(spec).least > RangeOf(spec).most) return BadInput("the range of lifts is empty");
  const v1::Label& label = spec.label();
  if (label.name().size() > kMaxLabel ||
      !(label.punctured().empty() || label.punctured_size() == problem.base.columns)) {
    return BadInput(
        "a label has a name of at most {} bytes, and says for each column or for none "
        "whether it is punctured",
        kMaxLabel);
  }
  if (!std::isfinite(spec.seconds()) || spec.seconds() < 0) {
    return BadInput("the time limit is not a number of seconds");
  }
  return ValidateMethod(spec, problem);
}

// The job's number is in the seed, so that a second search on one store does not repeat the first.
SearchPolicy::SearchPolicy(const v1::Job& job, ProblemState& state)
    : spec_(job.spec()),
      range_(RangeOf(spec_)),
      state_(state),
      portfolio_(spec_,
                 Mix(Mix(spec_.seed(), job.id()), static_cast<uint64_t>(job.core_seconds() * 1e3)),
                 state.verdicts()) {
  const Problem& problem = state.verdicts().identity().problem;
  // A user who names one N wants a code to use.
  constexpr double kHeadStart = 2;
  if (FamilyOf(problem).FindersGiveBetterCodes() && range_.least == range_.most) {
    finders_lead_ = -kHeadStart;
  }
}

absl::StatusOr<int> SearchPolicy::ProverLift() const {
  const Verdicts& verdicts = state_.verdicts();
  int lift = verdicts.FirstUnrefuted(range_.least);
  const bool solved = verdicts.VerdictAt(lift) == v1::VERDICT_POSSIBLE;
  if (!Proves(spec_) || lift > range_.most ||
      (solved && (!spec_.all() || verdicts.IsEnumerated(lift)))) {
    return absl::AlreadyExistsError("");
  }
  const Problem& problem = verdicts.identity().problem;
  QCLIFT_RETURN_IF_ERROR(ProverCovers(problem, lift));
  if (const Family& family = FamilyOf(problem); family.IsMonotone()) {
    // One refutation serves all below it, so it goes up in strides, and the last may be longer.
    const int open = verdicts.BestIn(range_).value_or(range_.most + 1) - 1;
    lift = std::min(open <= lift + (lift / 2) ? open : lift + (lift / 4),
                    family.MostProvedSize(problem));
  }
  const Ledger* ledger = state_.LedgerAt(lift);
  if (ledger != nullptr && ledger->is_stuck()) {
    return absl::AbortedError(
        fmt::format("{} stays open: {} of its units kept failing or killing workers and were "
                    "set aside, the first at path [{}]. The same search tries them again",
                    FamilyOf(problem).DescribeSizes(lift, lift), ledger->set_aside().size(),
                    fmt::join(ledger->set_aside()[0], ",")));
  }
  if (ledger != nullptr && ledger->tally().solutions > kMaxEnumerated) {
    return PastLimit("N = {} has more matrices than the limit of {} that --all goes through", lift,
                     kMaxEnumerated);
  }
  return lift;
}

bool SearchPolicy::FindersHaveWork() const {
  const LiftRange wanted = portfolio_.Wanted();
  return wanted.least <= wanted.most && finder_failures_ < kMostFinderFailures;
}

// Finders are worth the time while they have failed for little beside what the proof would cost.
double SearchPolicy::FindersShare(int prover_lift) const {
  constexpr double kGrowthWithEachLift = 1.4;
  constexpr int kWidestGap = 12;
  constexpr double kPatience = 1.0 / 16;
  constexpr double kMostShare = 0.9;
  double proof = 0.002;
  if (const Ledger* ledger = state_.LedgerAt(prover_lift)) {
    proof += ledger->seconds() + ledger->SecondsLeft().value_or(ledger->seconds());
  }
  proof *= std::pow(kGrowthWithEachLift,
                    std::clamp(portfolio_.Wanted().most - prover_lift, 0, kWidestGap));
  return std::min(kMostShare, proof / (proof + (fruitless_ / kPatience)));
}

void SearchPolicy::Charge(const v1::Unit& unit, double seconds) {
  finders_lead_ += seconds * (unit.has_finder() ? 1 - finders_share_ : -finders_share_);
}

std::optional<v1::Unit> SearchPolicy::Next(const RequestingWorker& worker, Changes& changes) {
  const absl::StatusOr<int> lift = ProverLift();
  const bool finding = FindersHaveWork();
  finders_share_ = !finding ? 0 : (lift.ok() ? FindersShare(*lift) : 1);
  std::optional<v1::Unit> unit;
  if (lift.ok() && (!finding || finders_lead_ >= 0)) {
    unit = state_.LendExhaustive(*lift, spec_.all(), worker, changes);
  }
  if (!unit && finding) {
    Portfolio::Choice choice = portfolio_.Next();
    unit = state_.BlankUnit(choice.lift);
    *unit->mutable_finder() = std::move(choice.unit);
  }
  // Charged now, or all threads would choose alike. Note corrects the charge.
  if (unit) Charge(*unit, PlannedSeconds(*unit));
  return unit;
}

absl::Status SearchPolicy::Note(const v1::Unit& unit, const v1::Report& report,
                                Changes& /*changes*/) {
  Charge(unit, report.seconds() - PlannedSeconds(unit));
  if (unit.has_finder()) {
    finder_failures_ = 0;
    portfolio_.Note(unit, report);
    fruitless_ = report.matrices().empty() ? fruitless_ + report.seconds() : 0;
  }
  return absl::OkStatus();
}

void SearchPolicy::NoteFailure(const v1::Unit& unit) {
  if (unit.has_finder()) ++finder_failures_;
}

bool SearchPolicy::Wants(const v1::Unit& unit) const {
  if (unit.has_exhaustive()) return ProverLift().value_or(0) == unit.lift();
  return unit.lift() <= portfolio_.Wanted().most &&
         state_.verdicts().VerdictAt(unit.lift()) != v1::VERDICT_IMPOSSIBLE;
}

std::optional<std::string> SearchPolicy::Ending() const {
  const absl::StatusOr<int> lift = ProverLift();
  // Finders could go on for ever at an N that only a unit set aside can refute.
  if (absl::IsAborted(lift.status()) && portfolio_.Wanted().most <= portfolio_.Wanted().least) {
    return MessageOf(lift.status());
  }
  if (lift.ok() || FindersHaveWork()) return std::nullopt;
  if (finder_failures_ >= kMostFinderFailures) {
    return "the finders' units kept failing or killing workers";
  }
  const Problem& problem = state_.verdicts().identity().problem;
  const int next = portfolio_.Wanted().least;
  if (next > kMaxLift && spec_.most_lift() == 0) {
    return fmt::format("N has passed the ceiling of {}", kMaxLift);
  }
  if (const int most = FamilyOf(problem).MostSize(problem); next > most && next <= range_.most) {
    return fmt::format("on this base the size limit{} is {}",
                       LooksForSets(problem) ? " for a target" : "",
                       FamilyOf(problem).DescribeSizes(most, most));
  }
  return MessageOf(lift.status());
}

v1::Progress SearchPolicy::Progress(int running_units) const {
  v1::Progress progress;
  progress.set_lift(ProverLift().value_or(0));
  progress.set_lower_bound(state_.verdicts().FirstUnrefuted(1));
  progress.set_best_lift(state_.verdicts().BestIn(range_).value_or(0));
  progress.set_running_units(running_units);
  if (const std::optional<double> cost = portfolio_.BestCost()) progress.set_best_cost(*cost);
  const Ledger* ledger =
      state_.LedgerAt(ProverLift().value_or(state_.verdicts().FirstUnrefuted(range_.least)));
  if (ledger != nullptr) {
    progress.set_set_aside(static_cast<int>(ledger->set_aside().size()));
    progress.set_disputed(ledger->disputed());
    progress.set_awaiting_replay(ledger->awaiting_replay());
  }
  if (ledger == nullptr || progress.lift() == 0 || ledger->seconds() <= 0) return progress;
  const double threads = running_units * (1 - finders_share_);
  progress.set_nodes_per_second(static_cast<double>(ledger->tally().nodes) / ledger->seconds() *
                                threads);
  if (const std::optional<double> left = ledger->SecondsLeft()) {
    progress.set_share_done(ledger->seconds() / (ledger->seconds() + *left));
    if (threads > 0) progress.set_seconds_left(*left / threads);
  }
  return progress;
}

void SearchPolicy::AddAnswer(v1::JobRecord& record) const {
  const Verdicts& verdicts = state_.verdicts();
  if (const auto* optimum = verdicts.OptimumAt(range_.least, FromWire(spec_.objective()))) {
    *record.mutable_optimum() = *optimum;
    *record.mutable_matrix() = optimum->matrix();
  } else if (spec_.has_start()) {
    if (portfolio_.mended()) *record.mutable_matrix() = *portfolio_.mended();
  } else if (const auto matrix = verdicts.MatrixAt(verdicts.BestIn(range_).value_or(0))) {
    *record.mutable_matrix() = ToWire(*matrix);
  }
}

}  // namespace qclift
