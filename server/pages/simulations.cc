#include "server/pages/simulations.h"

#include <algorithm>
#include <cmath>
#include <ranges>
#include <utility>

#include "proto/wire/convert_simulation.h"
#include "server/display/plot.h"

namespace qclift {

const v1::CurvePlace* PlaceOf(const v1::Job& job) {
  if (job.progress().has_sampled()) return &job.progress().sampled().place();
  return job.spec().simulation().has_place() ? &job.spec().simulation().place() : nullptr;
}

namespace {

SimulatedCurve CurveAt(const v1::CurvePlace& place, const v1::Job& job) {
  const v1::SampledCurve& sampled = job.progress().sampled();
  if (job.progress().has_sampled()) {
    return {.job = job.id(),
            .place = place,
            .length = sampled.length(),
            .information_bits = sampled.information_bits()};
  }
  const v1::Experiment& experiment = job.spec().simulation().experiment();
  return {.job = job.id(),
          .place = place,
          .length = experiment.code().lift() * experiment.code().block_columns(),
          .erasures = experiment.channel() == v1::Experiment::CHANNEL_BEC,
          .information_bits = experiment.information_bits()};
}

}  // namespace

std::vector<SimulatedCurve> CurvesAmong(const v1::JobList& list) {
  std::vector<SimulatedCurve> curves;
  for (const v1::Job& job : std::views::reverse(list.jobs())) {
    const v1::CurvePlace* place = PlaceOf(job);
    if (place == nullptr || !std::isfinite(place->level())) continue;
    auto curve = std::ranges::find(curves, place->curve(),
                                   [](const SimulatedCurve& one) { return one.place.curve(); });
    if (curve == curves.end()) curve = curves.insert(curve, CurveAt(*place, job));
    curve->running = curve->running || job.state() == v1::JOB_STATE_RUNNING;
    for (const v1::Plot::Point& point : job.progress().sampled().points()) {
      curve->points[point.level()];
      curve->floors.try_emplace(point.level(), point.sampled().low());
    }
    if (!job.spec().has_simulation()) continue;
    ErrorCount& count = curve->points[place->level()];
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
      v1::Plot::Point& point = *drawn.add_points();
      point = CountedPoint(level, count, curve.counted_bits());
      if (curve.floors.contains(level)) point.mutable_sampled()->set_low(curve.floors.at(level));
    }
  }
  return plot;
}

}  // namespace qclift
