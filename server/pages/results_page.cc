#include <fmt/core.h>

#include <map>
#include <set>
#include <string>
#include <tuple>
#include <utility>

#include "common/problem/constraint.h"
#include "common/problem/family.h"
#include "common/support/text.h"
#include "proto/wire/convert.h"
#include "server/display/results.h"
#include "server/pages/pages.h"

namespace qclift {
namespace {

Html FilterForm(const Parameters& filters) {
  Html fields;
  for (const auto& [name, example] : {std::pair("rows", "3..4"),
                                      {"columns", "5..8"},
                                      {"girth", "8"},
                                      {"length", "..500"},
                                      {"rate", "1/2.."},
                                      {"name", "wimax"}}) {
    const auto given = filters.find(name);
    fields +=
        Html::Of("<label>{0} <input type='text' name='{0}' placeholder='{1}' value='{2}'></label>",
                 name, example, given == filters.end() ? "" : given->second);
  }
  if (const auto order = filters.find("sort"); order != filters.end()) {
    fields += Html::Of("<input type='hidden' name='sort' value='{}'>", order->second);
  }
  return Html::Of(
      "<form>{}<label><input type='checkbox' name='proven' {}> proven "
      "only</label><button>Filter</button></form>\n",
      fields, filters.contains("proven") ? "checked" : "");
}

Html GridCell(const v1::Result& result, const Parameters& filters) {
  const bool proven = result.status() == v1::STATUS_PROVEN_MINIMUM;
  std::string bounds = std::to_string(result.lower_bound());
  if (!proven) {
    bounds = result.has_matrix() ? fmt::format("{}\u2013{}", bounds, result.matrix().lift())
                                 : "\u2265 " + bounds;
  }
  return Html::Of("<a class='{}' href='{}'>{}</a>", proven ? "proven" : "open",
                  UrlOf("problem", ProblemAddress(result.key(), filters)), bounds);
}

class Grid {
 public:
  void Add(const Problem& problem, const v1::Result& result, const Parameters& filters) {
    const std::string asked = DescribeBesideGirth(problem);
    const Heading target{problem.target.MostOddChecksBySize().back(), problem.target.MostNodes(),
                         asked.empty() ? "girth alone" : asked};
    targets_.insert(target);
    const Heading base{problem.base.rows, problem.base.columns,
                       FamilyOf(problem).DescribeBase(problem)};
    cells_[base][target] = GridCell(result, filters);
    if (!titles_.contains(base) || !NameOf(result.label()).empty()) {
      titles_[base] = BaseTitle(problem, result.label());
    }
  }

  Html Table() {
    HtmlRows rows = {{"base"}};
    for (const Heading& target : targets_) rows[0].emplace_back(std::get<std::string>(target));
    for (auto& [base, cells] : cells_) {
      rows.push_back({titles_[base]});
      for (const Heading& target : targets_) rows.back().push_back(cells[target]);
    }
    return HtmlTable(rows, "grid");
  }

 private:
  using Heading = std::tuple<int, int, std::string>;  // Two numbers to sort by, and its text.

  std::set<Heading> targets_;
  std::map<Heading, std::map<Heading, Html>> cells_;
  std::map<Heading, std::string> titles_;
};

Html Grids(const v1::QueryResponse& response, const Parameters& filters) {
  std::map<int, Grid> grids;
  for (const v1::Result& result : response.results()) {
    const Problem problem = ProblemToShow(result.problem());
    grids[problem.girth].Add(problem, result, filters);
  }
  Html html;
  for (auto& [girth, grid] : grids) {
    html += Html::Of("<h2>Girth {}</h2>\n{}", std::to_string(girth), grid.Table());
  }
  return html;
}

// With no value, that filter is taken away.
std::string ResultsUrl(Parameters filters, const std::string& name, const std::string& value) {
  filters.erase(name);
  if (!value.empty()) filters.emplace(name, value);
  return UrlOf("./", filters);
}

Html SortedList(const v1::QueryResponse& response, const Parameters& filters) {
  const std::string order = filters.find("sort")->second;
  const auto heading = [&](const std::string& key, const char* text) {
    const char* arrow = order == key ? " \u2191" : (order == "-" + key ? " \u2193" : "");
    return Html::Of("<a href='{}'>{}</a>{}",
                    ResultsUrl(filters, "sort", order == key ? "-" + key : key), text, arrow);
  };
  HtmlRows rows = {{heading("base", "base"), heading("name", "name"), heading("girth", "girth"),
                    "avoids", heading("lift", "N"), heading("length", "length"),
                    heading("rate", "design rate")}};
  for (const v1::Result& result : response.results()) {
    const Problem problem = ProblemToShow(result.problem());
    const int length = FamilyOf(problem).LengthOf(FromWire(result.matrix()));
    const std::string name = NameOf(result.label());
    const std::string size = name.empty()
                                 ? problem.base.Describe()
                                 : fmt::format("{}x{}", problem.base.rows, problem.base.columns);
    rows.push_back(
        {ReplaceAll(FamilyOf(problem).DescribeBase(problem), problem.base.Describe(), size),
         DescribeLabel(result.label()), std::to_string(problem.girth), DescribeBesideGirth(problem),
         GridCell(result, filters), length > 0 ? std::to_string(length) : "",
         fmt::format("{:.3f}", DesignRateOf(result.problem().base(), result.label()))});
  }
  return HtmlTable(rows);
}

}  // namespace

std::string ResultsPage(const v1::QueryResponse& response, const Parameters& filters) {
  Html body = FilterForm(filters);
  if (response.results().empty()) {
    body += Html::Of(
        filters.empty()
            ? "<p>There are no results yet. Start a search on this coordinator:</p><pre>qclift "
              "search --server HOST:PORT --base 3x4..8 --girth 8</pre>"
            : "<p>No problem matches. <a href='./'>Show all</a></p>");
    return Document("Least lifting degrees", body);
  }
  body += Html::Of(
      "<p><span class='proven'>24</span> is a proven minimum. In <span "
      "class='open'>45\u201352</span> every N below 45 is refuted, and there is a code at 52. A "
      "heading (a,b) is the range of trapping sets that is avoided. Coupled codes and taps have a "
      "memory in place of N.</p>\n");
  const bool is_list = filters.contains("sort");
  body +=
      Html::Of("<p><a href='{}'>{}</a></p>{}", ResultsUrl(filters, "sort", is_list ? "" : "length"),
               is_list ? "Show them as grids" : "Show them as a list that can be sorted",
               is_list ? SortedList(response, filters) : Grids(response, filters));
  if (!response.next_after().empty()) {
    body += Html::Of("<p><a href='{}'>More results</a>{}</p>",
                     ResultsUrl(filters, "after", response.next_after()),
                     is_list ? ", which are sorted apart from these" : "");
  }
  Html links;
  for (const auto& [name, path] : {std::pair("JSON", "results.json"),
                                   {"CSV", "results.csv"},
                                   {"Markdown", "results.md"},
                                   {"LaTeX", "results.tex"}}) {
    links += Html::Of("<a href='{}'>{}</a>", UrlOf(path, filters), name);
  }
  return Document("Least lifting degrees",
                  body += Html::Of("<p class='links'>These results as {}</p>", links));
}

}  // namespace qclift
