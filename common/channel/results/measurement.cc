#include "common/channel/results/measurement.h"

#include <cmath>

namespace qclift {
namespace {

double RelativeErrorOf(const ErrorCount& count) {
  return std::sqrt((1 - count.Fer()) / static_cast<double>(count.frame_errors));
}

}  // namespace

double Measurement::RelativeError() const {
  if (Fer() <= 0) return INFINITY;
  return floor ? floor->standard_error / floor->fer : RelativeErrorOf(count);
}

Difference DifferenceFrom(const ErrorCount& before, const ErrorCount& after) {
  constexpr double kOneSided = 1.645;
  constexpr double kMostHiddenLoss = 1.25;
  if (after.FerInterval().high < before.FerInterval().low) return Difference::kBetter;
  if (after.FerInterval().low > before.FerInterval().high) return Difference::kWorse;
  if (before.frame_errors == 0 || after.frame_errors == 0) return Difference::kUnknown;
  const double margin = kOneSided * std::hypot(RelativeErrorOf(before), RelativeErrorOf(after));
  const double rise = std::log(after.Fer() / before.Fer());
  if (rise > margin) return Difference::kWorse;
  return rise + margin < std::log(kMostHiddenLoss) ? Difference::kSame : Difference::kUnknown;
}

bool IsImprovement(const std::vector<Measurement>& before, const std::vector<Measurement>& after) {
  bool gains = false;
  for (size_t i = 0; i < before.size(); ++i) {
    const Difference change = DifferenceFrom(before[i].count, after[i].count);
    if (change == Difference::kWorse || (change == Difference::kUnknown && i == 0)) return false;
    gains = gains || change == Difference::kBetter;
  }
  return gains;
}

}  // namespace qclift
