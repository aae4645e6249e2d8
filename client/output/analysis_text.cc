#include <fmt/format.h>

#include <algorithm>
#include <climits>
#include <cmath>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "client/output/analysis.h"
#include "client/output/terminal.h"
#include "common/support/text.h"

namespace qclift {
namespace {

// A table with a column for each code, filled one code at a time.
class SideBySide {
 public:
  explicit SideBySide(size_t codes) : codes_(codes) {}

  // Rows are sorted by `order`. A code that does not set a row shows `absent` there.
  void Set(const std::vector<int>& order, const std::string& label, size_t code, std::string cell,
           const char* absent = "-") {
    std::vector<std::string>& row =
        rows_.try_emplace({order, label}, codes_ + 1, absent).first->second;
    row[0] = label;
    row[code + 1] = std::move(cell);
  }

  void Print() const {
    TableRows table;
    for (const auto& [key, row] : rows_) table.push_back(row);
    PrintTable(table);
  }

 private:
  size_t codes_;
  std::map<std::pair<std::vector<int>, std::string>, std::vector<std::string>> rows_;
};

template <class Number>
std::string Shown(const std::optional<Number>& number) {
  return number ? fmt::format("{:.8g}", std::round(*number * 1e4) / 1e4) : "-";
}

std::string Profile(const std::map<int, int>& of_degree) {
  std::vector<std::string> parts;
  parts.reserve(of_degree.size());
  for (const auto& [degree, count] : of_degree) {
    parts.push_back(fmt::format("{}:{}", degree, count));
  }
  return of_degree.size() == 1 ? std::to_string(of_degree.begin()->first)
                               : fmt::to_string(fmt::join(parts, " "));
}

std::string ShownAbsorbing(const SetCount& count) {
  if (count.absorbing == 0) return std::to_string(count.sets);
  if (count.fully_absorbing == count.sets) return fmt::format("{} (fully absorbing)", count.sets);
  return fmt::format("{} ({} absorbing, {} fully)", count.sets, count.absorbing,
                     count.fully_absorbing);
}

std::string Shown(const SetCount& count) {
  return ShownAbsorbing(count) +
         (count.with_punctured > 0 ? fmt::format(", {} with punctured bits", count.with_punctured)
                                   : "");
}

std::string ShownDistance(const Analysis& analysis) {
  if (analysis.codeword && analysis.codeword->empty()) return "only the zero word";
  const int least = analysis.distance_at_least.value_or(0);
  const auto most = analysis.codeword ? std::ssize(*analysis.codeword) : 0;
  const std::string bounds = least == 0      ? fmt::format("at most {}", most)
                             : most == 0     ? fmt::format("at least {}", least)
                             : least == most ? std::to_string(most)
                                             : fmt::format("{} to {}", least, most);
  return bounds + (analysis.code.punctured.empty() ? "" : " (punctured bits count too)");
}

void AddBasics(const NamedAnalysis& named, size_t column, SideBySide& table) {
  const Analysis& analysis = named.analysis;
  const Code& code = analysis.code;
  int place = 0;
  const auto add = [&](const char* label, const std::string& cell, bool wanted = true) {
    if (++place; wanted) table.Set({0, place}, label, column, cell);
  };
  add("", named.file);
  add("length", std::to_string(code.length()));
  add("punctured", std::to_string(code.length() - code.sent()), !code.punctured.empty());
  add("checks", std::to_string(code.checks()));
  add("quasi-cyclic", code.lift == 1 ? "no"
                                     : fmt::format("{}x{}, N = {}", code.block_rows,
                                                   code.block_columns, code.lift));
  add("rank", Shown(analysis.rank));
  add("dimension", Shown(analysis.Dimension()));
  add("rate", Shown(analysis.Rate()));
  add("components", std::to_string(analysis.components));
  add("variable degrees", Profile(analysis.variables_of_degree));
  add("check degrees", Profile(analysis.checks_of_degree));
  add("girth", analysis.has_no_cycle ? "no cycles" : Shown(analysis.girth));
  add("mean local girth", Shown(analysis.MeanLocalGirth()));
  add("mean check girth", Shown(analysis.mean_check_girth));
  add("mean edge girth", Shown(analysis.mean_edge_girth));
  add("threshold",
      fmt::format("{:.2f} dB (sigma {:.3f})", analysis.threshold_ebn0.value_or(0),
                  analysis.threshold_sigma.value_or(0)),
      analysis.threshold_sigma.has_value());
  add("distance", ShownDistance(analysis), analysis.codeword || analysis.distance_at_least);
  add("words of that weight", std::to_string(analysis.lightest_words.value_or(0)),
      analysis.lightest_words.has_value());
}

void AddCycles(const Analysis& analysis, int least_girth, size_t column, SideBySide& table) {
  const auto label = [](int length) { return fmt::format("{}-cycles", length); };
  for (int length = least_girth; length < analysis.girth; length += 2) {
    table.Set({1, length}, label(length), column, "0");
  }
  for (const CycleCount& cycles : analysis.cycles) {
    std::string cell = std::to_string(cycles.count);
    if (analysis.variables_of_degree.size() > 1 && cycles.count > 0) {
      const auto [ace, count] = *cycles.by_ace.begin();
      cell += fmt::format(" (least ACE {}, on {})", ace, count);
    }
    table.Set({1, cycles.length}, label(cycles.length), column, cell);
  }
}

void AddCensus(const Census& census, size_t column, SideBySide& table) {
  const std::string kind = census.with_leaves ? "ETS" : "LETS";
  int64_t sets = 0;
  for (const auto& [set_class, count] : census.classes) {
    table.Set({2, set_class.a, set_class.b},
              fmt::format("({},{}) {}", set_class.a, set_class.b, kind), column, Shown(count), "0");
    sets += count.sets;
  }
  for (const auto& [set_class, counts] : census.structures) {
    for (const auto& [id, count] : counts) {
      const std::string cycles =
          DescribeInventory(CycleInventory(ParseStructureId(id).value_or(Structure{})));
      table.Set({2, set_class.a, set_class.b, 1},
                id.empty() ? "  too dense to name" : fmt::format("  {} [{}]", id, cycles), column,
                Shown(count), "0");
    }
  }
  table.Set({3}, kind + " in range", column, std::to_string(sets));
}

void PrintPerNode(const NamedAnalysis& named) {
  const Analysis& analysis = named.analysis;
  const Code& code = analysis.code;
  TableRows rows = {{"through each", "local girth"}};
  for (const CycleCount& cycles : analysis.cycles) {
    rows[0].push_back(fmt::format("{}-cycles", cycles.length));
  }
  const auto add = [&](const std::string& label, int girth, auto member, int index) {
    rows.push_back({label, girth == 0 ? "-" : std::to_string(girth)});
    for (const CycleCount& cycles : analysis.cycles) {
      rows.back().push_back(std::to_string((cycles.*member)[index]));
    }
  };
  for (int j = 0; j < code.block_columns; ++j) {
    add(fmt::format("variable of column {}", j),
        analysis.local_girths.empty() ? 0 : analysis.local_girths[j], &CycleCount::through_variable,
        j);
  }
  for (int i = 0; i < code.block_rows; ++i) {
    add(fmt::format("check of row {}", i), 0, &CycleCount::through_check, i);
  }
  for (int k = 0; k < std::ssize(code.circulants); ++k) {
    const auto [row, column, shift] = code.circulants[k];
    add(fmt::format("edge of ({},{}), shift {}", row, column, shift), 0, &CycleCount::through_edge,
        k);
  }
  Print("\n{}\n", Printable(named.file));
  PrintTable(rows);
}

}  // namespace

void PrintAnalyses(const std::vector<NamedAnalysis>& analyses, bool per_node) {
  SideBySide table(analyses.size());
  int least_girth = INT_MAX;
  for (const auto& [file, analysis] : analyses) {
    if (!analysis.cycles.empty()) least_girth = std::min(least_girth, analysis.cycles[0].length);
  }
  for (size_t column = 0; column < analyses.size(); ++column) {
    const Analysis& analysis = analyses[column].analysis;
    AddBasics(analyses[column], column, table);
    if (!analysis.cycles.empty()) AddCycles(analysis, least_girth, column, table);
    if (analysis.census) AddCensus(*analysis.census, column, table);
  }
  table.Print();
  for (const NamedAnalysis& named : analyses) {
    const auto& codeword = named.analysis.codeword;
    if (codeword && !codeword->empty()) {
      Print("\n{} has a codeword with ones at: {}\n", Printable(named.file),
            fmt::join(*codeword, " "));
    }
    if (per_node) PrintPerNode(named);
  }
}

}  // namespace qclift
