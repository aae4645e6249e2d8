#include "client/output/curves.h"

#include <fmt/core.h>
#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <utility>

#include "client/output/terminal.h"
#include "common/support/escape.h"
#include "common/support/text.h"
#include "server/display/plot.h"

namespace qclift {
namespace {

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

}  // namespace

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

}  // namespace qclift
