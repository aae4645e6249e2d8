#include "server/pages/simulations.h"

#include <algorithm>
#include <cmath>
#include <ranges>
#include <utility>

#include "proto/wire/convert_simulation.h"
#include "server/display/plot.h"

namespace qclift {

std::vector<SimulatedCurve> CurvesAmong(const v1::JobList& list) {
  std::vector<SimulatedCurve> curves;
  for (const v1::Job& job : std::views::reverse(list.jobs())) {
    const v1::Simulation& simulation = job.spec().simulation();
    if (!simulation.has_place() || !std::isfinite(simulation.place().level())) continue;
    auto curve = std::ranges::find(curves, simulation.place().curve(),
                                   [](const SimulatedCurve& one) { return one.place.curve(); });
    if (curve == curves.end()) {
      const v1::Experiment& experiment = simulation.experiment();
      curve = curves.insert(curve, {job.id(), simulation.place(),
                                    experiment.code().lift() * experiment.code().block_columns(),
                                    experiment.channel() == v1::Experiment::CHANNEL_BEC});
      curve->information_bits = experiment.information_bits();
    }
    curve->running = curve->running || job.state() == v1::JOB_STATE_RUNNING;
    ErrorCount& count = curve->points[simulation.place().level()];
    if (job.progress().errors().frames() > count.frames) {
      count = FromWire(job.progress().errors());
    }
  }
  return curves;
}

absl::StatusOr<v1::Plot> PlotOf(const std::vector<SimulatedCurve>& curves) {
  const bool one_setting = std::ranges::all_of(curves, [&](const SimulatedCurve& curve) {
    return curve.place.setting() == curves[0].place.setting();
  });
  v1::Plot plot;
  for (const SimulatedCurve& curve : curves) {
    if (curve.erasures != curves[0].erasures) {
      return BadInput("curves of the erasure channel cannot be drawn beside others");
    }
    plot.set_erasures(curve.erasures);
    if (one_setting) plot.set_setting(curve.place.setting());
    v1::Plot::Curve& drawn = *plot.add_curves();
    drawn.set_name(curve.place.name() + (one_setting ? "" : ": " + curve.place.setting()));
    drawn.set_counts_information(curve.information_bits > 0);
    for (const auto& [level, count] : curve.points) {
      *drawn.add_points() = CountedPoint(level, count, curve.counted_bits());
    }
  }
  return plot;
}

}  // namespace qclift
