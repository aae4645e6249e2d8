#include "common/code/standards.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <string_view>

#include "common/support/text.h"

namespace qclift {
namespace {

// A pattern has a word for each block row, with x for a circulant.
struct WimaxTable {
  const char* rate;
  Standard::Scaling scaling;
  const char* pattern;
};

constexpr WimaxTable kWimaxTables[] = {
    {"1/2", Standard::Scaling::kFloor,
     ".xx.....xx..xx.......... .x...xxx...x.xx......... ...xxx.x...x..xx........ "
     "x.x.....xx.....xx....... ..x...x..xx.....xx...... ....xx.x...xx....xx..... "
     "..xx.....xx.......xx.... .xx...x..x.........xx... x...xx.x...x........xx.. "
     ".....x.x..xx.........xx. ..xx....xx............xx x....x.x...xx..........x"},
    {"2/3A", Standard::Scaling::kRemainder,
     "xx..xx.xx.xx....xx...... ..x.x..xx..xx.xx.xx..... ..xx.x.x.x.x.xx...xx.... "
     "..xx.xx.x.x...xx...xx... x.x..xx..x.x.x..x...xx.. ..x.xx..x.x.x.xx.....xx. "
     "xx.x.x..x..x.xx.......xx .xx...x.xx.xx.x.x......x"},
    {"2/3B", Standard::Scaling::kFloor,
     "x.x.x.x.x.x.x.x.xx...... .x.x.x.x.x.x.x.x.xx..... x.x.x.x.x.x.x.x...xx.... "
     ".x.x.x.x.x.x.x.x...xx... x.x.x.x.x.x.x.x.....xx.. .x.x.x.x.x.x.x.x.....xx. "
     "x.x.x.x.x.x.x.x.x.....xx .x.x.x.x.x.x.x.xx......x"},
    {"3/4A", Standard::Scaling::kFloor,
     "xxxx...xx.x.xxxx.xxx.... xxxx.xx.x..x.xxxx..xx... x.x.xxxx.x..x.xxxx..xx.. "
     "xx.xxxxx.xxx....xxx..xx. ....xxxxxxxxxxxx......xx .xxxx...xxxxxx..xxx....x"},
    {"3/4B", Standard::Scaling::kFloor,
     ".x.x..xxx..xxxxxxxxx.... x.xxx....xxxxxxxxx.xx... ..x..xx.xx.xxxxxxxx.xx.. "
     "xx..x..xx.xxxxxxxx...xx. .xxx.xx....xxxxxxx....xx x...xx.x.xxxxxxxxxx....x"},
    {"5/6", Standard::Scaling::kFloor,
     "xxx.xx.xxxxxxxxxxxxxxx.. .x.xxxxxx.xxxxxxxxxxxxx. xxxxx.x.xxxxxxxxxxxx..xx "
     "x.xx.xxxxxxxxxxxxxxxx..x"},
};

// The first four rows of 5G NR's base graphs 1 and 2, up to the last column that they share.
constexpr std::array kNrCores = {
    "xxxx.xx..xxxxx.xx.xxxxxx.. x.xxxx.xxx.xx.xxxx.x.xxxx. xxx.xxxxxxx..xxx.xxxx...xx "
    "xx.xx.xxx.xxxxx.xxx.xxx..x",
    "xxxx..x..xxx.. x..xxxxxxx.xx. xx.xx...x.x.xx .xx.xxxxxxx..x"};

// Of the top left corner. A multi-edge block is no x.
std::vector<std::string> PatternOf(const Code& code, int rows, int columns) {
  std::vector<std::string> pattern(rows, std::string(columns, '.'));
  for (const Circulant& one : code.circulants) {
    if (one.row >= rows || one.column >= columns) continue;
    char& block = pattern[one.row][one.column];
    block = block == '.' ? 'x' : '&';
  }
  return pattern;
}

std::optional<Standard> AsWimax(const Code& code) {
  if (code.block_columns != kWimaxColumns || code.block_rows > kWimaxColumns) return std::nullopt;
  const std::vector<std::string> pattern = PatternOf(code, code.block_rows, kWimaxColumns);
  for (const WimaxTable& table : kWimaxTables) {
    const std::vector<std::string_view> rows = Split(table.pattern, " ");
    if (std::is_permutation(pattern.begin(), pattern.end(), rows.begin(), rows.end())) {
      return Standard{fmt::format("802.16e's rate {}", table.rate), {}, table.scaling};
    }
  }
  return std::nullopt;
}

// Each row below the core adds one column, which no other row meets.
std::optional<Standard> AsNr(const Code& code, int graph) {
  const std::vector<std::string_view> core = Split(kNrCores[graph - 1], " ");
  const int rows = static_cast<int>(core.size());
  const int columns = static_cast<int>(core[0].size());
  const auto fits = [&](const Circulant& one) {
    return one.column < columns || one.column - columns == one.row - rows;
  };
  if (code.block_columns - columns < code.block_rows - rows ||
      !std::ranges::equal(PatternOf(code, rows, columns), core) ||
      !std::ranges::all_of(code.circulants, fits)) {
    return std::nullopt;
  }
  std::vector<bool> punctured(code.block_columns);
  punctured[0] = punctured[1] = true;
  return Standard{fmt::format("5G NR's base graph {}", graph), punctured,
                  Standard::Scaling::kRemainder};
}

// The protograph's one column of degree 6 is not sent. It has 1, 2 and 3 edges to the three rows,
// which tells a lift's rows apart. Each column of the lift then shows which column it copies.
std::optional<Standard> AsAr4ja(const Code& code) {
  constexpr int kUnsentDegree = 6;
  using Column = std::array<int, 3>;
  const int copies = code.block_rows / 3;
  if (code.block_rows % 3 != 0 || code.block_columns % copies != 0) return std::nullopt;
  // Each step from rate 1/2 upwards adds a pair of columns.
  const int pairs = ((code.block_columns / copies) - 5) / 2;

  std::vector<int> degrees(code.block_columns);
  for (const Circulant& one : code.circulants) ++degrees[one.column];
  std::vector<int> kinds(code.block_rows, -1);
  for (const Circulant& one : code.circulants) {
    if (degrees[one.column] == kUnsentDegree) ++kinds[one.row];
  }
  if (std::ranges::min(kinds) < 0 || std::ranges::max(kinds) > 2) return std::nullopt;
  std::vector<Column> columns(code.block_columns);
  for (const Circulant& one : code.circulants) ++columns[one.column][kinds[one.row]];
  std::map<Column, int> counts;
  for (const Column& column : columns) ++counts[column];

  std::map<Column, int> wanted = {
      {{1, 2, 3}, copies}, {{0, 1, 0}, copies}, {{1, 0, 1}, copies}, {{2, 0, 1}, 2 * copies}};
  if (pairs > 0) wanted[{1, 0, 3}] = wanted[{3, 0, 1}] = pairs * copies;
  if (counts != wanted) return std::nullopt;
  Standard standard{fmt::format("AR4JA of rate {}/{}", pairs + 1, pairs + 2)};
  for (const int degree : degrees) standard.punctured.push_back(degree == kUnsentDegree);
  return standard;
}

}  // namespace

std::optional<Standard> StandardOf(const Code& code) {
  if (code.circulants.empty()) return std::nullopt;
  for (const auto& standard : {AsNr(code, 1), AsNr(code, 2), AsWimax(code), AsAr4ja(code)}) {
    if (standard) return standard;
  }
  return std::nullopt;
}

std::vector<bool> StandardPuncturing(const Code& code) {
  return StandardOf(code).value_or(Standard()).punctured;
}

}  // namespace qclift
