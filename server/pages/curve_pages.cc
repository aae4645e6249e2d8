// The pages of simulations and improvements, and their list.

#include <fmt/core.h>

#include <ranges>
#include <string>
#include <vector>

#include "server/display/plot.h"
#include "server/display/results.h"
#include "server/pages/pages.h"

namespace qclift {
namespace {

Html PlotSection(const v1::Plot& plot, const std::string& url) {
  return Html::Of(
      "<p>{}</p><p class='links'><a href='{}' download='curves.svg'>This plot as SVG</a></p>",
      Html::FromMarkup(DrawPlot(plot)), url);
}

std::string CountedBitsOf(const SimulatedCurve& curve) {
  return fmt::format("{} bits", NameOfCount(curve.information_bits > 0));
}

// An earlier release drew ratios from sampled rates too, in the last column.
HtmlRows RowsOf(const v1::ImprovementRecord& record) {
  constexpr int kCellsWithRatio = 4;
  HtmlRows rows;
  for (const v1::ImprovementRecord::Row& row : record.table()) {
    auto& cells = rows.emplace_back(row.cells().begin(), row.cells().end());
    if (!record.is_counted() && row.cells_size() == kCellsWithRatio &&
        row.cells(0).ends_with("sampled")) {
      cells.back() = "not compared";
    }
  }
  return rows;
}

Html PointsTable(const SimulatedCurve& curve) {
  HtmlRows rows = {{curve.erasures ? "erasure" : "Eb/N0", "frames", "errors", "counted FER [95%]",
                    "counted BER [95%]"}};
  for (const auto& [level, count] : curve.points) {
    const bool any = count.frames > 0;
    rows.push_back({fmt::format("{:.4g}", level), std::to_string(count.frames),
                    std::to_string(count.frame_errors),
                    any ? DescribeRate(count.Fer(), count.FerInterval()) : "",
                    any ? DescribeRate(count.Ber(curve.counted_bits()),
                                       count.BerInterval(curve.counted_bits()))
                        : ""});
    if (const auto floor = curve.floors.find(level); floor != curve.floors.end()) {
      rows.back().emplace_back(floor->second > 0 ? fmt::format("at least {:.1e}", floor->second)
                                                 : "too few failures");
    }
  }
  if (!curve.floors.empty()) rows[0].emplace_back("sampled FER [95%]");
  return HtmlTable(rows);
}

}  // namespace

std::string CurvesPage(const v1::JobList& list) {
  HtmlRows simulations = {
      {"code", "length", "rate", "channel and decoder", "errors over", "points"}};
  for (const SimulatedCurve& curve : CurvesAmong(list)) {
    simulations.push_back(
        {Html::Of("<input type='checkbox' name='job' value='{0}' aria-label='Compare'> <a "
                  "href='simulation?job={0}'>{1}</a>",
                  std::to_string(curve.job), curve.place.name()),
         std::to_string(curve.length), fmt::format("{:.4g}", curve.place.rate()),
         curve.place.setting(), CountedBitsOf(curve),
         std::to_string(curve.points.size()) + (curve.running ? ", running" : "")});
  }
  HtmlRows improvements = {{"code", "job", "outcome"}};
  for (const v1::Job& job : std::views::reverse(list.jobs())) {
    const v1::ImprovementRecord* record = ImprovementIn(job);
    if (record == nullptr) continue;
    const std::string id = std::to_string(job.id());
    improvements.push_back({Html::Of("<a href='improvement?job={}'>{}</a>", id, record->name()), id,
                            VerdictOf(*record)});
  }
  const auto none = [](const char* command) {
    return Html::Of("<p>None. To add one:</p><pre>qclift {} --server HOST:PORT</pre>", command);
  };
  Html body = Html::Of(
      "<h2>Simulations</h2>{}<h2>Improvements</h2>{}",
      simulations.size() == 1
          ? none("simulate code.qc --ebn0 2:0.5:4")
          : Html::Of(
                "<form action='simulation' class='list'>{}<p><button>Compare</button></p></form>",
                HtmlTable(simulations)),
      improvements.size() == 1 ? none("improve code.qc") : HtmlTable(improvements));
  if (list.next_before() > 0) {
    body += Html::Of("<p><a href='curves?before={}'>Those of earlier jobs</a></p>",
                     std::to_string(list.next_before()));
  }
  return Document("Simulations and improvements", body);
}

std::string SimulationPage(const std::vector<SimulatedCurve>& curves, const v1::Plot& plot) {
  Parameters jobs;
  Html tables;
  std::string title;
  bool running = false;
  for (const SimulatedCurve& curve : curves) {
    jobs.emplace("job", std::to_string(curve.job));
    title += (title.empty() ? "Error rates of " : ", ") + curve.place.name();
    running = running || curve.running;
    tables += Html::Of("<h2>{}</h2><p>Length {}, rate {}. {}. Errors are counted over {}.</p>{}",
                       curve.place.name(), std::to_string(curve.length),
                       fmt::format("{:.4g}", curve.place.rate()), curve.place.setting(),
                       CountedBitsOf(curve), PointsTable(curve));
  }
  return Document(title, PlotSection(plot, UrlOf("simulation.svg", jobs)) += tables, running);
}

std::string ImprovementPage(uint64_t job, const v1::ImprovementRecord& record) {
  const Parameters which = {{"job", std::to_string(job)}};
  Html body = Html::Of("<p><span class='{}'>{}</span></p>{}",
                       record.improved() && record.is_counted() ? "proven" : "open",
                       VerdictOf(record), HtmlTable(RowsOf(record)));
  if (!record.is_counted()) {
    body += Html::Of("<p>{}</p>",
                     "These rates are over all bits, and the sampled ones may be far too low.");
  }
  for (const std::string& note : record.notes()) body += Html::Of("<p>{}</p>", note);
  body += Html::Of("<p class='links'>Download the {} code as {}</p>{}",
                   record.improved() ? "new" : "original", DownloadLinks(record.name(), which),
                   PlotSection(record.plot(), UrlOf("improvement.svg", which)));
  return Document("Improving " + record.name(), body);
}

}  // namespace qclift
