#include "common/formats/base_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <span>
#include <utility>

#include "common/formats/dialects.h"
#include "common/formats/protograph_file.h"
#include "common/support/limits.h"
#include "common/support/text.h"

namespace qclift {
namespace {

absl::Status CheckCell(int cell, int line, BaseTable kind) {
  if (kind == BaseTable::kShifts) {
    return cell >= -1 || cell == kStar ? absl::OkStatus()
                                       : BadLine(line, "an entry is *, -1 or a shift");
  }
  if (kind == BaseTable::kMask && cell != 0 && cell != 1) {
    return BadLine(line, "a mask holds only 0 and 1{}",
                   cell > 1 ? "; for a table of edge counts, give --edges" : "");
  }
  return CheckEdgeCount(cell, line);
}

// Adds the further edges of cells such as 0&*.
absl::Status AddLayers(std::span<const NumberRow> rows, std::vector<int>& entries) {
  const size_t blocks = entries.size();
  for (size_t i = 0; i < rows.size(); ++i) {
    for (const auto& [column, cell] : rows[i].more) {
      size_t index = (i * rows[i].size()) + column;
      if (entries[index] == -1 || (cell < 0 && cell != kStar)) {
        return BadLine(rows[i].line, "& joins shifts and stars, as in 0&3 or 0&*");
      }
      while (index < entries.size() && entries[index] != -1) index += blocks;
      QCLIFT_RETURN_IF_ERROR(CheckEdgeCount(static_cast<int>(index / blocks) + 1, rows[i].line));
      if (index >= entries.size()) entries.resize(entries.size() + blocks, -1);
      entries[index] = cell == kStar ? Base::kFree : cell;
    }
  }
  return absl::OkStatus();
}

absl::StatusOr<Base> FromTable(std::span<const NumberRow> rows, BaseTable kind) {
  QCLIFT_RETURN_IF_ERROR(CheckWidth(rows, rows[0].size()));
  const int height = static_cast<int>(rows.size());
  QCLIFT_RETURN_IF_ERROR(CheckBaseSize(height, rows[0].size()));
  std::vector<int> entries;
  for (const NumberRow& row : rows) {
    if (!row.more.empty() && kind != BaseTable::kShifts) {
      return BadLine(row.line, "& joins shifts, and this table is read as counts of edges");
    }
    for (const int cell : row.cells) {
      QCLIFT_RETURN_IF_ERROR(CheckCell(cell, row.line, kind));
      entries.push_back(cell == kStar ? Base::kFree : cell);
    }
  }
  if (kind != BaseTable::kShifts) return Base::OfEdges(height, rows[0].size(), entries);
  QCLIFT_RETURN_IF_ERROR(AddLayers(rows, entries));
  if (std::ranges::min(entries) >= 0 && std::ranges::max(entries) <= 1 &&
      std::ssize(entries) == height * rows[0].size()) {
    return BadInput(
        "a table of only 0 and 1 may be fixed shifts or a mask. Give --mask to read 1 as free and "
        "0 as no edge");
  }
  return Base::Of(height, rows[0].size(), std::move(entries));
}

absl::StatusOr<Base> BaseOfCode(const Code& code, bool free) {
  QCLIFT_RETURN_IF_ERROR(CheckBaseSize(code.block_rows, code.block_columns));
  if (LayersOf(code) > kMaxBlockEdges) {
    return PastLimit("a block of a base has at most {} edges", kMaxBlockEdges);
  }
  ExponentMatrix matrix = LayeredExponentsOf(code);
  if (free) {
    std::ranges::replace_if(matrix.shifts, [](int shift) { return shift >= 0; }, Base::kFree);
  }
  return Base::Of(matrix.rows, matrix.columns, std::move(matrix.shifts));
}

// Whether the first line gives the size of the table under it, in either order, and perhaps N. A
// puncturing line may follow the table, unless all lines could be rows of one base.
bool HasSizeLine(const NumberRows& rows, bool has_stars) {
  const std::vector<int>& line = rows[0].cells;
  if (rows.size() < 2 || line.size() < 2 || line.size() > 3 || std::ranges::min(line) < 1) {
    return false;
  }
  const auto height = std::ssize(rows) - 1;
  const int width = rows[1].size();
  // Two numbers over a table of two columns are as likely its first row.
  if (line.size() == 2 && width == 2) return false;
  const bool may_puncture =
      line.size() == 3 && !(has_stars && width == 3) &&
      std::ranges::all_of(rows.back().cells, [](int cell) { return cell == 0 || cell == 1; });
  return (line[0] == width && (line[1] == height || (may_puncture && line[1] == height - 1))) ||
         (line[0] == height && line[1] == width);
}

absl::Status ReadTable(const NumberRows& rows, bool has_size_line, BaseTable kind, BaseFile& file) {
  std::span<const NumberRow> table = rows;
  if (has_size_line) {
    file.notes.push_back(fmt::format(
        "line {} gives the size of the table, and so is taken as a header", rows[0].line));
    table = table.subspan(1);
    if (rows[0].cells[0] == table[0].size() && rows[0].cells[1] + 1 == std::ssize(table)) {
      QCLIFT_RETURN_IF_ERROR(CheckWidth(table, table[0].size()));
      for (const int sent : table.back().cells) file.punctured.push_back(sent == 0);
      table = table.first(table.size() - 1);
    }
  }
  QCLIFT_ASSIGN_OR_RETURN(file.base, FromTable(table, kind));
  return absl::OkStatus();
}

bool HasStars(const NumberRow& row) {
  return std::ranges::count(row.cells, kStar) > 0 ||
         std::ranges::count(row.more, kStar, &std::pair<int, int>::second) > 0;
}

bool IsPlainTable(std::span<const NumberRow> rows) {
  return std::ranges::all_of(
      rows, [&](const NumberRow& row) { return row.size() == rows[0].size() && row.more.empty(); });
}

bool MayBeCounts(std::span<const NumberRow> rows) {
  return IsPlainTable(rows) && std::ranges::all_of(rows, [](const NumberRow& row) {
           return std::ranges::min(row.cells) >= 0;
         });
}

// Whether the file gives a QC code with no help. An H of only ones is one too, and does not count.
bool IsQuasiCyclic(std::string_view bytes, const std::string& variable) {
  const absl::StatusOr<CodeFile> file =
      ParseCode(bytes, {.variable = variable, .puncture = "none"});
  return file.ok() && LayersOf(file->code) < file->code.lift;
}

// The base of a file that holds no code, but stars, a mask or edge counts. Nothing, for any other.
absl::StatusOr<std::optional<BaseFile>> ReadOwnForm(std::string_view bytes, const RawTable& raw,
                                                    BaseTable kind, const ReadOptions& options) {
  if (LooksLikeProtographFile(raw.text)) return ReadProtographFile(raw.text);
  if (!raw.rows.ok()) return std::nullopt;
  const NumberRows& rows = *raw.rows;
  const bool has_stars = std::ranges::any_of(rows, HasStars);
  // Small counts often happen to fit the size of the table below them.
  const bool has_size_line = !raw.text.empty() && HasSizeLine(rows, has_stars) &&
                             !(kind == BaseTable::kEdges && MayBeCounts(rows));
  if (!has_stars) {
    const auto table = std::span(rows).subspan(has_size_line ? 1 : 0);
    const bool binary = std::ranges::all_of(table, IsBinary);
    const bool is_declared = !options.format.empty() || options.shifts_from;
    const bool fits =
        kind == BaseTable::kEdges && !raw.stored ? IsPlainTable(table) : MayBeCounts(table);
    if (!fits || (has_size_line && rows[0].size() == 3) ||
        (kind == BaseTable::kShifts && !binary) || (kind != BaseTable::kEdges && is_declared)) {
      return std::nullopt;
    }
    // What was typed as a mask or as counts stays one, even if it happens to be a code too.
    const bool as_meant = kind == BaseTable::kEdges || (kind == BaseTable::kMask && binary);
    if ((raw.stored || !as_meant) && IsQuasiCyclic(bytes, options.variable)) return std::nullopt;
  }
  BaseFile file{.notes = raw.notes};
  QCLIFT_RETURN_IF_ERROR(ReadTable(rows, has_size_line, kind, file));
  return file;
}

absl::StatusOr<BaseFile> WithOptions(BaseFile file, ReadOptions options) {
  options.variable.clear();  // RawTableOf has used it.
  QCLIFT_RETURN_IF_ERROR(CheckAllUsed(options));
  if (!options.format.empty() || options.scale_from || options.keep_rows) {
    return BadInput(
        "it holds a base and no code; leave out --input-format, --scale-from and --keep-rows");
  }
  const Base& base = file.base;
  if (file.punctured.empty() && !options.puncture && !base.is_full()) {
    ExponentMatrix pattern{1, base.rows, base.columns, base.entries};
    std::ranges::replace(pattern.shifts, Base::kFree, 0);
    file.punctured = PuncturingByStandard(CodeOf(pattern), file.notes);
  }
  if (std::ranges::count(file.punctured, true) == 0) file.punctured.clear();
  return file;
}

}  // namespace

absl::StatusOr<BaseFile> ParseBaseFile(std::string_view bytes, BaseTable table,
                                       ReadOptions options) {
  QCLIFT_ASSIGN_OR_RETURN(const RawTable raw, RawTableOf(bytes, options.variable));
  QCLIFT_ASSIGN_OR_RETURN(std::optional<BaseFile> own, ReadOwnForm(bytes, raw, table, options));
  if (own && own->punctured.empty() && !options.puncture) {
    QCLIFT_RETURN_IF_ERROR(CheckIsSilentOnPuncturing(raw.words));
  }
  if (own) return WithOptions(*std::move(own), options);

  const bool free = table != BaseTable::kShifts;
  if (free && options.scale_from) {
    return BadInput("--scale-from has no effect with --mask or --edges, which free every shift");
  }
  options.wanted = free ? Wanted::kPattern : Wanted::kBase;
  if (!options.scale_from) {
    options.searched_lift = free ? std::nullopt : options.lift;
    options.lift.reset();
  }
  absl::StatusOr<CodeFile> file = ParseCode(bytes, options);
  if (!file.ok()) {
    const bool has_stars = !raw.rows.ok() && raw.text.find('*') != std::string::npos;
    return has_stars ? raw.rows.status() : file.status();
  }
  QCLIFT_ASSIGN_OR_RETURN(Base base, BaseOfCode(file->code, free));
  return BaseFile{std::move(base), std::move(file->notes), std::move(file->code.punctured),
                  std::move(file->code.name)};
}

}  // namespace qclift
