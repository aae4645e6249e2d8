#include "server/display/improvement.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "common/code/column_list.h"
#include "common/support/text.h"
#include "proto/wire/simulation_work.h"
#include "server/display/curves.h"
#include "server/display/plot.h"

namespace qclift {
namespace {

constexpr const char* kChanges[] = {"better", "same", "worse", "unknown"};

std::string FixedColumns(const Improvement& improvement) {
  std::vector<bool> fixed = improvement.free;
  fixed.flip();
  return DescribeColumns(fixed);
}

std::string ShownRate(const Measurement& measured) {
  if (measured.floor) return DescribeFloor(*measured.floor);
  const ErrorCount& count = measured.count;
  if (count.frames == 0) return "no frames";
  const auto [low, high] = count.FerInterval();
  return count.frame_errors == 0 ? fmt::format("at most {:.1e}", high)
                                 : fmt::format("{:.2e} [{:.1e}, {:.1e}]", count.Fer(), low, high);
}

// The ratio of two small counts says little, so then it is that of the near ends of their
// intervals.
std::string ShownGain(const ErrorCount& before, const ErrorCount& after) {
  constexpr int64_t kFewestErrors = 30;
  if (std::min(before.frame_errors, after.frame_errors) >= kFewestErrors) {
    return fmt::format("{:.3g} times lower", before.Fer() / after.Fer());
  }
  const double least = before.FerInterval().low / after.FerInterval().high;
  return least < 1.1 ? "lower"
                     : fmt::format("at least {:g} times lower", std::floor(10 * least) / 10);
}

std::string ShownChange(const Measurement& before, const Measurement& after) {
  if (before.floor) return "not compared";
  switch (DifferenceFrom(before.count, after.count)) {
    case Difference::kBetter: return ShownGain(before.count, after.count);
    case Difference::kWorse: return "higher";
    case Difference::kSame: return "within the error";
    default: return "too few errors to tell";
  }
}

std::string ShownSets(const CodeFigures& figures) {
  constexpr size_t kMostShown = 3;
  std::vector<std::string> parts;
  for (const auto& [set_class, count] : figures.worst_sets) {
    if (set_class.b > 0) {
      parts.push_back(fmt::format("{} ({},{})", count, set_class.a, set_class.b));
    }
  }
  if (parts.size() > kMostShown) parts.erase(parts.begin(), parts.end() - kMostShown);
  return parts.empty() ? "-" : fmt::to_string(fmt::join(parts, ", "));
}

Json PointJson(const Measurement& at) {
  if (!at.floor) {
    return {{"ebn0", at.ebn0},
            {"method", "simulation"},
            {"kind", KindOf(at.count)},
            {"fer", at.count.frames > 0 ? Json(at.Fer()) : Json()},
            {"fer_low", at.count.FerInterval().low},
            {"fer_high", at.count.FerInterval().high},
            {"frames", at.count.frames},
            {"failures", at.count.frame_errors},
            {"trusted", true},
            {"fixed_fer", nullptr}};
  }
  return {{"ebn0", at.ebn0},
          {"method", "importance sampling"},
          {"kind", KindOf(*at.floor)},
          {"fer", at.Fer() > 0 ? Json(at.Fer()) : Json()},
          {"fer_low", at.floor->AtLeast().value_or(0)},
          {"fer_high", 1.0},
          {"frames", at.floor->frames},
          {"failures", at.floor->failures},
          {"trusted", false},
          {"fixed_fer", at.Fer() > 0 ? Json(at.floor->FixedFer()) : Json()}};
}

Json FiguresJson(const CodeFigures& figures) {
  const std::optional<ExponentMatrix> matrix = ExponentsOf(figures.code);
  Json json = {{"girth", OrNull(figures.girth)},
               {"distance_at_most", OrNull(figures.distance_at_most)},
               {"worst_sets", Json::array()},
               {"points", Json::array()},
               {"matrix", matrix ? JsonOf(*matrix) : Json()}};
  for (const auto& [set_class, count] : figures.worst_sets) {
    json["worst_sets"].push_back({{"a", set_class.a}, {"b", set_class.b}, {"count", count}});
  }
  for (const Measurement& at : figures.compared) json["points"].push_back(PointJson(at));
  // A girth of null says that there is no cycle.
  if (figures.compared.empty()) json.erase("girth");
  return json;
}

}  // namespace

absl::StatusOr<ImprovementReport> ReportOf(const v1::ImprovementAnswer& answer) {
  const v1::ImprovementJob& job = answer.job();
  ImprovementReport report{.file = job.file(),
                           .rate = job.rate(),
                           .counts_information = job.experiment().information_bits() > 0};
  QCLIFT_ASSIGN_OR_RETURN(report.experiment, FromWire(job.experiment()));
  QCLIFT_ASSIGN_OR_RETURN(report.improvement, FromWire(answer));
  report.improvement.original.code.name = job.code_name();
  if (report.improvement.best) report.improvement.best->code.name = job.code_name();
  return report;
}

std::string ShapeOf(const ImprovementReport& report) {
  const Code& code = report.improvement.original.code;
  return fmt::format("{}x{}, N = {}, length {}{}", code.block_rows, code.block_columns, code.lift,
                     code.length(),
                     report.rate > 0 ? fmt::format(", rate {:.4g}", report.rate) : "");
}

std::string ColumnsOf(const Improvement& improvement) {
  return improvement.free.empty()
             ? ""
             : fmt::format("Free block columns: {}. Fixed: {}.", DescribeColumns(improvement.free),
                           FixedColumns(improvement));
}

TableRows SideBySide(const Improvement& improvement) {
  const std::vector<Measurement>& before = improvement.original.compared;
  if (before.empty()) return {};
  TableRows rows = {{""}, {"girth"}, {"distance"}, {"worst LETSs found"}};
  for (const Measurement& at : before) {
    rows.push_back(
        {fmt::format("FER at {:.4g} dB, {}", at.ebn0, at.floor ? "sampled" : "counted")});
  }
  const auto add = [&](const CodeFigures& figures, const char* heading) {
    auto row = rows.begin();
    (row++)->emplace_back(heading);
    (row++)->push_back(figures.girth ? std::to_string(*figures.girth) : "no cycles");
    (row++)->push_back(
        figures.distance_at_most ? fmt::format("at most {}", *figures.distance_at_most) : "-");
    (row++)->push_back(ShownSets(figures));
    for (const Measurement& at : figures.compared) (row++)->push_back(ShownRate(at));
  };
  add(improvement.original, "before");
  if (improvement.best) add(*improvement.best, improvement.improved ? "after" : "best candidate");
  const size_t first = rows.size() - before.size();
  for (size_t i = 0; i < rows.size() && improvement.best; ++i) {
    rows[i].push_back(
        i < first ? "" : ShownChange(before[i - first], improvement.best->compared[i - first]));
  }
  return rows;
}

std::vector<std::string> NotesOn(const ImprovementReport& report) {
  const std::vector<Measurement>& compared = report.improvement.kept().compared;
  if (compared.empty()) return {};
  std::vector<std::string> notes = {fmt::format("Rates are over {} bits, and intervals are at 95%.",
                                                NameOfCount(report.counts_information))};
  const std::optional<FloorEstimate>& floor = compared.back().floor;
  if (!floor) return notes;
  notes.emplace_back(
      "Sampling misses the sets that it does not push on, so it gives only a lower bound.");
  if (floor->Doubt().empty() && floor->FixedFer() > floor->fer / 2) {
    const auto most = std::ranges::max_element(
        floor->classes, {}, [](const auto& one) { return one.second.fixed_fer; });
    notes.push_back(
        fmt::format("The worst sets that it met, such as ({},{}), lie in the fixed columns, which "
                    "keep their shifts.",
                    most->first.a, most->first.b));
  }
  return notes;
}

Json JsonOf(const ImprovementReport& report) {
  const Improvement& improvement = report.improvement;
  Json json = {
      {"file", report.file},
      {"improved", improvement.improved},
      {"verdict", VerdictOf(improvement)},
      {"lift", improvement.original.code.lift},
      {"length", improvement.original.code.length()},
      {"rate", report.rate > 0 ? Json(report.rate) : Json()},
      {"count", NameOfCount(report.counts_information)},
      {"free", improvement.free.empty() ? Json() : Json(DescribeColumns(improvement.free))},
      {"fixed", improvement.free.empty() ? Json() : Json(FixedColumns(improvement))},
      {"harm", {{"falloff", improvement.harm.falloff}, {"odd_check", improvement.harm.odd_check}}},
      {"candidates", improvement.candidates},
      {"before", FiguresJson(improvement.original)},
      {"after", FiguresJson(improvement.kept())},
      {"best_candidate", improvement.best ? FiguresJson(*improvement.best) : Json()}};
  for (size_t i = 0; improvement.best && i < improvement.best->compared.size(); ++i) {
    json["best_candidate"]["points"][i]["change"] = kChanges[static_cast<int>(DifferenceFrom(
        improvement.original.compared[i].count, improvement.best->compared[i].count))];
  }
  return json;
}

v1::Plot PlotOf(const ImprovementReport& report) {
  std::vector<Curve> curves;
  const auto add = [&](const CodeFigures& figures, const char* name) {
    Curve& curve = curves.emplace_back(Curve{name, figures.code.length(), report.rate});
    curve.setting = DescribeSetting(report.experiment);
    if (report.counts_information) curve.information_bits = report.experiment.CountedBits();
    for (const auto* points : {&figures.compared, &figures.more_points}) {
      for (const Measurement& at : *points) {
        // Two lower bounds, one above the other, would look like a gain.
        if (!at.floor) curve.points.push_back({.ebn0 = at.ebn0, .count = at.count});
      }
    }
  };
  const Improvement& improvement = report.improvement;
  add(improvement.original, "before");
  if (improvement.best) add(*improvement.best, improvement.improved ? "after" : "best candidate");
  return PlotOf(curves);
}

absl::StatusOr<v1::ImprovementRecord> RecordOf(const v1::ImprovementAnswer& answer) {
  QCLIFT_ASSIGN_OR_RETURN(const ImprovementReport report, ReportOf(answer));
  const Improvement& improvement = report.improvement;
  v1::ImprovementRecord record;
  record.set_name(answer.job().name());
  record.set_improved(improvement.improved);
  record.set_verdict(VerdictOf(improvement));
  record.set_is_counted(true);
  for (const std::vector<std::string>& row : SideBySide(improvement)) {
    record.add_table()->mutable_cells()->Add(row.begin(), row.end());
  }
  for (const std::string& note : NotesOn(report)) record.add_notes(note);
  record.add_notes(ShapeOf(report) + ". " + ColumnsOf(improvement));
  *record.mutable_plot() = PlotOf(report);
  *record.mutable_code() = ToWire(improvement.kept().code);
  return record;
}

}  // namespace qclift
