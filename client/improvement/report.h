// An improvement, for people, as JSON and as a plot.
#pragma once

#include <string>

#include "qclift/v1/simulation.pb.h"
#include "worker/improve/improve.h"

namespace qclift {

struct ImprovementReport {
  std::string file;
  std::string output;      // Or empty.
  ImproveRequest request;  // Its rate is 0 if the time ran out before it was known.
  Improvement improvement;
  bool counts_information = true;
};

void PrintImprovement(const ImprovementReport& report);
void PrintImprovementJson(const ImprovementReport& report);
v1::Plot PlotOf(const ImprovementReport& report);
// For its page.
v1::ImprovementRecord RecordOf(const ImprovementReport& report);

}  // namespace qclift
