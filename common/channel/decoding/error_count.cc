#include "common/channel/decoding/error_count.h"

#include <boost/math/special_functions/beta.hpp>

#include <cmath>

#include "common/support/limits.h"

namespace qclift {
namespace {

Interval BinomialInterval(double hits, double trials) {
  constexpr double kRisk = 0.05;
  if (trials == 0) return {0, 1};
  if (hits == 0) return {0, -std::expm1(std::log(kRisk) / trials)};
  return {boost::math::ibeta_inv(hits, trials - hits + 1, kRisk / 2),
          hits >= trials ? 1 : boost::math::ibetac_inv(hits + 1, trials - hits, kRisk / 2)};
}

}  // namespace

void ErrorCount::Add(const Failure& failure) {
  ++frame_errors;
  ml_errors += failure.is_ml_error ? 1 : 0;
  bit_errors += failure.bit_errors;
  bit_errors_squared += std::pow(failure.bit_errors, 2);
  ++endings[failure.a > kMaxStructureSize ? Ending{}
                                          : Ending{failure.a, failure.b, failure.is_lets}];
}

double ErrorCount::Fer() const {
  return static_cast<double>(frame_errors) / std::max(1.0, static_cast<double>(frames));
}

Interval ErrorCount::FerInterval() const {
  return BinomialInterval(static_cast<double>(frame_errors), static_cast<double>(frames));
}

Interval ErrorCount::BerInterval(int counted_bits) const {
  if (bit_errors == 0) return FerInterval();
  const double burst = bit_errors_squared / static_cast<double>(bit_errors);
  const Interval bursts = BinomialInterval(
      std::min(static_cast<double>(bit_errors) / burst, static_cast<double>(frames)),
      static_cast<double>(frames));
  return {bursts.low * burst / counted_bits, bursts.high * burst / counted_bits};
}

std::vector<std::pair<int, int>> RangesToAvoid(
    const std::map<ErrorCount::Ending, int64_t>& endings) {
  std::vector<std::pair<int64_t, std::pair<int, int>>> classes;
  int64_t total = 0;
  for (const auto& [ending, count] : endings) {
    if (!ending.is_lets || ending.a > 12 || ending.b > 4) continue;
    classes.push_back({-count, {ending.a, ending.b}});
    total += count;
  }
  std::ranges::sort(classes);
  std::vector<std::pair<int, int>> ranges;
  const auto holds = [](std::pair<int, int> range, std::pair<int, int> other) {
    return range.first >= other.first && range.second >= other.second;
  };
  int64_t held = 0;
  for (const auto& one : classes) {
    if (10 * held >= 9 * total) break;
    held -= one.first;
    if (std::ranges::any_of(ranges, [&](auto range) { return holds(range, one.second); })) continue;
    std::erase_if(ranges, [&](auto range) { return holds(one.second, range); });
    ranges.push_back(one.second);
  }
  std::ranges::sort(ranges);
  return ranges;
}

}  // namespace qclift
