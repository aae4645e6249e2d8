#include "server/display/plot.h"

#include <filesystem>
#include <string>
#include <vector>

#include "client/output/curves.h"
#include "common/support/text.h"

namespace qclift {

v1::Plot PlotOf(const std::vector<Curve>& curves) {
  v1::Plot plot;
  for (const Curve& curve : curves) {
    plot.set_setting(curve.setting);
    plot.set_erasures(curve.has_erasures());
    v1::Plot::Curve& drawn = *plot.add_curves();
    drawn.set_name(Printable(std::filesystem::path(curve.file).stem().string()));
    drawn.set_counts_information(curve.information_bits > 0);
    for (const CurvePoint& point : curve.points) {
      v1::Plot::Point& added = *drawn.add_points();
      added = CountedPoint(point.level(), point.count, curve.counted_bits());
      if (point.floor) added.mutable_sampled()->set_low(point.floor->AtLeast().value_or(0));
    }
  }
  return plot;
}

std::string PlotCurves(const std::vector<Curve>& curves) { return DrawPlot(PlotOf(curves)); }

}  // namespace qclift
