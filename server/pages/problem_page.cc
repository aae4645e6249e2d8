#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "common/analysis/census.h"
#include "common/analysis/cycles.h"
#include "common/analysis/rank.h"
#include "common/checker/shortest_cycle.h"
#include "common/formats/code_file.h"
#include "common/problem/family.h"
#include "common/support/limits.h"
#include "common/support/recent.h"
#include "proto/wire/convert.h"
#include "server/display/diagonals.h"
#include "server/display/results.h"
#include "server/pages/pages.h"

namespace qclift {
namespace {

constexpr size_t kMostShownEntries = 1 << 15;

std::string AlignedRows(const ExponentMatrix& matrix) {
  const TableRows rows = CellsOf(matrix);
  size_t width = 2;
  for (const auto& row : rows) {
    for (const std::string& cell : row) width = std::max(width, cell.size());
  }
  std::string text;
  for (const auto& row : rows) {
    for (const std::string& cell : row) {
      text += fmt::format("{:>{}}{}", cell, width, &cell == &row.back() ? '\n' : ' ');
    }
  }
  return text;
}

// A circulant is two diagonal strokes. Dashes of no length make them a dot for each 1.
Html PictureOf(const ExponentMatrix& matrix) {
  const int n = matrix.lift;
  std::string blocks;
  std::string ones;
  for (int i = 0; i < matrix.rows; ++i) {
    for (int j = 0; j < matrix.columns; ++j) {
      blocks += fmt::format("M{} {}h{}v{}h-{}z", j * n, i * n, n, n, n);
      for (const int shift : matrix.Block(i, j)) {
        for (const auto [x, y, steps] : DiagonalsOf({i, j, shift}, n)) {
          ones += fmt::format("M{0}.5 {1}.5l{2}.1 {2}.1", x, y, steps);
        }
      }
    }
  }
  const double pixels = std::min(1000.0 / matrix.columns, 120.0);
  return Html::Of(
      "<svg role='img' aria-label='The ones of H' width='{}' viewBox='0 0 {} {}' fill='none'><path "
      "d='{}' stroke='#8886' vector-effect='non-scaling-stroke'/>"
      "<path d='{}' stroke='currentColor' stroke-width='{}' stroke-linecap='round' "
      "stroke-dasharray='0 1.41421'/></svg>\n",
      fmt::format("{:.0f}", pixels * matrix.columns), std::to_string(matrix.columns * n),
      std::to_string(matrix.rows * n), blocks, ones,
      fmt::format("{:.2f}", std::max(0.8, n / pixels)));
}

// The census reaches as far as a visitor will wait for.
absl::StatusOr<Html> ContentsOf(const Problem& problem, const ExponentMatrix& matrix,
                                const Code& code) {
  constexpr int kLongestCode = 20'000;
  constexpr int kLargestSet = 12;
  if (matrix.lift * matrix.columns > kLongestCode) {
    return Html::Of("<p>The code is long; download it, and run <code>qclift analyze</code>.</p>");
  }
  const TannerGraph graph(matrix);
  const int b =
      std::max(std::ranges::max(problem.target.MostOddChecksBySize()), std::min(4, matrix.rows)) +
      1;
  Census census;
  int reach = 1;
  for (Crew crew; reach < kLargestSet; ++reach) {
    absl::StatusOr<Census> further =
        TakeCensus(graph, {.range = {.ranges = {{reach + 1, b}}}, .most_steps = 300'000}, crew);
    if (!further.ok()) break;
    census = *std::move(further);
  }
  HtmlRows rows = {{"class", "sets", "absorbing", "fully absorbing"}};
  for (const auto& [set_class, count] : census.classes) {
    rows.push_back({fmt::format("({},{})", set_class.a, set_class.b), std::to_string(count.sets),
                    std::to_string(count.absorbing), std::to_string(count.fully_absorbing)});
  }
  QCLIFT_ASSIGN_OR_RETURN(const int rank, RankOf(graph));
  const int dimension = code.length() - rank;
  std::string facts = fmt::format("Length {}, dimension {}, rate {:.4g}", code.length(), dimension,
                                  1.0 * dimension / std::max(1, code.sent()));
  if (const std::optional<int> girth = GirthOf(graph)) {
    constexpr int64_t kMostSteps = 300'000'000;
    Crew crew;
    const auto cycles =
        *girth > kMaxCycleLength ? std::nullopt : CountCycles(code, *girth, crew, kMostSteps);
    facts += fmt::format(", girth {}", *girth);
    if (cycles) facts += fmt::format(" with {} shortest cycles", cycles->back().count);
  }
  return Html::Of("<p>{}. {} with a \u2264 {} and b \u2264 {}{}</p>{}", facts,
                  rows.size() > 1 ? "Its LETSs" : "It has no LETS", std::to_string(reach),
                  std::to_string(b), rows.size() > 1 ? ":" : ".",
                  rows.size() > 1 ? HtmlTable(rows) : Html());
}

Html MatrixSection(const Problem& problem, const v1::Result& result, const Parameters& which) {
  static Recent<std::tuple<Problem, ExponentMatrix, std::vector<bool>>, Html> recent;
  const ExponentMatrix matrix = AsDelivered(problem, FromWire(result.matrix()));
  const std::string name = NameOf(result.label());
  Html links = DownloadLinks(
      fmt::format("{}_{}", name.empty() ? fmt::format("{}x{}", matrix.rows, matrix.columns) : name,
                  matrix.lift),
      which);
  if (!FamilyOf(problem).HasBlockCodes()) {
    links +=
        Html::Of("(these and all below are tail-biting, with N = {})", std::to_string(matrix.lift));
  }
  if (matrix.shifts.size() > kMostShownEntries) {
    return Html::Of("<h2>Matrix</h2><p class='links'>It is too large to show. Download as {}</p>",
                    links);
  }
  const Code code = CodeOf(result);
  const auto contents = recent.Get({problem, matrix, code.punctured},
                                   [&] { return ContentsOf(problem, matrix, code); });
  return Html::Of(
      "<h2>Matrix</h2><pre>{}</pre><p class='links'>Download as {}</p>{}<h2>Census</h2>{}",
      AlignedRows(matrix), links, PictureOf(matrix),
      contents.ok() ? **contents : Html(MessageOf(contents.status())));
}

}  // namespace

Html DownloadLinks(const std::string& stem, const Parameters& which) {
  Html links;
  const std::vector<std::string> names = FormatNames();
  for (size_t format = 0; format < names.size(); ++format) {
    const std::string extension = ExtensionOf(static_cast<Format>(format));
    links += Html::Of("<a href='{}' download='{}'>{}</a>", UrlOf("code" + extension, which),
                      stem + extension, names[format]);
  }
  return links;
}

Parameters ProblemAddress(const std::string& key, const Parameters& filters) {
  Parameters address = {{"key", key}};
  for (const auto& [name, value] : filters) {
    if (name == "name" || name == "rate") address.emplace(name, value);
  }
  return address;
}

std::string ProblemPage(const Problem& problem, const v1::Result& result, const Parameters& which) {
  Html body =
      Html::Of("<p><span class='{}'>{}</span></p>",
               result.status() == v1::STATUS_PROVEN_MINIMUM ? "proven" : "open", Headline(result));
  if (result.class_count() > 0) {
    body +=
        Html::Of("<p>Classes of matrices at that N: {}.</p>", std::to_string(result.class_count()));
  }
  if (!result.other_labels().empty()) body += Html::Of("<p>{}</p>", DescribeOtherLabels(result));
  if (result.has_matrix()) body += MatrixSection(problem, result, which);
  for (const v1::Optimum& optimum : result.optima()) {
    const bool shown = FromWire(optimum.matrix()) == FromWire(result.matrix());
    body += Html::Of(
        shown ? "<h2>{}</h2><p>That is the matrix above.</p>" : "<h2>{}</h2><pre>{}</pre>",
        fmt::format("Least {} found at N = {}: {}", FromWire(optimum.objective()).Describe(),
                    optimum.matrix().lift(), optimum.cost()),
        AlignedRows(FromWire(optimum.matrix())));
  }
  const Family& family = FamilyOf(problem);
  HtmlRows rows = {{family.SizeTitle(), "verdict", "evidence"}};
  for (const std::vector<std::string>& row : ExplainLifts(result)) {
    rows.emplace_back(row.begin(), row.end());
  }
  body +=
      Html::Of("<h2>Each {}</h2>{}<h2>To reproduce it</h2>", family.SizeSymbol(), HtmlTable(rows));
  if (family.HasBaseTable(problem.base)) {
    body +=
        Html::Of("<p>With this in <code>base.txt</code>:</p><pre>{}</pre>",
                 AlignedRows({0, problem.base.rows, problem.base.columns, problem.base.entries}));
  }
  body += Html::Of(
      "<pre>qclift search {0}\nqclift audit {0}</pre><p><a href='{1}'>This page as JSON</a></p>",
      family.AllOptions(problem, "base.txt"), UrlOf("problem.json", which));
  return Document(TitleOf(problem, result.label()), body);
}

}  // namespace qclift
