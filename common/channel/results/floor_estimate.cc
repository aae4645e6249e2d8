#include "common/channel/results/floor_estimate.h"

#include <fmt/core.h>

namespace qclift {

double FloorEstimate::FixedFer() const {
  double sum = 0;
  for (const auto& [set_class, share] : classes) sum += share.fixed_fer;
  return sum;
}

std::optional<double> FloorEstimate::AtLeast() const {
  const double low = fer - (1.96 * standard_error);
  return low > 0 ? std::optional(low) : std::nullopt;
}

std::string FloorEstimate::Doubt() const {
  constexpr double kMostError = 0.2;
  constexpr int64_t kFewFailures = 300;
  if (fer <= 0) return "no failure was seen";
  if (failures < kFewFailures) return fmt::format("only {} failures were seen", failures);
  if (standard_error > kMostError * fer) {
    return fmt::format("its standard error is {:.0f}%, so it rests on a few failures",
                       100 * standard_error / fer);
  }
  if (elsewhere > fer / 2) return "most failures lie near no small set, as in the waterfall";
  return "";
}

}  // namespace qclift
