#include "server/scheduler/portfolio.h"

#include <algorithm>
#include <cmath>

#include "common/problem/family.h"
#include "proto/wire/convert.h"

namespace qclift {
namespace {

constexpr int64_t kFewestSteps = 200'000;
constexpr int64_t kMostSteps = 200'000'000;

}  // namespace

Portfolio::Portfolio(const v1::JobSpec& spec, uint64_t seed, const Verdicts& verdicts)
    : spec_(spec),
      range_(RangeOf(spec)),
      objective_(FromWire(spec.objective())),
      verdicts_(verdicts),
      is_monotone_(FamilyOf(verdicts.identity().problem).IsMonotone()),
      random_(seed) {
  const Problem& problem = verdicts.identity().problem;
  range_.most = std::min(range_.most, FamilyOf(problem).MostSize(problem));
  // A unit must have time to fill a large base at least once.
  constexpr int64_t kEdgesOfASmallBase = 128;
  most_steps_ =
      kMostSteps * std::max<int64_t>(1, FamilyOf(problem).Circulants(problem) / kEdgesOfASmallBase);
  if (!objective_.empty() || spec.has_start()) {
    shares_ = {{v1::METHOD_ANNEAL, 1}};
  } else if (spec.method() != v1::METHOD_AUTO) {
    shares_ = {{spec.method(), 1}};
  } else {
    for (const auto [finder, share] : FamilyOf(problem).Finders(problem)) {
      shares_.push_back({static_cast<v1::Method>(finder), share});
    }
  }
}

std::optional<double> Portfolio::BestCost() const {
  return optimum() != nullptr ? std::optional(optimum()->cost()) : std::nullopt;
}

LiftRange Portfolio::Wanted() const {
  const int least = verdicts_.FirstUnrefuted(range_.least);
  if (spec_.method() == v1::METHOD_EXHAUSTIVE) return {least, 0};
  if (!objective_.empty()) {
    return {least, BestCost().value_or(INFINITY) <= spec_.goal() ? 0 : range_.most};
  }
  if (spec_.has_start()) return {least, mended_ ? 0 : range_.most};
  return {least, verdicts_.BestIn(range_).value_or(range_.most + 1) - 1};
}

// The one with the fewest steps for its chances, among some at random.
int Portfolio::MostPromisingLift(LiftRange wanted) {
  constexpr int kLookAt = 24;
  const int columns = verdicts_.identity().problem.base.columns;
  const double width = wanted.most - wanted.least + 1;
  std::pair<double, int> best(INFINITY, 0);
  for (int look = 0; look < kLookAt; ++look) {
    const int below = static_cast<int>(width * std::pow(random_.Fraction(), look % 2 == 0 ? 1 : 3));
    double weighted_steps = kFewestSteps;
    if (const auto found = attempts_.find({v1::METHOD_SYMMETRIC, wanted.most - below});
        found != attempts_.end()) {
      const double shortfall = (columns - 1 - found->second.columns) / std::max(1.0, columns / 8.0);
      weighted_steps +=
          static_cast<double>(found->second.steps) * std::pow(4, std::clamp(shortfall, 0.0, 3.0));
    }
    best = std::min(
        best, {weighted_steps * std::pow(1 + (8.0 * below / wanted.most), 2), wanted.most - below});
  }
  return best.second;
}

int Portfolio::LiftFor(v1::Method method, LiftRange wanted) {
  int lift = 0;
  if (!verdicts_.BestIn(range_)) {
    // Up a ladder, and then again from the bottom with longer units.
    constexpr double kRise = 1.2;
    lift = static_cast<int>(wanted.least * rung_);
    rung_ = lift >= wanted.most ? std::pow(kRise, random_.Fraction()) : rung_ * kRise;
  } else if (is_monotone_) {
    lift = wanted.most;
  } else if (method == v1::METHOD_SYMMETRIC && stride_ * wanted.most < 1) {
    lift = MostPromisingLift(wanted);
  } else {
    // Existence is not monotone, so it must not wait at one N for ever.
    lift =
        wanted.most - static_cast<int>((stride_ * wanted.most) - std::log(1 - random_.Fraction()));
  }
  lift = std::clamp(lift, wanted.least, wanted.most);
  return verdicts_.VerdictAt(lift) == v1::VERDICT_IMPOSSIBLE ? wanted.least : lift;
}

Portfolio::Choice Portfolio::Next() {
  Share& share = *std::ranges::min_element(shares_, {}, &Share::time);
  const LiftRange wanted = Wanted();
  Choice choice{LiftFor(share.method, wanted)};
  Attempts& attempts = attempts_[{share.method, choice.lift}];

  // Units grow with the work done at their N, and more slowly with all work.
  const bool sweeping = !is_monotone_ && share.method == v1::METHOD_SYMMETRIC &&
                        verdicts_.BestIn(range_) && stride_ * wanted.most < 1;
  const int64_t steps = std::clamp(std::max(attempts.steps / 3, steps_ / (sweeping ? 600 : 30)),
                                   kFewestSteps, most_steps_);
  attempts.steps += steps;
  steps_ += steps;
  constexpr double kWinnersBonus = 0.3;
  share.time += static_cast<double>(steps) /
                (share.weight + (share.method == last_winner_ ? kWinnersBonus : 0));

  v1::FinderUnit& unit = choice.unit;
  unit.set_method(share.method);
  unit.set_seed(random_.Bits());
  unit.set_steps(steps);
  unit.mutable_leads()->Add(attempts.leads.begin(), attempts.leads.end());
  *unit.mutable_objective() = spec_.objective();
  if (optimum() != nullptr) unit.set_cost_to_beat(optimum()->cost());
  if (++attempts.count % 4 == 0 && optimum() != nullptr) {
    *unit.mutable_start() = optimum()->matrix();
  } else if (spec_.has_start()) {
    *unit.mutable_start() = spec_.start();
  }
  return choice;
}

void Portfolio::Note(const v1::Unit& unit, const v1::Report& report) {
  constexpr int kMostLeads = 16;
  const v1::FinderOutcome& outcome = report.finder();
  Attempts& attempts = attempts_[{unit.finder().method(), unit.lift()}];
  if (outcome.columns() >= attempts.columns - 1 && outcome.leads_size() <= kMostLeads) {
    attempts.leads.assign(outcome.leads().begin(), outcome.leads().end());
  }
  attempts.columns = std::max(attempts.columns, outcome.columns());
  if (spec_.has_start() && !mended_ && !report.matrices().empty()) mended_ = report.matrices(0);
  const std::optional<int> best = verdicts_.BestIn(range_);
  if (!report.matrices().empty() && best == report.matrices(0).lift()) {
    last_winner_ = unit.finder().method();
    stride_ = std::clamp(3 * stride_, 0.04, 0.4);
  } else if (best > unit.lift()) {
    stride_ *= 0.7;
  }
}

}  // namespace qclift
