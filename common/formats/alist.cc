// MacKay's alist: the sizes, the largest degrees, all degrees, then the rows of each column and the
// columns of each row, counted from 1. Lists may be padded with zeros. The short form has no
// degrees, and either form may lack the rows' lists.

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>
#include <map>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "common/formats/dialects.h"

namespace qclift {
namespace {

class AlistReader {
 public:
  explicit AlistReader(const NumberRows& rows) : rows_(rows) {}

  // They may run over several lines.
  absl::StatusOr<std::vector<int>> Degrees(const char* kind, int count, int most) {
    std::vector<int> degrees;
    while (std::ssize(degrees) < count) {
      if (next_ >= rows_.size()) {
        return BadLine(rows_.back().line, "the file ends within the {} degrees", kind);
      }
      const NumberRow& row = rows_[next_++];
      degrees.insert(degrees.end(), row.cells.begin(), row.cells.end());
      if (std::ssize(degrees) > count) {
        return BadLine(row.line, "the {} degrees do not come to the {} that the first line gives",
                       kind, count);
      }
      if (std::ranges::min(row.cells) < 0 || std::ranges::max(row.cells) > most) {
        return BadLine(row.line, "a {} degree is outside 0 to {}", kind, most);
      }
    }
    return degrees;
  }

  // Calls `take` with each list's number, each of its members (from 0), and its line.
  template <class Take>
  absl::Status Lists(const char* kind, const std::vector<int>& degrees, int most, Take take) {
    for (int index = 0; index < std::ssize(degrees); ++index) {
      if (degrees[index] == 0) continue;
      if (AtEnd()) {
        return BadLine(rows_.back().line, "the file ends before the list of {} {} of {}", kind,
                       index + 1, degrees.size());
      }
      const NumberRow& row = rows_[next_++];
      std::vector<int> members = row.cells;
      std::erase(members, 0);
      std::ranges::sort(members);
      if (std::ssize(members) != degrees[index]) {
        return BadLine(
            row.line,
            "{} {} has degree {}, and its list has {} entries (counted from 1; 0 is padding)", kind,
            index + 1, degrees[index], members.size());
      }
      if (members.front() < 1 || members.back() > most ||
          std::ranges::adjacent_find(members) != members.end()) {
        return BadLine(row.line, "the list of {} {} has an entry twice, or one outside 1 to {}",
                       kind, index + 1, most);
      }
      for (const int member : members) QCLIFT_RETURN_IF_ERROR(take(index, member - 1, row.line));
    }
    return absl::OkStatus();
  }

  // Passes over the lists that are all padding.
  bool AtEnd() {
    while (next_ < rows_.size() &&
           std::ranges::count(rows_[next_].cells, 0) == rows_[next_].size()) {
      ++next_;
    }
    return next_ == rows_.size();
  }

  int line() const { return rows_[std::min(next_, rows_.size() - 1)].line; }

 private:
  const NumberRows& rows_;
  size_t next_ = 2;
};

int64_t SumOf(const std::vector<int>& degrees) {
  return std::accumulate(degrees.begin(), degrees.end(), int64_t{0});
}

int DegreeOf(const NumberRow& list) {
  return list.size() - static_cast<int>(std::ranges::count(list.cells, 0));
}

}  // namespace

bool LooksLikeAlist(const NumberRows& rows) {
  if (rows.size() < 2 || rows[0].size() != 2 || rows[1].size() != 2) return false;
  // A bare table may have two columns too.
  if (!CheckWidth(rows, 2).ok()) return true;
  return rows.size() >= 4 && rows[0].cells == std::vector{2, 2} &&
         rows[1].cells ==
             std::vector{std::ranges::max(rows[2].cells), std::ranges::max(rows[3].cells)};
}

absl::StatusOr<Code> ReadAlist(const NumberRows& rows) {
  Code code{.block_rows = rows[0].cells[1], .block_columns = rows[0].cells[0]};
  QCLIFT_RETURN_IF_ERROR(Within(fmt::format("line {}", rows[0].line),
                                CheckCodeSize(code.block_rows, code.block_columns, 1, 0)));
  for (const NumberRow& row : rows) {
    if (!row.more.empty()) return BadLine(row.line, "an alist has no entries with &");
  }
  AlistReader reader(rows);
  QCLIFT_ASSIGN_OR_RETURN(const auto of_columns,
                          reader.Degrees("column", code.block_columns, code.block_rows));
  const int line = reader.line();
  QCLIFT_ASSIGN_OR_RETURN(const auto of_rows,
                          reader.Degrees("row", code.block_rows, code.block_columns));
  if (SumOf(of_columns) != SumOf(of_rows)) {
    return BadLine(line, "the row degrees add up to {}, and the column degrees to {}",
                   SumOf(of_rows), SumOf(of_columns));
  }
  QCLIFT_RETURN_IF_ERROR(CheckCodeSize(1, 1, 1, SumOf(of_rows)));

  QCLIFT_RETURN_IF_ERROR(
      reader.Lists("column", of_columns, code.block_rows, [&](int column, int row, int) {
        code.circulants.push_back({row, column, 0});
        return absl::OkStatus();
      }));
  std::ranges::sort(code.circulants);
  if (reader.AtEnd() && !code.circulants.empty()) {
    std::vector<int> counted(code.block_rows);
    for (const Circulant& one : code.circulants) ++counted[one.row];
    if (counted != of_rows) return BadLine(line, "the row degrees do not fit the columns' lists");
    return code;
  }
  QCLIFT_RETURN_IF_ERROR(
      reader.Lists("row", of_rows, code.block_columns, [&](int row, int column, int at) {
        if (std::ranges::binary_search(code.circulants, Circulant{row, column, 0})) {
          return absl::OkStatus();
        }
        return BadLine(
            at,
            "the lists disagree: row {0} names column {1}, and column {1} does not name row {0}",
            row + 1, column + 1);
      }));
  if (!reader.AtEnd()) return BadLine(reader.line(), "numbers follow the last list");
  return code;
}

bool LooksLikeShortAlist(const NumberRows& rows) {
  if (rows.size() < 5 || rows[0].size() != 2 || rows[1].size() != 2) return false;
  const int64_t columns = rows[0].cells[0];
  const int64_t height = rows[0].cells[1];
  const int64_t lists = std::ssize(rows) - 2;
  if (columns < 3 || height < 1 || (lists != columns && lists != columns + height)) return false;
  // The largest degrees, which the second line promises, confirm it.
  std::map<int, int> of_rows;
  int most_in_column = 0;
  int most_in_row = 0;
  for (const NumberRow& list : std::span(rows).subspan(2, columns)) {
    most_in_column = std::max(most_in_column, DegreeOf(list));
    for (const int row : list.cells) {
      if (row < 0 || row > height) return false;
      if (row > 0) most_in_row = std::max(most_in_row, ++of_rows[row]);
    }
  }
  return rows[1].cells == std::vector{most_in_column, most_in_row};
}

absl::StatusOr<Code> ReadShortAlist(NumberRows rows) {
  const int columns = rows[0].cells[0];
  QCLIFT_RETURN_IF_ERROR(CheckCodeSize(rows[0].cells[1], columns, 1, 0));
  NumberRow of_columns{rows[1].line};
  NumberRow of_rows{rows[1].line, std::vector<int>(rows[0].cells[1])};
  for (const NumberRow& list : std::span(rows).subspan(2, columns)) {
    of_columns.cells.push_back(DegreeOf(list));
    for (const int row : list.cells) {
      if (row > 0) ++of_rows.cells[row - 1];
    }
  }
  rows.insert(rows.begin() + 2, {std::move(of_columns), std::move(of_rows)});
  return ReadAlist(rows);
}

}  // namespace qclift
