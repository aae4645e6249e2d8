#include "worker/simulation/push_mixture.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "common/support/modular.h"
#include "common/support/random.h"
#include "worker/simulation/set_deviations.h"

namespace qclift {

PushMixture::PushMixture(const Experiment& experiment, const std::vector<SetOrbit>& orbits,
                         const std::vector<bool>& fixed)
    : seed_(~experiment.seed), lift_(experiment.code.lift) {
  const std::vector<bool>& punctured = experiment.code.punctured;
  const auto sent_of = [&](std::vector<int> bits) {
    std::erase_if(bits, [&](int v) { return !punctured.empty() && punctured[v / lift_]; });
    for (int& v : bits) v += v - (v % lift_);
    return bits;
  };
  // A codeword of weight w lies sqrt(w) / sigma deviations away. These reach w = 60 or more.
  const double step = std::max(0.8, 0.55 / experiment.sigma);
  std::map<std::pair<SetClass, bool>, Family> by_class;
  for (const SetOrbit& orbit : orbits) {
    std::vector<int> bits = sent_of(orbit.variables);
    if (bits.empty()) continue;
    const bool is_fixed = !fixed.empty() && std::ranges::all_of(orbit.variables, [&](int v) {
      return fixed[v / lift_];
    });
    Family& family = by_class
                         .try_emplace({orbit.set_class, is_fixed},
                                      Family{orbit.set_class, is_fixed, 0, 3 * step, step})
                         .first->second;
    family.sets += orbit.size;
    family.orbits.push_back(std::move(bits));
  }
  for (auto& [key, family] : by_class) families_.push_back(std::move(family));
  std::vector<int> word(experiment.code.length());
  std::iota(word.begin(), word.end(), 0);
  families_.push_back({{}, false, 1, 0, 0.6, {sent_of(std::move(word))}});

  std::vector<double> worth(families_.size() * kDistances, 1);
  const double of_word = 1 + (static_cast<double>(families_.size()) / 10);
  std::fill(worth.end() - kDistances, worth.end(), of_word * of_word);
  Learn(worth);
}

// One heavy failure says little of its cell, hence the root. Every cell keeps some chance, in case
// the rounds so far have missed what it finds, and more at the distances that others found good.
void PushMixture::Learn(const std::vector<double>& worth) {
  constexpr double kForAll = 0.05;
  constexpr double kByDistance = 0.25;
  constexpr double kForWord = 0.05;
  std::vector<double> roots(worth.size());
  std::ranges::transform(worth, roots.begin(), [](double one) { return std::sqrt(one); });
  const double total = std::reduce(roots.begin(), roots.end());
  if (total <= 0) return;
  const size_t word = roots.size() - kDistances;
  std::array<double, kDistances> at_distance{};
  for (size_t cell = 0; cell < word; ++cell) at_distance[cell % kDistances] += roots[cell] / total;
  const auto cells = static_cast<double>(roots.size());
  chances_.resize(roots.size());
  for (size_t cell = 0; cell < roots.size(); ++cell) {
    chances_[cell] =
        (roots[cell] / total) + (kForAll / cells) +
        (cell < word ? kByDistance * at_distance[cell % kDistances] * kDistances / cells
                     : kForWord / kDistances);
  }
  const double sum = std::reduce(chances_.begin(), chances_.end());
  for (double& chance : chances_) chance /= sum;
  below_.resize(chances_.size());
  std::partial_sum(chances_.begin(), chances_.end(), below_.begin());
}

void PushMixture::Push(int64_t frame, std::span<float> noise) const {
  Random random(Mix(seed_, frame));
  const auto cell = static_cast<int>(
      std::ranges::upper_bound(below_, random.Fraction() * below_.back()) - below_.begin());
  const Family& family = families_[cell / kDistances];
  const std::vector<int>& bits =
      family.orbits[random.Below(static_cast<int>(family.orbits.size()))];
  const int by = random.Below(lift_);
  const auto each = static_cast<float>((family.nearest + ((cell % kDistances) * family.step)) /
                                       std::sqrt(bits.size()));
  for (const int v : bits) noise[((v - (v % lift_)) / 2) + AddMod(v % lift_, by, lift_)] -= each;
}

// If the noise has gone x deviations towards a set, a push by r has the ratio exp(r x - r^2 / 2).
std::vector<double> PushMixture::Ratios(std::span<const float> noise) const {
  // Sets towards which it has gone less add under 1 on average, and a failure's ratios add up to
  // about the inverse of the error rate.
  constexpr double kNearest = 2.5;
  // No ratio is above exp(x^2 / 2), so a family can skip the sets that together add less than this
  // share of the sum so far.
  constexpr double kNegligible = 1e-4;
  // With each block twice in a row, the shifts of a bit lie side by side.
  std::vector<float> twice((2 * noise.size()) + kDeviationPadding);
  for (size_t first = 0; first < noise.size(); first += lift_) {
    std::copy_n(&noise[first], lift_, std::copy_n(&noise[first], lift_, &twice[2 * first]));
  }
  std::vector<double> ratios(chances_.size());
  double so_far = 0;
  for (size_t f = 0; f < families_.size(); ++f) {
    const Family& family = families_[f];
    const bool is_word = f + 1 == families_.size();
    const int shifts = is_word ? 1 : lift_;
    const double chance =
        std::reduce(&chances_[f * kDistances], &chances_[f * kDistances] + kDistances);
    const double telling = 2 * std::log(std::max(1.0, kNegligible * so_far / chance));
    const float nearest =
        is_word ? -INFINITY : static_cast<float>(std::max(kNearest, std::sqrt(telling)));
    std::array<double, kDistances> total{};
    for (const float deviation : SetDeviations(twice.data(), family.orbits, shifts, nearest)) {
      // Doubles hold it as far as rates mean anything.
      const double base = std::exp(std::min(48.0, family.step * deviation));
      double power = is_word ? 1 : base * base * base;
      for (double& one : total) one += std::exchange(power, power * base);
    }
    for (int k = 0; k < kDistances; ++k) {
      ratios[(f * kDistances) + k] = chances_[(f * kDistances) + k] * total[k] / shifts /
                                     static_cast<double>(family.orbits.size()) *
                                     std::exp(-std::pow(family.nearest + (k * family.step), 2) / 2);
      so_far += ratios[(f * kDistances) + k];
    }
  }
  return ratios;
}

}  // namespace qclift
