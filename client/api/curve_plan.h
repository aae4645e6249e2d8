// A code, a decoder, a channel and the points at which to try them.
#pragma once

#include <string>
#include <vector>

#include "common/channel/decoding/experiment.h"
#include "common/support/stop.h"

namespace qclift {

struct CurvePlan {
  std::string file;       // Only to name it.
  Experiment experiment;  // All but its noise.
  bool counts_information = true;
  double rate = 0;
  std::vector<double> ebn0s;
  std::vector<double> crossovers;  // If the points were given so.
  std::vector<double> erasures;    // In their place, on the erasure channel.

  const std::vector<double>& levels() const { return erasures.empty() ? ebn0s : erasures; }
  // At one of those.
  Experiment At(double level) const;

  // Fills in all that rests on the rank: the rate, the information bits and each crossover's Eb/N0.
  // Fails as cancelled if that takes well over so many seconds, or on a stop.
  absl::Status FindRate(double seconds, const StopFlag& stop);
};

}  // namespace qclift
