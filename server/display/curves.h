// Error-rate curves, as JSON or a plot.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/channel/decoding/error_count.h"
#include "common/channel/results/floor_estimate.h"
#include "qclift/v1/simulation_work.pb.h"
#include "server/display/json.h"

namespace qclift {

struct CurvePoint {
  double ebn0 = 0;
  std::optional<double> crossover;
  ErrorCount count;  // It has no frames if only the floor was estimated.
  std::optional<FloorEstimate> floor;
  std::optional<double> erasure;  // On the erasure channel, where Eb/N0 means nothing.

  double level() const { return erasure.value_or(ebn0); }
};

struct Curve {
  std::string file;
  int length = 0;
  double rate = 0;
  std::vector<CurvePoint> points;
  std::string setting;  // The channel and the decoder.
  std::string advice;   // A command that improves the code, if there is one.
  bool is_fully_connected = false;
  // Within the floor's range: the classes that have LETSs, and the ranges that have none.
  std::vector<SetClass> leafless;
  std::vector<SetClass> lacked;
  bool knows_ml_errors = false;  // Whether the decoder tells them from its other failures.
  int information_bits = 0;      // Only they count as errors. If it is 0, all bits do.

  int counted_bits() const { return information_bits > 0 ? information_bits : length; }
  bool has_erasures() const { return !points.empty() && points[0].erasure; }

  // Options for `search`. They count only LETSs, which misleads on an irregular code, so they are
  // empty unless the base is fully connected.
  //
  // These are against the failures at the highest Eb/N0 that has any.
  std::string AvoidOptions() const;
  // These weigh each set by its share of the floor, at the highest Eb/N0 where that can be trusted.
  // They rule out what the code lacks, or else annealing would trade its sets for smaller ones.
  std::string MinimizeOptions() const;
};

// Such as "AWGN, min-sum x 0.75, layered, 20 iterations".
std::string DescribeSetting(const Experiment& experiment);

// What a rate is, for JSON and CSV: "counted", "at_most" if no error was seen, or "none".
const char* KindOf(const ErrorCount& count);
// "at_least" or "none".
const char* KindOf(const FloorEstimate& floor);
// Such as "at least 1.2e-09", or why it has no figure.
std::string DescribeFloor(const FloorEstimate& floor);

// No decoder has a lower rate than that of the errors which maximum likelihood makes too.
double LeastFer(const ErrorCount& count);
double MlShare(const ErrorCount& count);

// With a point at each Eb/N0 or erasure probability, and no figures yet.
Curve CurveOf(const std::string& file, const Experiment& experiment, double rate,
              const std::vector<double>& levels);
// The curve has the job's points.
void AddFloors(const v1::FloorAnswer& answer, Curve& curve);

Json PointJson(const Curve& curve, const CurvePoint& point);
Json CurvesJson(const std::vector<Curve>& curves);
v1::Plot PlotOf(const std::vector<Curve>& curves);

}  // namespace qclift
