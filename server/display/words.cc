#include "server/display/words.h"

#include <fmt/core.h>

#include "common/problem/base.h"

namespace qclift {

std::string Duration(double seconds) {
  const auto in = [](double amount, const char* unit) {
    return fmt::format("{:.{}f} {}", amount, amount < 1 ? 2 : static_cast<int>(amount < 10), unit);
  };
  constexpr double kMinute = 60;
  constexpr double kHour = 60 * kMinute;
  constexpr double kDay = 24 * kHour;
  constexpr double kYear = 365 * kDay;
  if (seconds < 2 * kMinute) return in(seconds, "s");
  if (seconds < 2 * kHour) return in(seconds / kMinute, "min");
  if (seconds < 3 * kDay) return in(seconds / kHour, "h");
  return seconds < 2 * kYear ? in(seconds / kDay, "days")
                             : fmt::format("{:.2g} years", seconds / kYear);
}

std::string Abbreviated(double count) {
  for (const char* suffix : {"", "k", "M", "G"}) {
    if (count < 999.5) return fmt::format("{:.3g}{}", count, suffix);
    count /= 1000;
  }
  return fmt::format("{:.3g}T", count);
}

TableRows CellsOf(const ExponentMatrix& matrix) {
  TableRows rows(matrix.rows);
  for (int i = 0; i < matrix.rows; ++i) {
    for (int j = 0; j < matrix.columns; ++j) {
      std::string cell;
      for (const int shift : matrix.Block(i, j)) {
        cell += (cell.empty() ? "" : "&") + (shift == Base::kFree ? "*" : std::to_string(shift));
      }
      rows[i].push_back(cell.empty() ? "-1" : cell);
    }
  }
  return rows;
}

std::string Counted(int64_t count, const std::string& one, const std::string& many) {
  return fmt::format("{} {}", count, count == 1 ? one : many);
}

}  // namespace qclift
