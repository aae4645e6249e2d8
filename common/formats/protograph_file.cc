#include "common/formats/protograph_file.h"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "common/formats/number_rows.h"
#include "common/support/limits.h"
#include "common/support/text.h"

namespace qclift {
namespace {

constexpr std::string_view kTransmitted = "transmitted_bits";

struct ProtographParts {
  NumberRows head;  // Before `dense` or `sparse`.
  std::optional<NumberRow> sent;
  std::optional<bool> dense;
  NumberRows body;
  int last_line = 0;
};

absl::StatusOr<ProtographParts> SplitProtograph(std::string_view text) {
  ProtographParts parts;
  int number = 0;
  for (std::string_view line : Split(text, "\n")) {
    ++number;
    line = Trim(line.substr(0, line.find('#')));
    if (line.empty()) continue;
    parts.last_line = number;
    if (!parts.dense && (line == "dense" || line == "sparse")) {
      parts.dense = line == "dense";
      continue;
    }
    const bool lists_sent = !parts.sent && line.starts_with(kTransmitted);
    QCLIFT_ASSIGN_OR_RETURN(
        NumberRow row, ParseNumberRow(line.substr(lists_sent ? kTransmitted.size() : 0), number));
    if (!row.more.empty()) return BadLine(number, "& joins shifts, and this file has edge counts");
    if (lists_sent) {
      parts.sent = std::move(row);
    } else {
      (parts.dense ? parts.body : parts.head).push_back(std::move(row));
    }
  }
  return parts;
}

absl::StatusOr<std::vector<int>> DenseCounts(const ProtographParts& parts, int rows, int columns) {
  if (std::ssize(parts.body) != rows) {
    return BadLine(parts.last_line, "the table has {} rows, and the first line says {}",
                   parts.body.size(), rows);
  }
  QCLIFT_RETURN_IF_ERROR(CheckWidth(parts.body, columns));
  std::vector<int> counts;
  for (const NumberRow& row : parts.body) {
    for (const int count : row.cells) {
      QCLIFT_RETURN_IF_ERROR(CheckEdgeCount(count, row.line));
      counts.push_back(count);
    }
  }
  return counts;
}

absl::StatusOr<std::vector<int>> SparseCounts(const ProtographParts& parts, int rows, int columns) {
  if (parts.body.empty()) return BadLine(parts.last_line, "no edges follow `sparse`");
  QCLIFT_RETURN_IF_ERROR(CheckWidth(parts.body, 3));
  std::vector<int> counts(static_cast<size_t>(rows) * columns);
  for (const NumberRow& row : parts.body) {
    const int i = row.cells[0];
    const int j = row.cells[1];
    if (i < 1 || i > rows || j < 1 || j > columns) {
      return BadLine(row.line, "there is no block ({},{}) in {} by {}, counted from 1", i, j, rows,
                     columns);
    }
    QCLIFT_RETURN_IF_ERROR(CheckEdgeCount(row.cells[2], row.line));
    if (std::exchange(counts[((i - 1) * columns) + j - 1], row.cells[2]) != 0) {
      return BadLine(row.line, "block ({},{}) is given twice", i, j);
    }
  }
  return counts;
}

}  // namespace

bool LooksLikeProtographFile(std::string_view text) {
  if (text.find("dense") == std::string_view::npos &&
      text.find("sparse") == std::string_view::npos &&
      text.find(kTransmitted) == std::string_view::npos) {
    return false;
  }
  const std::vector<std::string_view> lines = Split(text, "\n");
  // On the first line, such a word is a title.
  return std::any_of(lines.begin() + 1, lines.end(), [](std::string_view line) {
    return line == "dense" || line == "sparse" || line.starts_with(kTransmitted);
  });
}

absl::StatusOr<BaseFile> ReadProtographFile(std::string_view text) {
  QCLIFT_ASSIGN_OR_RETURN(const ProtographParts parts, SplitProtograph(text));
  if (!parts.dense || parts.head.size() != 1 || parts.head[0].size() != 2 ||
      std::ranges::min(parts.head[0].cells) < 1) {
    return BadLine(parts.head.empty() ? 1 : parts.head.back().line,
                   "this kind of protograph has one line with its rows and columns, and later one "
                   "that says `dense` or `sparse`");
  }
  const int rows = parts.head[0].cells[0];
  const int columns = parts.head[0].cells[1];
  QCLIFT_RETURN_IF_ERROR(CheckBaseSize(rows, columns));
  QCLIFT_ASSIGN_OR_RETURN(const std::vector<int> counts,
                          (*parts.dense ? DenseCounts : SparseCounts)(parts, rows, columns));
  BaseFile file{Base::OfEdges(rows, columns, counts)};
  if (!parts.sent) return file;
  if (parts.sent->cells.empty()) return BadLine(parts.sent->line, "no column is transmitted");
  file.punctured.assign(columns, true);
  for (const int column : parts.sent->cells) {
    if (column < 1 || column > columns) {
      return BadLine(parts.sent->line, "there is no column {} among {}, counted from 1", column,
                     columns);
    }
    file.punctured[column - 1] = false;
  }
  return file;
}

absl::Status CheckBaseSize(int rows, int columns) {
  if (rows <= kMaxProtographRows && columns <= kMaxProtographColumns) return absl::OkStatus();
  return PastLimit("its {} by {} blocks are past the limit of {} by {} for a base", rows, columns,
                   kMaxProtographRows, kMaxProtographColumns);
}

absl::Status CheckEdgeCount(int count, int line) {
  if (count >= 0 && count <= kMaxBlockEdges) return absl::OkStatus();
  return BadLine(line, "a block has 0 to {} edges", kMaxBlockEdges);
}

}  // namespace qclift
