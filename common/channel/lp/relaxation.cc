#include "common/channel/lp/relaxation.h"

#include <utility>

namespace qclift {

double CutDepth(std::span<const int> check, std::span<const double> x) {
  double doubts = 0;
  double most = 0;
  bool odd = false;
  for (const int v : check) {
    doubts += DoubtOf(x[v]);
    most = std::max(most, DoubtOf(x[v]));
    odd ^= x[v] > 0.5;
  }
  // The nearest odd word is the rounded point, or that with its most doubtful bit turned.
  return odd ? 1 - doubts : (2 * most) - doubts;
}

Relaxation::Relaxation(ParityChecks checks) : checks_(std::move(checks)), own_(checks_.size()) {}

void Relaxation::Restart(std::span<const double> costs) {
  checks_.resize(own_);
  idle_.assign(own_, 0);
  simplex_.Restart(costs);
}

void Relaxation::Add(ParityChecks redundant) {
  constexpr int kLongestIdle = 10;
  size_t kept = own_;
  for (size_t i = own_; i < checks_.size(); ++i) {
    if (idle_[i] >= kLongestIdle) continue;
    idle_[kept] = idle_[i] + 1;
    checks_[kept++].swap(checks_[i]);
  }
  checks_.resize(kept);
  idle_.resize(kept);
  for (std::vector<int>& check : redundant) checks_.push_back(std::move(check));
  idle_.resize(checks_.size());
}

bool Relaxation::Solve(const StopFlag& stop) {
  // Every pivot raises the cost, so only rounding could make it go round in circles.
  const int64_t last = simplex_.pivots() + 100'000 + (1000 * std::ssize(point()));
  for (size_t count = FindCuts(); count > 0; count = FindCuts()) {
    if (!simplex_.Enforce(std::span(cuts_).first(count), stop) || simplex_.pivots() > last) {
      return false;
    }
  }
  return true;
}

bool Relaxation::IsIntegral() const {
  return std::ranges::all_of(point(), [](double value) { return DoubtOf(value) < kLpTolerance; });
}

// Fills the front of `cuts_`, whose memory is used again and again.
size_t Relaxation::FindCuts() {
  const std::span<const double> x = point();
  cuts_.resize(std::max(cuts_.size(), checks_.size()));
  size_t count = 0;
  for (size_t i = 0; i < checks_.size(); ++i) {
    if (CutDepth(checks_[i], x) <= kLpTolerance) continue;
    idle_[i] = 0;
    std::vector<int>& literals = cuts_[count++].literals;
    literals.clear();
    int parity = 0;
    for (const int v : checks_[i]) {
      literals.push_back((2 * v) + (x[v] > 0.5 ? 1 : 0));
      parity ^= literals.back() & 1;
    }
    if (parity == 0) {
      *std::ranges::max_element(literals, {}, [&](int one) { return DoubtOf(x[one >> 1]); }) ^= 1;
    }
  }
  return count;
}

}  // namespace qclift
