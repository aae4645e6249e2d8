#include "common/channel/lp/dual_simplex.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numeric>
#include <tuple>
#include <utility>

namespace qclift {
namespace {

constexpr double kRoundingNoise = 1e-11;
constexpr double kLeastPivot = 1e-7;

double SignOf(int literal) { return 1 - (2 * (literal & 1)); }

// Most of the time goes here. No sum is reordered, so every version gives the same bits.
#if defined(__x86_64__) && !defined(__SANITIZE_THREAD__)
[[gnu::target_clones("avx2", "default")]]
#endif
void AddMultiple(double factor, const double* __restrict from, double* __restrict to, size_t size) {
  for (size_t i = 0; i < size; ++i) to[i] += factor * from[i];
}

double SumOfSquares(std::span<const double> values) {
  constexpr size_t kSums = 8;  // Which need not wait for one another.
  std::array<double, kSums> sums{};
  size_t at = 0;
  for (; at + kSums <= values.size(); at += kSums) {
    for (size_t i = 0; i < kSums; ++i) sums[i] += values[at + i] * values[at + i];
  }
  for (; at < values.size(); ++at) sums[0] += values[at] * values[at];
  return std::accumulate(sums.begin(), sums.end(), 0.0);
}

}  // namespace

double Inequality::ViolationAt(std::span<const double> x) const {
  double violation = least;
  for (const int literal : literals) {
    violation -= (literal & 1) + (SignOf(literal) * x[literal >> 1]);
  }
  return violation;
}

void DualSimplex::Restart(std::span<const double> costs) {
  const size_t bits = costs.size();
  costs_.assign(costs.begin(), costs.end());
  x_.resize(bits);
  slot_of_.resize(bits);
  place_of_.resize(bits);
  tight_.resize(bits);
  prices_.resize(bits);
  slopes_.resize(bits);
  loose_.clear();
  pivots_ = 0;
  for (int v = 0; v < std::ssize(costs); ++v) Hold(v, (2 * v) + (costs[v] < 0 ? 1 : 0));
}

// While no bit is loose.
void DualSimplex::Hold(int slot, int literal) {
  tight_[slot].literals.assign(1, literal);
  tight_[slot].least = 0;
  slot_of_[literal >> 1] = slot;
  x_[literal >> 1] = literal & 1;
  prices_[slot] = SignOf(literal) * costs_[literal >> 1];
}

bool DualSimplex::Enforce(std::span<const Inequality> cuts, const StopFlag& stop) {
  const int64_t between_rebuilds = 500 + (4 * std::ssize(x_));
  for (const int64_t last = pivots_ + (100 * between_rebuilds); pivots_ < last && !stop.raised();) {
    const Inequality* worst = Entering(cuts);
    if (worst == nullptr) return true;
    const int slot = CheapestSlot();
    if (slot == kNone) return false;
    Pivot(*worst, slot);
    if (++pivots_ % between_rebuilds == 0 && !Rebuild(stop)) return false;
  }
  return false;
}

// The violated inequality to make tight, with its slopes found; or null. One that is far away for
// its slopes saves pivots (dual steepest edge). The dearer a pivot is, the more are compared so.
const Inequality* DualSimplex::Entering(std::span<const Inequality> cuts) {
  violated_.clear();
  for (const int v : loose_) {
    const double violation = std::max(-x_[v], x_[v] - 1);
    if (violation > kLpTolerance / 2) violated_.emplace_back(-violation, ~v);
  }
  for (int cut = 0; cut < std::ssize(cuts); ++cut) {
    const double violation = cuts[cut].ViolationAt(x_);
    if (violation > kLpTolerance / 2) violated_.emplace_back(-violation, cut);
  }
  if (violated_.empty()) return nullptr;
  const auto inequality = [&](int id) {
    if (id >= 0) return &cuts[id];
    bound_.literals[0] = (2 * ~id) + (x_[~id] > 1 ? 1 : 0);
    return &std::as_const(bound_);
  };
  constexpr int kLooseForEach = 24;
  const auto compared = std::min(std::ssize(violated_), 1 + (std::ssize(loose_) / kLooseForEach));
  std::ranges::partial_sort(violated_, violated_.begin() + compared);
  int best = violated_[0].second;
  double farthest = 0;
  for (const auto& [violation, id] : std::span(violated_).first(compared > 1 ? compared : 0)) {
    SumSlopes(*inequality(id));
    const double distance = violation * violation / SumOfSquares(slopes_);
    if (distance > farthest) std::tie(farthest, best) = std::pair(distance, id);
  }
  FindSlopes(*inequality(best));
  return inequality(best);
}

// How the inequality's sum grows as each slot is slackened.
void DualSimplex::SumSlopes(const Inequality& inequality) {
  std::ranges::fill(slopes_, 0);
  for (const int literal : inequality.literals) {
    if (const int slot = slot_of_[literal >> 1]; slot != kNone) {
      slopes_[slot] += SignOf(literal ^ tight_[slot].literals[0]);
    } else {
      AddMultiple(SignOf(literal), RowAt(place_of_[literal >> 1]), slopes_.data(), slopes_.size());
    }
  }
}

void DualSimplex::FindSlopes(const Inequality& inequality) {
  SumSlopes(inequality);
  sloped_.resize(slopes_.size());
  size_t count = 0;
  for (int slot = 0; slot < std::ssize(slopes_); ++slot) {
    sloped_[count] = slot;
    count += std::abs(slopes_[slot]) > kRoundingNoise ? 1 : 0;
  }
  sloped_.resize(count);
}

// The ratio test, in Harris's two passes: of the slots that are as good as cheapest, the steepest
// loses the least precision.
int DualSimplex::CheapestSlot() const {
  double limit = std::numeric_limits<double>::max();
  for (const int slot : sloped_) {
    const double ratio = (std::max(0.0, prices_[slot]) + kRoundingNoise) / std::abs(slopes_[slot]);
    limit = std::min(limit, slopes_[slot] > kLeastPivot ? ratio : limit);
  }
  int best = kNone;
  double steepest = kLeastPivot;
  for (const int slot : sloped_) {
    if (prices_[slot] <= limit * std::abs(slopes_[slot]) && slopes_[slot] > steepest) {
      steepest = slopes_[best = slot];
    }
  }
  return best;
}

// Slackens the slot until the inequality is tight, and puts that in its place.
void DualSimplex::Pivot(const Inequality& inequality, int slot) {
  const size_t bits = x_.size();
  if (tight_[slot].least == 0) {
    const int literal = tight_[slot].literals[0];
    slot_of_[literal >> 1] = kNone;
    place_of_[literal >> 1] = static_cast<int>(loose_.size());
    loose_.push_back(literal >> 1);
    rows_.resize(std::max(rows_.size(), loose_.size() * bits));
    std::fill_n(RowAt(loose_.size() - 1), bits, 0);
    RowAt(loose_.size() - 1)[slot] = SignOf(literal);
  }
  const double inverse = 1 / slopes_[slot];
  const double step = inequality.ViolationAt(x_);
  const bool sparse = 6 * sloped_.size() < bits;
  const auto eliminate = [&](double* row) {
    const double factor = row[slot] * inverse;
    if (sparse) {
      for (const int other : sloped_) row[other] -= factor * slopes_[other];
    } else {
      AddMultiple(-factor, slopes_.data(), row, bits);
    }
    return row[slot] = factor;
  };
  eliminate(prices_.data());
  for (size_t place = 0; place < loose_.size(); ++place) {
    if (std::abs(RowAt(place)[slot]) > kRoundingNoise) {
      x_[loose_[place]] += step * eliminate(RowAt(place));
    }
  }
  tight_[slot] = inequality;
  if (inequality.least != 0) return;
  const int v = inequality.literals[0] >> 1;
  slot_of_[v] = slot;
  x_[v] = inequality.literals[0] & 1;
  if (v != loose_.back()) std::copy_n(RowAt(loose_.size() - 1), bits, RowAt(place_of_[v]));
  loose_[place_of_[v]] = loose_.back();
  place_of_[loose_.back()] = place_of_[v];
  loose_.pop_back();
}

// Derives the same point afresh from its tight inequalities, which sheds the rounding of the pivots
// so far.
bool DualSimplex::Rebuild(const StopFlag& stop) {
  std::vector<Inequality> cuts;
  std::vector<bool> open(x_.size());
  for (int slot = 0; slot < std::ssize(x_); ++slot) {
    if (tight_[slot].least == 0) {
      Hold(slot, tight_[slot].literals[0]);
    } else {
      cuts.push_back(tight_[slot]);
      open[slot] = true;
      Hold(slot, 2 * loose_.back());
      loose_.pop_back();
    }
  }
  for (const Inequality& cut : cuts) {
    FindSlopes(cut);
    int best = kNone;
    for (const int slot : sloped_) {
      if (open[slot] && (best == kNone || std::abs(slopes_[slot]) > std::abs(slopes_[best]))) {
        best = slot;
      }
    }
    if (best == kNone || stop.raised()) return false;
    open[best] = false;
    Pivot(cut, best);
  }
  return true;
}

}  // namespace qclift
