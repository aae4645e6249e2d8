#include <absl/strings/ascii.h>
#include <fmt/format.h>
#include <ostream>

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "common/code/standards.h"
#include "common/code/tanner_graph.h"
#include "common/formats/code_file.h"
#include "common/formats/dialects.h"
#include "common/support/file.h"
#include "common/support/limits.h"
#include "common/support/text.h"

namespace qclift {
namespace {

struct FormatSpec {
  const char* name;
  std::array<const char*, 2> extensions;
};

// In the order of Format.
constexpr FormatSpec kFormats[] = {{"qc", {".qc"}},
                                   {"alist", {".alist", ".a"}},
                                   {"table", {".txt", ".tsv"}},
                                   {"csv", {".csv"}},
                                   {"mtx", {".mtx", ".mm"}},
                                   {"json", {".json"}},
                                   {"matlab", {".m"}},
                                   {"numpy", {".py"}},
                                   {"latex", {".tex"}},
                                   {"mat", {".mat"}},
                                   {"npz", {".npz"}}};

// Neither has a square bracket, which an older qclift would take for a second matrix.
constexpr const char* kMatlabForH = R"(
% Shift s puts the 1 of a block's row k in column mod(k + s, N), and -1 is a zero block.
shifts = P(:);
blocks = find(shifts >= 0);
H = sparse(mod(blocks - 1, size(P, 1)) * N + (1:N), ...
           floor((blocks - 1) / size(P, 1)) * N + mod(shifts(blocks) + (0:N-1), N) + 1, ...
           1, size(P, 1) * N, size(P, 2) * N);
clear shifts blocks;
)";
constexpr const char* kPythonForH = R"(

def lifted(shifts, size):
    """Shift s puts the 1 of a block's row k in column (k + s) mod size; -1 is a zero block."""
    i, j = np.nonzero(shifts >= 0)
    k = np.arange(size).reshape(-1, 1)
    rows = (i * size + k).ravel()
    columns = (j * size + np.mod(np.extract(shifts >= 0, shifts) + k, size)).ravel()
    return scipy.sparse.csr_matrix((np.ones_like(rows), (rows, columns)),
                                   shape=tuple(size * np.array(shifts.shape)))


H = lifted(P, N)
)";

struct Syntax {
  const char* before = "";  // Each row.
  const char* between = " ";
  const char* after = "\n";
  const char* after_last = "\n";
  const char* joiner = "&";  // Of the shifts of one cell.
  bool brackets = false;     // Around those.
};

// A plain H is written as zeros and ones if `as_bits`, and else as shifts of size 1.
void WriteTable(const Code& code, const Syntax& syntax, bool as_bits, std::ostream& out) {
  auto next = code.circulants.begin();
  for (int row = 0; row < code.block_rows; ++row) {
    std::string line = syntax.before;
    for (int column = 0; column < code.block_columns; ++column) {
      std::vector<int> shifts;
      for (; next != code.circulants.end() && next->row == row && next->column == column; ++next) {
        shifts.push_back(next->shift);
      }
      if (shifts.empty()) shifts = {ExponentMatrix::kZeroBlock};
      if (as_bits && code.lift == 1) ++shifts[0];
      const std::string cell = fmt::to_string(fmt::join(shifts, syntax.joiner));
      line += (column > 0 ? syntax.between : "") +
              (syntax.brackets && shifts.size() > 1 ? "[" + cell + "]" : cell);
    }
    out << line << (row + 1 < code.block_rows ? syntax.after : syntax.after_last);
  }
}

bool Aff3ctWouldMisread(const Code& code) {
  return LayersOf(code) > 1 || std::ranges::any_of(code.circulants, [](const Circulant& one) {
           return one.shift > INT16_MAX;
         });
}

// A file that is silent on it gets its standard's puncturing.
bool MustStatePuncturing(const Code& code) {
  return !code.punctured.empty() || !StandardPuncturing(code).empty();
}

void WriteQc(const Code& code, std::ostream& out) {
  if (Aff3ctWouldMisread(code)) out << kNotForAff3ct << '\n';
  out << fmt::format("{} {} {}\n\n", code.block_columns, code.block_rows, code.lift);
  WriteTable(code, {}, false, out);
  if (!MustStatePuncturing(code)) return;
  for (int column = 0; column < code.block_columns; ++column) {
    out << (column == 0 ? '\n' : ' ')
        << (!code.punctured.empty() && code.punctured[column] ? 0 : 1);
  }
  out << '\n';
}

// Counted from 1, and in order.
std::vector<int> Listed(std::span<const int> nodes) {
  std::vector<int> list(nodes.begin(), nodes.end());
  for (int& node : list) ++node;
  std::ranges::sort(list);
  return list;
}

void WriteAlist(const TannerGraph& graph, std::ostream& out) {
  std::array<std::vector<int>, 2> degrees;
  for (int v = 0; v < graph.variables(); ++v) degrees[0].push_back(graph.Degree(v));
  for (int c = 0; c < graph.checks(); ++c) {
    degrees[1].push_back(static_cast<int>(graph.VariablesOf(c).size()));
  }
  const std::array most = {std::ranges::max(degrees[0]), std::ranges::max(degrees[1])};
  out << fmt::format("{} {}\n{} {}\n{}\n{}\n", graph.variables(), graph.checks(), most[0], most[1],
                     fmt::join(degrees[0], " "), fmt::join(degrees[1], " "));
  for (const int side : {0, 1}) {
    for (int node = 0; node < std::ssize(degrees[side]); ++node) {
      std::vector<int> list = Listed(side == 0 ? graph.ChecksOf(node) : graph.VariablesOf(node));
      list.resize(most[side]);
      out << fmt::format("{}\n", fmt::join(list, " "));
    }
  }
}

void WriteMatrixMarket(const TannerGraph& graph, std::ostream& out) {
  out << fmt::format("%%MatrixMarket matrix coordinate integer general\n{} {} {}\n", graph.checks(),
                     graph.variables(), graph.edges());
  for (int v = 0; v < graph.variables(); ++v) {
    for (const int row : Listed(graph.ChecksOf(v))) out << fmt::format("{} {} 1\n", row, v + 1);
  }
}

void WriteJson(const Code& code, std::ostream& out) {
  out << fmt::format(
      R"({{"format": "qclift-code", "version": {}, "lift": {}, "rows": {}, "columns": {},)",
      kCodeJsonVersion, code.lift, code.block_rows, code.block_columns);
  if (!code.name.empty()) out << "\n \"name\": " << JsonString(code.name) << ',';
  std::vector<int> punctured;
  for (int column = 0; column < std::ssize(code.punctured); ++column) {
    if (code.punctured[column]) punctured.push_back(column);
  }
  if (MustStatePuncturing(code)) {
    out << fmt::format("\n \"punctured\": [{}],", fmt::join(punctured, ", "));
  }
  constexpr int kSmallTable = 1 << 16;
  if (code.lift > 1 && int64_t{code.block_rows} * code.block_columns <= kSmallTable) {
    out << "\n \"matrix\": [\n";
    WriteTable(code, {"  [", ", ", "],\n", "]", ", ", true}, false, out);
  } else {
    out << "\n \"circulants\": [";
    for (const Circulant& one : code.circulants) {
      out << fmt::format("{}\n  [{}, {}, {}]", &one == code.circulants.data() ? "" : ",", one.row,
                         one.column, one.shift);
    }
  }
  out << "]}\n";
}

}  // namespace

std::vector<std::string> FormatNames() {
  std::vector<std::string> names;
  for (const FormatSpec& format : kFormats) names.emplace_back(format.name);
  return names;
}

std::string ExtensionOf(Format format) { return kFormats[static_cast<int>(format)].extensions[0]; }

absl::StatusOr<Format> FormatOfPath(const std::string& path) {
  const std::string lower = absl::AsciiStrToLower(path);
  std::vector<const char*> usual;
  for (const FormatSpec& format : kFormats) {
    for (const char* extension : format.extensions) {
      if (extension != nullptr && lower.ends_with(extension)) {
        return static_cast<Format>(&format - kFormats);
      }
    }
    usual.push_back(format.extensions[0]);
  }
  return BadInput("the extension of {} names no format; use one of {}, or give --format",
                  Quoted(path), fmt::join(usual, " "));
}

absl::Status CheckFits(const Code& code, Format format) {
  if (format == Format::kMat) return CheckMatioIsThere();
  if (format == Format::kAlist || format == Format::kMatrixMarket || format == Format::kJson ||
      format == Format::kNpz) {
    return absl::OkStatus();
  }
  if (int64_t{code.block_rows} * code.block_columns > kMaxTableCells) {
    return PastLimit("a table of {} by {} is past the limit of {} entries; write an alist",
                     code.block_rows, code.block_columns, kMaxTableCells);
  }
  if ((format == Format::kMatlab || format == Format::kNumpy) && !ExponentsOf(code)) {
    return BadInput(
        "an array cannot hold this code's multi-edge blocks; write .mat for MATLAB, or .npz "
        "for SciPy");
  }
  return absl::OkStatus();
}

std::vector<std::string> LostIn(const Code& code, Format format) {
  std::vector<std::string> lost;
  if (MustStatePuncturing(code) && format != Format::kQc && format != Format::kJson) {
    lost.emplace_back(
        code.punctured == StandardPuncturing(code)
            ? "this format has no place for the puncturing, which is the standard's; qclift will "
              "restore it, and other programs must be told"
        : code.punctured.empty()
            ? "this format cannot say that every bit is sent; read it with --puncture none"
            : "this format has no place for the puncturing; .qc and .json keep it");
  }
  if (format == Format::kQc && Aff3ctWouldMisread(code)) {
    lost.emplace_back(
        "AFF3CT cannot read multi-edge blocks or shifts above 32767, so the first line makes it "
        "refuse this file; for AFF3CT write an alist");
  }
  if (!code.name.empty() && format != Format::kJson) {
    lost.emplace_back("this format has no place for the code's name; .json keeps it");
  }
  if (code.lift > 1 && (format == Format::kTable || format == Format::kCsv)) {
    lost.push_back(
        fmt::format("this format has no place for N; read it with --lift {}", code.lift));
  }
  const bool states_lift = format == Format::kQc || format == Format::kJson ||
                           format == Format::kMat || format == Format::kNpz;
  const bool as_h = format == Format::kAlist || format == Format::kMatrixMarket ||
                    (code.lift == 1 && !states_lift);
  if (as_h && code.checks() > code.length()) {
    lost.emplace_back("H has more rows than columns; read it with --tall");
  }
  return lost;
}

void WriteCode(const Code& code, Format format, std::ostream& out) {
  const char* name = code.lift > 1 ? "P" : "H";
  const auto state_lift = [&](const char* before, const char* after) {
    if (code.lift > 1) out << fmt::format("{}N = {}{}\n", before, code.lift, after);
  };
  switch (format) {
    case Format::kQc: return WriteQc(code, out);
    case Format::kAlist: return WriteAlist(TannerGraph(code), out);
    case Format::kTable: return WriteTable(code, {.between = "\t"}, true, out);
    case Format::kCsv: return WriteTable(code, {.between = ","}, true, out);
    case Format::kMatrixMarket: return WriteMatrixMarket(TannerGraph(code), out);
    case Format::kJson: return WriteJson(code, out);
    case Format::kMatlab:
      state_lift("", ";");
      out << name << " = [\n";
      WriteTable(code, {"  ", " ", ";\n", "];\n"}, true, out);
      if (code.lift > 1) out << kMatlabForH;
      return;
    case Format::kNumpy:
      out << "import numpy as np\n" << (code.lift > 1 ? "import scipy.sparse\n\n" : "\n");
      state_lift("", "");
      out << name << " = np.array([\n";
      WriteTable(code, {"    [", ", ", "],\n", "]])\n"}, true, out);
      if (code.lift > 1) out << kPythonForH;
      return;
    case Format::kMat: return WriteMat(code, out);
    case Format::kNpz: return WriteNpz(code, out);
    case Format::kLatex:
      state_lift("% ", "");
      // amsmath's matrices stop at ten columns.
      out << fmt::format("\\left[\\begin{{array}}{{*{{{}}}{{r}}}}\n", code.block_columns);
      return WriteTable(code, {"  ", " & ", " \\\\\n", "\n\\end{array}\\right]\n", "\\&"}, true,
                        out);
  }
}

absl::Status WriteCodeFile(const Code& code, Format format, const std::string& path) {
  QCLIFT_RETURN_IF_ERROR(CheckFits(code, format));
  return WriteFile(path, [&](std::ostream& out) { WriteCode(code, format, out); });
}

}  // namespace qclift
