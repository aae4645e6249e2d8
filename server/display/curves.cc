#include "server/display/curves.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "common/support/limits.h"
#include "common/support/text.h"
#include "proto/wire/simulation_work.h"
#include "server/display/plot.h"

namespace qclift {
namespace {

const CurvePoint* HighestWith(const Curve& curve, bool (*has)(const CurvePoint&)) {
  const CurvePoint* highest = nullptr;
  for (const CurvePoint& point : curve.points) {
    if (has(point) && (highest == nullptr || point.ebn0 > highest->ebn0)) highest = &point;
  }
  return highest;
}

// Whether each block holds one circulant, and no column is punctured.
bool IsFullyConnected(const Code& code) {
  return code.lift > 1 && code.punctured.empty() && code.block_rows <= kMaxRows &&
         std::ssize(code.circulants) == int64_t{code.block_rows} * code.block_columns &&
         ExponentsOf(code);
}

}  // namespace

double LeastFer(const ErrorCount& count) {
  return ErrorCount{count.frames, count.ml_errors}.FerInterval().low;
}

double MlShare(const ErrorCount& count) {
  return static_cast<double>(count.ml_errors) / static_cast<double>(count.frame_errors);
}

std::string Curve::AvoidOptions() const {
  const CurvePoint* point =
      HighestWith(*this, [](const CurvePoint& one) { return one.count.frame_errors > 0; });
  std::string options;
  if (point == nullptr || !is_fully_connected || has_erasures() || knows_ml_errors) return options;
  for (const auto& [a, b] : RangesToAvoid(point->count.endings)) {
    options += fmt::format("{}--avoid {},{}", options.empty() ? "" : " ", a, b);
  }
  return options;
}

std::string Curve::MinimizeOptions() const {
  constexpr double kLeastShare = 0.02;
  const CurvePoint* point = HighestWith(
      *this, [](const CurvePoint& one) { return one.floor && one.floor->Doubt().empty(); });
  if (point == nullptr || !is_fully_connected || leafless.empty()) return "";
  std::vector<std::string> options;
  options.reserve(lacked.size() + leafless.size());
  for (const auto& [a, b] : lacked) options.push_back(fmt::format("--avoid {},{}", a, b));
  // Failures are shared among the sets around them, so a set weighs at least what a larger one
  // does.
  for (const SetClass& set_class : leafless) {
    double weight = 0;
    for (const auto& [other, share] : point->floor->classes) {
      if (other.a < set_class.a || other.b < set_class.b ||
          share.fer < kLeastShare * point->floor->fer) {
        continue;
      }
      weight =
          std::max(weight, 100 * share.fer / point->floor->fer / static_cast<double>(share.sets));
    }
    if (weight > 0) {
      options.push_back(fmt::format("--minimize {},{}={:.2g}", set_class.a, set_class.b, weight));
    }
  }
  return fmt::to_string(fmt::join(options, " "));
}

std::string DescribeSetting(const Experiment& experiment) {
  const DecoderSettings& decoder = experiment.decoder;
  std::string channel = experiment.channel == Channel::kBsc ? "BSC" : "AWGN";
  if (experiment.channel == Channel::kRician) {
    channel = fmt::format("Rician K = {}", experiment.rician_k);
  }
  if (experiment.channel == Channel::kBec) {
    return fmt::format("BEC, peeling, {}, {} iterations", decoder.layered ? "layered" : "flooding",
                       decoder.iterations);
  }
  if (decoder.lp == LpMethod::kPlain) return channel + ", LP";
  if (decoder.lp != LpMethod::kNone) {
    const char* name = decoder.lp == LpMethod::kAcgAlp
                           ? "ACG-ALP"
                           : (decoder.lp == LpMethod::kIalp ? "IALP" : "HALP");
    return fmt::format("{}, {}, {} rounds", channel, name, decoder.rounds);
  }
  std::string rule = decoder.sum_product ? "sum-product" : "min-sum";
  if (decoder.scale != 1) rule = fmt::format("normalised min-sum ({})", decoder.scale);
  if (decoder.offset != 0) rule = fmt::format("offset min-sum ({})", decoder.offset);
  if (decoder.bits != 0) rule = fmt::format("{}-bit min-sum", decoder.bits);
  return fmt::format("{}, {}, {}, {} iterations", channel, rule,
                     decoder.layered ? "layered" : "flooding", decoder.iterations);
}

const char* KindOf(const ErrorCount& count) {
  if (count.frames == 0) return "none";
  return count.frame_errors > 0 ? "counted" : "at_most";
}

const char* KindOf(const FloorEstimate& floor) { return floor.AtLeast() ? "at_least" : "none"; }

std::string DescribeFloor(const FloorEstimate& floor) {
  if (floor.AtLeast()) return fmt::format("at least {:.1e}", *floor.AtLeast());
  if (floor.frames == 0) return "not sampled in the time";
  return floor.fer > 0 ? "too few failures" : "no failure seen";
}

Curve CurveOf(const std::string& file, const Experiment& experiment, double rate,
              const std::vector<double>& levels) {
  Curve curve{file, experiment.code.length(), rate};
  curve.setting = DescribeSetting(experiment);
  curve.is_fully_connected = IsFullyConnected(experiment.code);
  curve.knows_ml_errors = experiment.decoder.lp != LpMethod::kNone;
  if (!experiment.information.empty()) curve.information_bits = experiment.CountedBits();
  for (const double level : levels) {
    CurvePoint& point = curve.points.emplace_back();
    if (experiment.channel == Channel::kBec) {
      point.erasure = level;
    } else {
      point.ebn0 = level;
    }
    if (experiment.channel == Channel::kBsc) point.crossover = CrossoverOf(SigmaAt(level, rate));
  }
  return curve;
}

void AddFloors(const v1::FloorAnswer& answer, Curve& curve) {
  for (const v1::SetClass& set_class : answer.leafless()) {
    curve.leafless.push_back(FromWire(set_class));
  }
  for (const v1::SetClass& set_class : answer.lacked()) curve.lacked.push_back(FromWire(set_class));
  for (int i = 0; i < answer.floors_size() && i < std::ssize(curve.points); ++i) {
    curve.points[i].floor = FromWire(answer.floors(i));
  }
}

Json PointJson(const Curve& curve, const CurvePoint& point) {
  const ErrorCount& count = point.count;
  const auto rate = [&](double value) { return count.frames > 0 ? Json(value) : Json(); };
  Json json = {{"ebn0", point.erasure ? Json() : Json(point.ebn0)},
               {"kind", KindOf(count)},
               {"frames", count.frames},
               {"frame_errors", count.frame_errors},
               {"fer", rate(count.Fer())},
               {"fer_low", count.FerInterval().low},
               {"fer_high", count.FerInterval().high},
               {"bit_errors", count.bit_errors},
               {"ber", rate(count.Ber(curve.counted_bits()))},
               {"ber_low", count.BerInterval(curve.counted_bits()).low},
               {"ber_high", count.BerInterval(curve.counted_bits()).high},
               {"crossover", OrNull(point.crossover)},
               {"erasure", OrNull(point.erasure)},
               {"ml_errors", curve.knows_ml_errors ? Json(count.ml_errors) : Json()},
               {"failures", Json::array()}};
  if (curve.knows_ml_errors) {
    json["ml_share"] = count.frame_errors > 0 ? Json(MlShare(count)) : Json();
    json["ml_fer_low"] = LeastFer(count);
  }
  for (const auto& [ending, times] : count.endings) {
    json["failures"].push_back({{"a", ending.a > 0 ? Json(ending.a) : Json()},
                                {"b", ending.a > 0 ? Json(ending.b) : Json()},
                                {"lets", ending.is_lets},
                                {"count", times}});
  }
  if (!point.floor) return json;
  const auto if_seen = [&](double value) { return point.floor->fer > 0 ? Json(value) : Json(); };
  json["floor"] = {
      {"kind", KindOf(*point.floor)},
      {"fer", if_seen(point.floor->fer)},
      {"fer_low", OrNull(point.floor->AtLeast())},
      {"standard_error", if_seen(point.floor->standard_error)},
      {"frames", point.floor->frames},
      {"failures", point.floor->failures},
      {"trusted", point.floor->Doubt().empty()},
      {"doubt", point.floor->Doubt()},
      {"share_elsewhere", point.floor->fer > 0 ? point.floor->elsewhere / point.floor->fer : 0}};
  for (const auto& [set_class, share] : point.floor->classes) {
    json["floor"]["classes"].push_back(
        {{"a", set_class.a},
         {"b", set_class.b},
         {"sets", share.sets},
         {"fer", if_seen(share.fer)},
         {"standard_error", if_seen(share.standard_error)},
         {"share", share.fer > 0 ? share.fer / point.floor->fer : 0}});
  }
  return json;
}

Json CurvesJson(const std::vector<Curve>& curves) {
  Json list = Json::array();
  for (const Curve& curve : curves) {
    Json& json = list.emplace_back(Json{{"file", curve.file},
                                        {"length", curve.length},
                                        {"rate", curve.rate},
                                        {"count", NameOfCount(curve.information_bits > 0)},
                                        {"counted_bits", curve.counted_bits()},
                                        {"points", Json::array()},
                                        {"avoid_options", curve.AvoidOptions()},
                                        {"minimize_options", curve.MinimizeOptions()},
                                        {"advice", curve.advice}});
    for (const CurvePoint& point : curve.points) json["points"].push_back(PointJson(curve, point));
  }
  return list.size() == 1 ? list[0] : Json{{"codes", list}};
}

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

}  // namespace qclift
