#include "client/api/curve_plan.h"

#include <algorithm>
#include <utility>

#include "common/channel/encoding/encoder.h"
#include "common/support/stop_timer.h"

namespace qclift {

Experiment CurvePlan::At(double level) const {
  Experiment at = experiment;
  if (at.channel == Channel::kBec) {
    at.erasure = level;
  } else {
    at.sigma = SigmaAt(level, rate);
  }
  return at;
}

absl::Status CurvePlan::FindRate(double seconds, const StopFlag& stop) {
  // Even the shortest limit leaves time for a code of usual size.
  constexpr double kLeeway = 0.25;
  const StopTimer timer(seconds + kLeeway, stop);
  QCLIFT_ASSIGN_OR_RETURN(std::vector<bool> information,
                          InformationBitsOf(experiment.code, timer.flag()));
  rate = static_cast<double>(std::ranges::count(information, true)) / experiment.code.sent();
  if (rate == 0 && experiment.channel != Channel::kBec) {
    return BadInput("it has only the zero word, so Eb/N0 means nothing");
  }
  if (rate == 0 && counts_information) {
    return BadInput("it has only the zero word, and so no information bits; give --count all");
  }
  if (counts_information) experiment.information = std::move(information);
  for (const double crossover : crossovers) ebn0s.push_back(EbN0OfCrossover(crossover, rate));
  return absl::OkStatus();
}

}  // namespace qclift
