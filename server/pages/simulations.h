// Each counted point of a simulation is a job, and so is its floor. This gathers them into their
// curves.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "common/channel/decoding/error_count.h"
#include "common/support/status.h"
#include "qclift/v1/search.pb.h"

namespace qclift {

struct SimulatedCurve {
  uint64_t job = 0;      // Of its latest point.
  v1::CurvePlace place;  // Of that point.
  int length = 0;
  bool erasures = false;
  bool running = false;
  std::map<double, ErrorCount> points;  // By level. Of several jobs, that with the most frames.
  int information_bits = 0;             // Only they count as errors. If it is 0, all bits do.
  std::map<double, double> floors;      // By level: what the rate is at least, or 0.

  int counted_bits() const { return information_bits > 0 ? information_bits : length; }
};

// Null unless the job has figures for a curve.
const v1::CurvePlace* PlaceOf(const v1::Job& job);

// The latest first.
std::vector<SimulatedCurve> CurvesAmong(const v1::JobList& list);

// Fails if they have no axis in common.
absl::StatusOr<v1::Plot> PlotOf(const std::vector<SimulatedCurve>& curves);

}  // namespace qclift
