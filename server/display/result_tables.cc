#include "server/display/result_tables.h"

#include <fmt/format.h>

#include <vector>

#include "common/problem/constraint.h"
#include "common/problem/family.h"
#include "common/support/escape.h"
#include "common/support/text.h"
#include "proto/wire/convert.h"
#include "server/display/results.h"

namespace qclift {
namespace {

std::vector<std::string> RowOf(const v1::Result& result) {
  const Problem problem = ProblemToShow(result.problem());
  const ExponentMatrix matrix = FromWire(result.matrix());
  const auto if_found = [&](int number) {
    return result.has_matrix() ? std::to_string(number) : "";
  };
  std::vector<std::string> rows;
  for (const auto& cells : CellsOf(matrix)) rows.push_back(fmt::to_string(fmt::join(cells, " ")));
  // A base that is a table is known only by its name, and puncturing changes the rate.
  return {BaseTitle(problem, result.label()),
          std::to_string(problem.girth),
          DescribeBesideGirth(problem),
          std::to_string(result.lower_bound()),
          if_found(matrix.lift),
          if_found(FamilyOf(problem).LengthOf(matrix)),
          WordOf(v1::Status_Name(result.status()), "STATUS_"),
          result.has_matrix() ? fmt::format("[{}]", fmt::join(rows, "; ")) : ""};
}

}  // namespace

std::string TableOf(const v1::QueryResponse& response, TableFormat format) {
  std::vector<std::vector<std::string>> rows = {
      {"base", "girth", "target", "lower_bound", "lift", "length", "status", "matrix"}};
  for (const v1::Result& result : response.results()) {
    rows.push_back(RowOf(result));
  }
  std::string text = format == TableFormat::kLatex ? "\\begin{tabular}{lrlrrrl}\n\\hline\n" : "";
  for (std::vector<std::string>& row : rows) {
    const bool heading = &row == rows.data();
    if (format == TableFormat::kLatex) row.pop_back();  // A matrix would not fit a page.
    for (std::string& cell : row) {
      cell = format == TableFormat::kCsv
                 ? CsvCell(cell)
                 : (format == TableFormat::kLatex ? LatexText : MarkdownText)(
                       &cell == row.data() ? cell : ReplaceAll(cell, "_", " "));
    }
    if (format == TableFormat::kCsv) text += fmt::format("{}\n", fmt::join(row, ","));
    if (format == TableFormat::kMarkdown) {
      text += fmt::format("| {} |\n{}", fmt::join(row, " | "),
                          heading ? "| --- | ---: | --- | ---: | ---: | ---: | --- | --- |\n" : "");
    }
    if (format == TableFormat::kLatex) {
      text += fmt::format("{} \\\\\n{}", fmt::join(row, " & "), heading ? "\\hline\n" : "");
    }
  }
  return format == TableFormat::kLatex ? text + "\\hline\n\\end{tabular}\n" : text;
}

}  // namespace qclift
