#include "client/output/curves.h"

#include <fmt/core.h>
#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <utility>

#include "client/output/json.h"
#include "client/output/terminal.h"
#include "common/support/escape.h"
#include "common/support/text.h"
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

// The three largest, as percentages.
std::string Largest(std::vector<std::pair<double, std::string>> shares) {
  std::ranges::stable_sort(shares, std::ranges::greater(),
                           [](const auto& share) { return share.first; });
  std::string text;
  for (const auto& [share, name] : std::span(shares).first(std::min<size_t>(3, shares.size()))) {
    text += fmt::format("{}{} {:.0f}%", text.empty() ? "" : ", ", name, 100 * share);
  }
  return text;
}

void PrintSimulated(const Curve& curve) {
  TableRows rows = {{curve.has_erasures() ? "erasure" : "Eb/N0", "frames", "errors",
                     "counted FER [95%]", "counted BER [95%]", "failures ended in"}};
  for (const auto& [ebn0, crossover, count, floor, erasure] : curve.points) {
    if (count.frames == 0) continue;
    std::vector<std::pair<double, std::string>> shares;
    shares.reserve(count.endings.size());
    for (const auto& [ending, times] : count.endings) {
      shares.emplace_back(
          static_cast<double>(times) / static_cast<double>(count.frame_errors),
          ending.a == 0 ? "large sets"
                        : fmt::format("({},{}){}", ending.a, ending.b, ending.is_lets ? "" : "*"));
    }
    rows.push_back(
        {(erasure ? fmt::format("{}", *erasure) : fmt::format("{:.2f}", ebn0)) +
             (crossover ? fmt::format(" (p = {:.4g})", *crossover) : ""),
         std::to_string(count.frames), std::to_string(count.frame_errors),
         DescribeRate(count.Fer(), count.FerInterval()),
         DescribeRate(count.Ber(curve.counted_bits()), count.BerInterval(curve.counted_bits())),
         Largest(shares)});
  }
  if (rows.size() == 1) return;
  Print("\n");
  PrintTable(rows);
  if (std::ranges::any_of(
          rows, [](const auto& row) { return row.back().find('*') != std::string::npos; })) {
    Print("* not a LETS\n");
  }
}

// No decoder has a lower rate than that of the errors which maximum likelihood makes too.
double LeastFer(const ErrorCount& count) {
  return ErrorCount{count.frames, count.ml_errors}.FerInterval().low;
}

double MlShare(const ErrorCount& count) {
  return static_cast<double>(count.ml_errors) / static_cast<double>(count.frame_errors);
}

void PrintMlErrors(const Curve& curve) {
  TableRows rows = {{"Eb/N0", "certain ML errors", "share of failures", "any decoder's FER [95%]"}};
  for (const CurvePoint& point : curve.points) {
    const ErrorCount& count = point.count;
    if (count.frame_errors == 0) continue;
    rows.push_back({fmt::format("{:.2f}", point.ebn0), std::to_string(count.ml_errors),
                    fmt::format("{:.1f}%", 100 * MlShare(count)),
                    count.ml_errors == 0 ? "no bound" : fmt::format("> {:.2e}", LeastFer(count))});
  }
  if (rows.size() == 1) return;
  Print("\n");
  PrintTable(rows);
}

void PrintEstimated(const Curve& curve) {
  TableRows rows = {{"Eb/N0", "sampled FER [95%]", "shares of the pushes"}};
  for (const auto& [ebn0, crossover, count, floor, erasure] : curve.points) {
    if (!floor) continue;
    std::vector<std::pair<double, std::string>> shares;
    for (const auto& [set_class, share] : floor->classes) {
      if (share.fer > 0) {
        shares.emplace_back(share.fer / floor->fer,
                            fmt::format("({},{})", set_class.a, set_class.b));
      }
    }
    if (floor->elsewhere > 0) shares.emplace_back(floor->elsewhere / floor->fer, "no small set");
    rows.push_back({fmt::format("{:.2f}", ebn0), DescribeFloor(*floor),
                    floor->Doubt().empty() ? Largest(shares) : "not to be trusted"});
  }
  if (rows.size() == 1) return;
  Print("\n");
  PrintTable(rows);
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

}  // namespace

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
  return floor.fer > 0 ? "too few failures" : "no failure seen";
}

void PrintCurves(const std::vector<Curve>& curves) {
  for (const Curve& curve : curves) {
    Print("{}{}: length {}, rate {:.4g}; errors over {} bits\n",
          &curve == curves.data() ? "" : "\n", Printable(curve.file), curve.length, curve.rate,
          NameOfCount(curve.information_bits > 0));
    PrintSimulated(curve);
    if (curve.knows_ml_errors) PrintMlErrors(curve);
    PrintEstimated(curve);
    if (!curve.advice.empty()) Print("\nTo look for better shifts: {}\n", curve.advice);
  }
}

void PrintCurvesCsv(const std::vector<Curve>& curves) {
  const std::vector<std::string> keys = {"ebn0",
                                         "crossover",
                                         "frames",
                                         "frame_errors",
                                         "fer",
                                         "fer_low",
                                         "fer_high",
                                         "bit_errors",
                                         "ber",
                                         "ber_low",
                                         "ber_high",
                                         "floor_fer",
                                         "floor_standard_error",
                                         "erasure",
                                         "ml_errors",
                                         "count",
                                         "kind",
                                         "floor_kind",
                                         "floor_fer_low",
                                         "floor_trusted"};
  Print("file,{}\n", fmt::join(keys, ","));
  for (const Curve& curve : curves) {
    for (const CurvePoint& point : curve.points) {
      Json json = PointJson(curve, point);
      json["count"] = NameOfCount(curve.information_bits > 0);
      const Json floor = json.value("floor", Json::object());
      for (const auto& [key, value] : floor.items()) json["floor_" + key] = value;
      std::string line = CsvCell(curve.file);
      for (const std::string& key : keys) {
        const Json& cell = json[key];
        line += ",";
        if (!cell.is_null()) line += cell.is_string() ? cell.get<std::string>() : cell.dump();
      }
      Print("{}\n", line);
    }
  }
}

void PrintCurvesJson(const std::vector<Curve>& curves) {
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
  PrintJson(list.size() == 1 ? list[0] : Json{{"codes", list}});
}

}  // namespace qclift
