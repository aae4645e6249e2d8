#include "server/display/plot.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <string>
#include <utility>
#include <vector>

#include "common/support/escape.h"

namespace qclift {
namespace {

// Okabe and Ito's colours, which the colour-blind can tell apart. The markers do that in print.
constexpr std::array kColours = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                 "#e69f00", "#56b4e9", "#000000"};
constexpr std::array kMarkers = {"m-4 0a4 4 0 1 0 8 0a4 4 0 1 0 -8 0z", "m-3.5 -3.5h7v7h-7z",
                                 "m0 -5l4.5 8h-9z", "m0 -5l5 5l-5 5l-5 -5z"};

constexpr const char* kDashed = "stroke-dasharray='5 4'";
constexpr const char* kDotted = "stroke-dasharray='1 4' stroke-linecap='round'";

void SetRate(double value, Interval interval, v1::Plot::Rate& rate) {
  rate.set_value(value);
  rate.set_low(interval.low);
  rate.set_high(interval.high);
}

bool CanBeDrawn(const v1::Plot::Point& point) {
  constexpr double kFarthestLevel = 1000;
  const auto is_rate = [](double rate) { return rate == 0 || (rate > 1e-300 && rate < 100); };
  for (const v1::Plot::Rate* rate : {&point.frames(), &point.bits(), &point.sampled()}) {
    if (!is_rate(rate->value()) || !is_rate(rate->low()) || !is_rate(rate->high())) return false;
  }
  return std::abs(point.level()) < kFarthestLevel;
}

std::string ErrorBar(double x, double low, double high) {
  return fmt::format("<path d='M{:.1f} {:.1f}h-3h6h-3V{:.1f}h-3h6' stroke-width='1'/>", x, low,
                     high);
}

class Axes {
 public:
  static constexpr double kLeft = 72;
  static constexpr double kRight = 580;
  static constexpr double kTop = 16;
  static constexpr double kBottom = 396;

  explicit Axes(const v1::Plot& plot) : erasures_(plot.erasures()), step_(erasures_ ? 0.005 : 0.5) {
    double least = 1;
    double most = 0;
    for (const v1::Plot::Curve& curve : plot.curves()) {
      for (const v1::Plot::Point& point : curve.points()) {
        first_ = std::min(first_, PlaceOf(point));
        last_ = std::max(last_, PlaceOf(point));
        for (const double rate : {point.frames().low(), point.frames().high(), point.bits().value(),
                                  point.sampled().low()}) {
          if (rate > 0) least = std::min(least, rate);
          most = std::max(most, rate);
        }
      }
    }
    top_ = most > 0 ? static_cast<int>(std::ceil(std::log10(most))) : 0;
    bottom_ = std::min(top_ - 1, static_cast<int>(std::floor(std::log10(least / 1.5))));
    if (first_ > last_) first_ = last_ = 0;
    while ((last_ - first_) / step_ > 10) step_ *= 2;
    first_ = step_ * std::floor(first_ / step_);
    last_ = std::max(first_ + step_, step_ * std::ceil(last_ / step_));
  }

  // The channel gets better to the right, so erasure probabilities run backwards.
  double PlaceOf(const v1::Plot::Point& point) const {
    return erasures_ ? -point.level() : point.level();
  }
  double X(double place) const {
    return kLeft + ((kRight - kLeft) * (place - first_) / (last_ - first_));
  }
  double Y(double rate) const {
    return std::min(kBottom,
                    kTop + ((kBottom - kTop) * (top_ - std::log10(rate)) / (top_ - bottom_)));
  }

  std::string Draw(const std::string& quantity) const {
    constexpr int kMostDecadesInFull = 12;
    const int stride = 1 + ((top_ - bottom_ - 1) / kMostDecadesInFull);
    std::string svg;
    for (int power = top_; power >= bottom_; power -= stride) {
      for (int times = 1; times <= (stride > 1 || power == top_ ? 1 : 9); ++times) {
        svg += fmt::format("<path d='M{} {:.1f}H{}' stroke='{}'/>\n", kLeft,
                           Y(times * std::pow(10, power)), kRight, times == 1 ? "#ccc" : "#f0f0f0");
      }
      svg += fmt::format(
          "<text x='{}' y='{:.1f}' text-anchor='end'>10<tspan dy='-6' "
          "font-size='10'>{}{}</tspan></text>\n",
          kLeft - 8, Y(std::pow(10, power)) + 5, power < 0 ? "\u2212" : "", std::abs(power));
    }
    for (int tick = 0; first_ + (tick * step_) < last_ + (step_ / 2); ++tick) {
      const double place = first_ + (tick * step_);
      svg += fmt::format(
          "<path d='M{0:.1f} {1}V{2}' stroke='#ccc'/><text x='{0:.1f}' y='{3}' "
          "text-anchor='middle'>{4:g}</text>\n",
          X(place), kTop, kBottom, kBottom + 20,
          erasures_ ? std::round(std::abs(place) * 1e6) / 1e6 : place);
    }
    return svg + fmt::format(
                     "<path d='M{0} {1}H{2}V{3}H{0}z' fill='none' stroke='black'/>\n"
                     "<text x='{4}' y='{5}' text-anchor='middle'>{7}</text>\n"
                     "<text transform='translate(20 {6}) rotate(-90)' text-anchor='middle'>"
                     "{8}</text>\n",
                     kLeft, kTop, kRight, kBottom, (kLeft + kRight) / 2, kBottom + 42,
                     (kTop + kBottom) / 2,
                     erasures_
                         ? "Erasure probability"
                         : "E<tspan dy='4' font-size='10'>b</tspan><tspan dy='-4'>/N</tspan><tspan "
                           "dy='4' font-size='10'>0</tspan><tspan dy='-4'> (dB)</tspan>",
                     quantity);
  }

 private:
  double first_ = INFINITY;
  double last_ = -INFINITY;
  bool erasures_;
  double step_;
  int top_ = 0;
  int bottom_ = 0;
};

std::string DrawCurve(v1::Plot::Curve curve, const char* marker, const Axes& axes) {
  std::sort(curve.mutable_points()->begin(), curve.mutable_points()->end(),
            [](const auto& a, const auto& b) { return a.level() < b.level(); });
  std::string frames;
  std::string bits;
  std::string sampled;
  std::string marks;
  for (const v1::Plot::Point& point : curve.points()) {
    const double x = axes.X(axes.PlaceOf(point));
    // Extends the line, and returns the mark's place.
    const auto place = [&](double rate, std::string& line) {
      std::string at = fmt::format("{:.1f},{:.1f}", x, axes.Y(rate));
      line += at + " ";
      return at;
    };
    if (point.sampled().low() > 0) {
      marks += fmt::format("<path d='M{0}v-16l-4 5m4 -5l4 5'/><path d='M{0}{1}' fill='white'/>\n",
                           place(point.sampled().low(), sampled), marker);
    }
    if (point.frames().value() > 0) {
      marks += ErrorBar(x, axes.Y(point.frames().low()), axes.Y(point.frames().high())) +
               fmt::format("<path d='M{}{}' fill='currentColor'/>\n",
                           place(point.frames().value(), frames), marker);
    }
    if (point.bits().value() > 0) {
      marks += fmt::format("<circle transform='translate({})' r='1.5' fill='currentColor'/>\n",
                           place(point.bits().value(), bits));
    }
    if (point.frames().value() == 0 && point.frames().high() > 0) {
      marks += fmt::format("<path d='M{:.1f} {:.1f}h-5h10h-5v14l-4 -5m4 5l4 -5'/>\n", x,
                           axes.Y(point.frames().high()));
    }
  }
  return fmt::format(
      "<polyline points='{}'/>\n<polyline points='{}' {}/>\n<polyline points='{}' {}/>\n{}", frames,
      sampled, kDashed, bits, kDotted, marks);
}

// A sample of each kind of line that the plot has, and what it means.
std::vector<std::pair<std::string, std::string>> KindsOfLine(const v1::Plot& plot) {
  std::vector<std::pair<std::string, std::string>> kinds;
  const auto add = [&](auto rate, const char* style, const char* name) {
    for (const v1::Plot::Curve& curve : plot.curves()) {
      for (const v1::Plot::Point& point : curve.points()) {
        if ((point.*rate)().high() == 0 && (point.*rate)().low() == 0) continue;
        kinds.emplace_back(
            fmt::format("<path d='M0 0h28' stroke='black' stroke-width='1.5' {}/>", style), name);
        return;
      }
    }
  };
  add(&v1::Plot::Point::frames, "", "frame errors, counted");
  add(&v1::Plot::Point::bits, kDotted, "bit errors, counted");
  add(&v1::Plot::Point::sampled, kDashed, "frame errors, sampled: at least");
  return kinds;
}

}  // namespace

v1::Plot::Point CountedPoint(double level, const ErrorCount& count, int counted_bits) {
  v1::Plot::Point point;
  point.set_level(level);
  if (count.frames > 0) SetRate(count.Fer(), count.FerInterval(), *point.mutable_frames());
  if (count.bit_errors > 0) {
    SetRate(count.Ber(counted_bits), count.BerInterval(counted_bits), *point.mutable_bits());
  }
  return point;
}

const char* NameOfCount(bool counts_information) {
  return counts_information ? "information" : "all";
}

std::string VerdictOf(const v1::ImprovementRecord& record) {
  return record.is_counted() || !record.improved() ? record.verdict()
                                                   : "Not confirmed: an earlier release reported a "
                                                     "gain, perhaps from sampled rates alone.";
}

std::string DescribeRate(double rate, Interval interval) {
  return rate == 0 ? fmt::format("< {:.2e}", interval.high)
                   : fmt::format("{:.2e} [{:.2e}, {:.2e}]", rate, interval.low, interval.high);
}

std::string DrawPlot(v1::Plot plot) {
  for (v1::Plot::Curve& curve : *plot.mutable_curves()) {
    auto& points = *curve.mutable_points();
    points.erase(std::partition(points.begin(), points.end(), CanBeDrawn), points.end());
  }
  constexpr double kLine = 19;
  const Axes axes(plot);
  const auto bits_of = [](const v1::Plot::Curve& curve) {
    return fmt::format("over {} bits", NameOfCount(curve.counts_information()));
  };
  const bool one_count = std::ranges::all_of(plot.curves(), [&](const v1::Plot::Curve& curve) {
    return curve.counts_information() == plot.curves(0).counts_information();
  });
  std::string svg =
      "<svg xmlns='http://www.w3.org/2000/svg' width='600' height='450' viewBox='0 0 600 450' "
      "font-family='Helvetica, Arial, sans-serif' font-size='14'>\n"
      "<rect width='600' height='450' fill='white'/>\n" +
      axes.Draw(one_count && !plot.curves().empty() ? "Error rate " + bits_of(plot.curves(0))
                                                    : "Error rate");
  // The lower left corner is the one that falling curves leave empty.
  std::vector<std::pair<std::string, std::string>> legend;
  for (int i = 0; i < plot.curves_size(); ++i) {
    const std::string style =
        fmt::format("<g color='{0}' stroke='{0}' stroke-width='1.5' fill='none'>",
                    kColours[i % kColours.size()]);
    const char* marker = kMarkers[i % kMarkers.size()];
    svg += style + "\n" + DrawCurve(plot.curves(i), marker, axes) + "</g>\n";
    legend.emplace_back(
        fmt::format("{}<path d='M0 0h28'/><path d='M14 0{}' fill='currentColor'/></g>", style,
                    marker),
        plot.curves(i).name() + (one_count ? "" : ", " + bits_of(plot.curves(i))));
  }
  for (auto& kind : KindsOfLine(plot)) legend.push_back(std::move(kind));
  size_t widest = 0;
  for (const auto& [sample, name] : legend) widest = std::max(widest, name.size());
  double y = Axes::kBottom - 16 - (kLine * static_cast<double>(legend.size()));
  svg += fmt::format("<rect x='{}' y='{}' width='{}' height='{}' fill='white' stroke='#999'/>\n",
                     Axes::kLeft + 8, y, 52 + (7 * widest), Axes::kBottom - 8 - y);
  for (const auto& [sample, name] : legend) {
    svg += fmt::format(
        "<g transform='translate({} {})'>{}<text x='36' y='4' font-size='13'>{}</text></g>\n",
        Axes::kLeft + 16, (y += kLine) - 5, sample, XmlText(name));
  }
  return svg +
         fmt::format("<text x='{}' y='12' font-size='11' text-anchor='end'>{}</text>\n</svg>\n",
                     Axes::kRight, XmlText(plot.setting()));
}

}  // namespace qclift
