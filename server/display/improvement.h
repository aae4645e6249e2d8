// An improvement, for people, as JSON and as a plot.
#pragma once

#include <string>

#include "common/channel/results/improvement.h"
#include "qclift/v1/simulation_work.pb.h"
#include "server/display/json.h"
#include "server/display/words.h"

namespace qclift {

struct ImprovementReport {
  std::string file;
  Experiment experiment;
  double rate = 0;  // It is 0 if the time ran out before it was known.
  bool counts_information = true;
  Improvement improvement;
};

absl::StatusOr<ImprovementReport> ReportOf(const v1::ImprovementAnswer& answer);

// Such as "12x24, N = 24, length 576, rate 0.5".
std::string ShapeOf(const ImprovementReport& report);
// Which are free and which fixed. Empty if that is not known.
std::string ColumnsOf(const Improvement& improvement);
// Empty if nothing was compared.
TableRows SideBySide(const Improvement& improvement);
// Under that table.
std::vector<std::string> NotesOn(const ImprovementReport& report);

Json JsonOf(const ImprovementReport& report);
v1::Plot PlotOf(const ImprovementReport& report);
// For its page.
absl::StatusOr<v1::ImprovementRecord> RecordOf(const v1::ImprovementAnswer& answer);

}  // namespace qclift
