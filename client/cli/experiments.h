// The options that describe decoding experiments.
#pragma once

#include <string>
#include <vector>

#include "client/cli/command.h"
#include "common/channel/decoding/experiment.h"

namespace qclift {

std::vector<Option> ExperimentOptions();

struct CurvePlan {
  Experiment experiment;  // All but its noise.
  bool counts_information = true;
  double rate = 0;
  std::vector<double> ebn0s;
  std::vector<double> crossovers;  // If the points were given so.
  std::vector<double> erasures;    // In their place, on the erasure channel.

  // At one of either.
  Experiment At(double level) const;

  // Fills in all that rests on the rank: the rate, the information bits and each crossover's Eb/N0.
  // Fails as cancelled if that takes well over so many seconds, or on an interrupt.
  absl::Status FindRate(double seconds);
};

// It is quick, and leaves out what FindRate adds.
absl::StatusOr<CurvePlan> ReadCurvePlan(const std::string& path, const Arguments& arguments);

}  // namespace qclift
