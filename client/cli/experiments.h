// The options that describe decoding experiments.
#pragma once

#include <string>
#include <vector>

#include "client/api/curve_plan.h"
#include "client/cli/command.h"

namespace qclift {

std::vector<Option> DecoderOptions();
absl::StatusOr<DecoderSettings> ReadDecoder(const Arguments& arguments);

// Those, the channel and its points.
std::vector<Option> ExperimentOptions();

// It is quick, and leaves out what FindRate adds.
absl::StatusOr<CurvePlan> ReadCurvePlan(const std::string& path, const Arguments& arguments);

}  // namespace qclift
