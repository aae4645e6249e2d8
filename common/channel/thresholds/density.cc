#include "common/channel/thresholds/density.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

namespace qclift {
namespace {

constexpr int kTop = Density::kPoints - 1;

double WrongAt(double size) { return 1 / (1 + std::exp(size)); }
double EntropyAt(double size) { return std::log1p(std::exp(-size)) + (size * WrongAt(size)); }

// Where a size goes: to two points of the grid.
struct Outcome {
  int first = 0;
  int second = 0;
  double of_first = 1;

  void Add(double chance, Density& density) const {
    density.chances[first] += chance * of_first;
    density.chances[second] += chance * (1 - of_first);
  }
};

Outcome OnGrid(double size) {
  const auto below = static_cast<int>(size / Density::kStep);
  if (below >= kTop) return {kTop, kTop};
  const double above = EntropyAt((below + 1) * Density::kStep);
  return {below, below + 1,
          (EntropyAt(size) - above) / (EntropyAt(below * Density::kStep) - above)};
}

// For the pairs i >= j. It runs along the diagonals, so that neighbours write to different points.
template <class Rule>
std::vector<Outcome> TableOf(Rule rule) {
  std::vector<Outcome> table;
  for (int gap = 0; gap <= kTop; ++gap) {
    for (int j = 0; j + gap <= kTop; ++j) table.push_back(rule(j + gap, j));
  }
  return table;
}

Density Combine(const std::vector<Outcome>& table, const Density& a, const Density& b) {
  Density result;
  auto outcome = table.begin();
  for (int j = 0; j <= kTop; ++j) (outcome++)->Add(a.chances[j] * b.chances[j], result);
  for (int gap = 1; gap <= kTop; ++gap) {
    for (int j = 0; j + gap <= kTop; ++j) {
      (outcome++)->Add((a.chances[j + gap] * b.chances[j]) + (a.chances[j] * b.chances[j + gap]),
                       result);
    }
  }
  // Products would square any error of the total, and denormal numbers are slow.
  const double total = std::reduce(result.chances.begin(), result.chances.end());
  for (double& chance : result.chances) chance = chance < 1e-30 ? 0 : chance / total;
  return result;
}

}  // namespace

Density Density::Unknown() { return {{1}}; }

Density Density::Sure() {
  Density density;
  density.chances[kTop] = 1;
  return density;
}

Density Density::OfChannel(double sigma) {
  constexpr int kSlices = 4000;
  constexpr double kDeviations = 8;
  Density density;
  for (int slice = -kSlices; slice <= kSlices; ++slice) {
    const double noise = kDeviations * slice / kSlices;
    OnGrid(std::abs(2 * (1 + (sigma * noise)) / (sigma * sigma)))
        .Add(std::exp(-noise * noise / 2), density);
  }
  return AtVariable(density, Unknown());
}

double Density::Entropy() const {
  static const Density entropies = [] {
    Density at;
    for (int i = 0; i <= kTop; ++i) at.chances[i] = EntropyAt(i * kStep);
    return at;
  }();
  return std::inner_product(chances.begin(), chances.end(), entropies.chances.begin(), 0.0);
}

// The sizes add up if the signs agree.
Density AtVariable(const Density& a, const Density& b) {
  static const std::vector<Outcome> table = TableOf([](int i, int j) {
    const double p = WrongAt(i * Density::kStep);
    const double q = WrongAt(j * Density::kStep);
    return Outcome{std::min(kTop, i + j), i - j, (p * q) + ((1 - p) * (1 - q))};
  });
  return Combine(table, a, b);
}

Density AtCheck(const Density& a, const Density& b) {
  static const std::vector<Outcome> table = TableOf([](int i, int j) {
    return OnGrid(
        2 * std::atanh(std::tanh(i * Density::kStep / 2) * std::tanh(j * Density::kStep / 2)));
  });
  return Combine(table, a, b);
}

}  // namespace qclift
