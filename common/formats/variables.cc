#include "common/formats/variables.h"

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <climits>
#include <cmath>
#include <map>
#include <span>
#include <utility>

#include "common/code/lifting.h"
#include "common/formats/dialects.h"
#include "common/support/limits.h"
#include "common/support/text.h"

namespace qclift {
namespace {

// N often is the length, and z often is anything.
enum class LiftName : char { kPlain, kN, kSmallZ, kNone };

LiftName KindOfName(const std::string& name) {
  constexpr std::array kPlain = {"zc",
                                 "lift",
                                 "liftsize",
                                 "liftingsize",
                                 "liftingfactor",
                                 "liftfactor",
                                 "liftingdegree",
                                 "blocksize",
                                 "subblocksize",
                                 "submatrixsize",
                                 "circulantsize",
                                 "circsize",
                                 "zfactor",
                                 "expansionfactor"};
  const std::string bare = ReplaceAll(absl::AsciiStrToLower(name), "_", "");
  if (name == "Z" || std::ranges::count(kPlain, bare) > 0) return LiftName::kPlain;
  if (name == "N") return LiftName::kN;
  return name == "z" ? LiftName::kSmallZ : LiftName::kNone;
}

bool IsWhole(double value) { return value == std::floor(value) && std::abs(value) <= INT_MAX; }

absl::Status NotWhole(double row, double column, double value) {
  return BadInput("row {}, column {} holds {}, where a whole number belongs", row + 1, column + 1,
                  value);
}

// A name that several have, or none, gets a number: h:1, h:2.
std::vector<std::string> LabelsOf(const std::vector<MatrixVariable>& matrices) {
  std::map<std::string, int> uses;
  for (const MatrixVariable& matrix : matrices) ++uses[matrix.name];
  std::map<std::string, int> seen;
  std::vector<std::string> labels;
  for (const MatrixVariable& matrix : matrices) {
    const std::string number = std::to_string(++seen[matrix.name]);
    const std::string suffix = uses[matrix.name] > 1 ? ":" + number : "";
    labels.push_back(matrix.name.empty() ? number : matrix.name + suffix);
  }
  return labels;
}

std::string ListOfMatrices(const std::vector<MatrixVariable>& matrices,
                           const std::vector<std::string>& labels,
                           const std::vector<size_t>& which) {
  constexpr size_t kMostListed = 16;
  std::vector<std::string> words;
  for (const size_t index : std::span(which).first(std::min(which.size(), kMostListed))) {
    words.push_back(fmt::format("{} ({}x{})", Quoted(labels[index]), matrices[index].rows,
                                matrices[index].columns));
  }
  if (which.size() > kMostListed) words.emplace_back("...");
  return fmt::to_string(fmt::join(words, ", "));
}

// A lift that the file names holds for H only if H is made of such circulants.
Code WithNamedLift(Code plain, std::optional<int> lift) {
  std::optional<Code> lifted = lift ? AsQuasiCyclic(plain, *lift) : std::nullopt;
  return lifted ? *std::move(lifted) : std::move(plain);
}

// The lifting degrees at which a table so wide has this length, with up to a quarter punctured.
std::vector<int64_t> LiftsOfLength(int64_t length, int64_t columns) {
  std::vector<int64_t> lifts;
  for (int64_t sent = columns; sent > 1 && 4 * sent > 3 * columns; --sent) {
    if (length % sent == 0) lifts.push_back(length / sent);
  }
  return lifts;
}

// Shifts for N are spread up to N. Those for a length N stay far below it.
absl::Status CheckIsNoLength(const ScalarVariable& scalar, const NumberRows& rows) {
  constexpr int kFarBelow = 4;
  const auto value = static_cast<int>(*scalar.value);
  const std::vector<int64_t> lifts = LiftsOfLength(value, rows[0].size());
  if (KindOfName(scalar.name) != LiftName::kN || scalar.is_ours || lifts.empty() ||
      LargestCell(rows) >= value / std::min(rows[0].size(), kFarBelow)) {
    return absl::OkStatus();
  }
  return BadInput(
      "N = {0} may be the code's length or its lifting degree. For the first give --lift {1}; for "
      "the second give --lift {0}",
      value, lifts[0]);
}

absl::StatusOr<Code> CodeFromMatrix(const Variables& variables, const MatrixVariable& matrix,
                                    ReadOptions& options, Notes& notes) {
  QCLIFT_ASSIGN_OR_RETURN(MatrixValues values, matrix.load());
  const absl::StatusOr<const ScalarVariable*> scalar = ChooseLift(variables, matrix.columns);
  std::optional<int> named;
  if (scalar.ok() && *scalar != nullptr) named = static_cast<int>(*(*scalar)->value);

  if (auto* rows = std::get_if<NumberRows>(&values)) {
    const bool bits = std::ranges::all_of(*rows, IsBinary) && !options.shifts_from;
    // N may be the length, though not in the comment above the LaTeX that we write.
    const bool is_ours =
        matrix.name == "P" || (matrix.name.empty() && named && (*scalar)->in_comment);
    const bool is_h = matrix.name == "H" || (!is_ours && named == matrix.columns);
    if (!bits || !is_h || (options.lift && !named)) {
      const bool says_shifts = named > 1 && options.lift.value_or(*named) == named &&
                               (matrix.name == "P" || matrix.name.empty());
      if (options.wanted == Wanted::kCode) {
        if (!options.lift && !bits) QCLIFT_RETURN_IF_ERROR(scalar.status());
        if (options.lift) {
          QCLIFT_RETURN_IF_ERROR(CheckAgreesWithLift(variables, matrix.columns, *options.lift));
        } else if (named) {
          if (!bits) QCLIFT_RETURN_IF_ERROR(CheckIsNoLength(**scalar, *rows));
          notes.push_back(
              fmt::format("N = {}, beside the matrix, is taken as its lifting degree", *named));
          options.lift = named;
        }
      }
      return (says_shifts ? ReadShifts : ReadBareTable)(std::move(*rows), options, notes);
    }
    notes.emplace_back("a table of zeros and ones is taken as H itself");
    QCLIFT_ASSIGN_OR_RETURN(values, CodeFromBits(*rows));
  }
  Code plain = std::get<Code>(std::move(values));
  // An N that fits vouches for the shape.
  const bool fits = named && AsQuasiCyclic(plain, *named);
  if (!fits || options.tall) plain = Upright(std::move(plain), options, notes);
  return WithNamedLift(std::move(plain), options.lift ? std::nullopt : named);
}

}  // namespace

bool MayNameLift(const std::string& name) { return KindOfName(name) != LiftName::kNone; }

bool SpeaksOfPuncturing(std::string_view words) {
  const std::string lower = absl::AsciiStrToLower(std::string(words));
  return absl::StrContains(ReplaceAll(ReplaceAll(lower, "unpunc", ""), "punctuat", ""), "punc");
}

absl::Status TooManyVariables() {
  return PastLimit("it is past the limit of {} variables", kMaxVariables);
}

void AddStored(MatrixVariable matrix, Variables& variables) {
  variables.words += matrix.name + ' ';
  if (matrix.rows != 1 || matrix.columns != 1 || matrix.name == "H") {
    variables.matrices.push_back(std::move(matrix));
  } else if (MayNameLift(matrix.name)) {
    const absl::StatusOr<NumberRows> table = TableOf(matrix);
    if (table.ok()) variables.scalars.push_back({matrix.name, (*table)[0].cells[0]});
  }
}

std::optional<ExponentMatrix> ShiftsToStore(const Code& code) {
  constexpr int64_t kMostCells = 1 << 22;
  const bool fits = code.lift > 1 && int64_t{code.block_rows} * code.block_columns <= kMostCells;
  return fits ? ExponentsOf(code) : std::nullopt;
}

absl::Status CheckTableSize(int64_t rows, int64_t columns) {
  QCLIFT_RETURN_IF_ERROR(CheckCodeSize(rows, columns, 1, 0));
  if (rows * columns <= kMaxTableCells) return absl::OkStatus();
  return PastLimit("a table of {} by {} is past the limit of {} entries; save H as a sparse matrix",
                   rows, columns, kMaxTableCells);
}

absl::StatusOr<MatrixValues> DenseValues(int64_t rows, int64_t columns,
                                         const std::function<double(int64_t, int64_t)>& at) {
  QCLIFT_RETURN_IF_ERROR(CheckTableSize(rows, columns));
  NumberRows table;
  for (int i = 0; i < rows; ++i) {
    NumberRow& row = table.emplace_back(NumberRow{i + 1, std::vector<int>(columns)});
    for (int j = 0; j < columns; ++j) {
      const double value = at(i, j);
      if (!IsWhole(value)) return NotWhole(i, j, value);
      row.cells[j] = static_cast<int>(value);
    }
  }
  return table;
}

absl::Status SparseValues::Add(double row, double column, double value) {
  if (!IsWhole(row) || !IsWhole(column) || row < 0 || column < 0 ||
      row >= static_cast<double>(rows_) || column >= static_cast<double>(columns_)) {
    return BadInput("row {}, column {} is outside the {} by {} matrix", row + 1, column + 1, rows_,
                    columns_);
  }
  if (!IsWhole(value)) return NotWhole(row, column, value);
  if (value == 0) return absl::OkStatus();
  entries_.push_back({static_cast<int>(row), static_cast<int>(column), static_cast<int>(value)});
  return CheckCodeSize(1, 1, 1, std::ssize(entries_));
}

absl::StatusOr<MatrixValues> SparseValues::Finish() && {
  std::vector<Circulant> places = entries_;
  for (Circulant& place : places) place.shift = 0;
  QCLIFT_ASSIGN_OR_RETURN(Code code, CodeFromOnes(rows_, columns_, std::move(places)));
  const auto other = std::ranges::find_if(entries_, [](auto& entry) { return entry.shift != 1; });
  if (other == entries_.end()) return code;
  if (!CheckTableSize(rows_, columns_).ok()) {
    return BadInput("row {}, column {} holds {}, and H holds only zeros and ones", other->row + 1,
                    other->column + 1, other->shift);
  }
  QCLIFT_ASSIGN_OR_RETURN(MatrixValues table,
                          DenseValues(rows_, columns_, [](int64_t, int64_t) { return 0.0; }));
  for (const auto [row, column, value] : entries_) {
    std::get<NumberRows>(table)[row].cells[column] = value;
  }
  return table;
}

absl::StatusOr<const MatrixVariable*> ChooseMatrix(const Variables& variables,
                                                   const std::string& name, Notes& notes) {
  const std::vector<MatrixVariable>& matrices = variables.matrices;
  const std::string unread = variables.unread.empty() ? "" : "; " + variables.unread;
  if (matrices.empty()) return BadInput("it holds no matrix of numbers{}", unread);
  const std::vector<std::string> labels = LabelsOf(matrices);
  const auto those = [&](auto wanted) {
    std::vector<size_t> which;
    for (size_t i = 0; i < matrices.size(); ++i) {
      if (wanted(i)) which.push_back(i);
    }
    return which;
  };
  std::vector<size_t> tables =
      those([&](size_t i) { return std::min(matrices[i].rows, matrices[i].columns) > 1; });
  if (tables.empty()) {
    // A vector is a code only if its name says so, or it is all that the file holds.
    tables = those([&](size_t i) { return labels[i] == "H" || labels[i] == "P"; });
    if (matrices.size() == 1 && matrices[0].name.empty()) tables = {0};
  }
  const std::vector<size_t> all = those([](size_t) { return true; });

  if (!name.empty()) {
    const auto named =
        those([&](size_t i) { return labels[i] == name || matrices[i].name == name; });
    if (named.empty()) {
      return BadInput("it has no matrix {}; it holds {}", Quoted(name),
                      ListOfMatrices(matrices, labels, all));
    }
    if (named.size() > 1) {
      notes.push_back(fmt::format("the first is read of {}; --variable takes those names too",
                                  ListOfMatrices(matrices, labels, named)));
    }
    return &matrices[named[0]];
  }
  if (tables.empty()) {
    if (matrices.size() == 1) QCLIFT_RETURN_IF_ERROR(matrices[0].load().status());
    return BadInput("it holds no matrix, only {}{}. To read a single row, name it with --variable",
                    ListOfMatrices(matrices, labels, all), unread);
  }
  if (tables.size() == 1) return &matrices[tables[0]];
  std::vector<size_t> like_h = tables;
  std::erase_if(like_h, [&](size_t i) { return !labels[i].starts_with('H'); });
  // A script may have filled its H in with code.
  if (variables.stored && like_h.size() == 1 && labels[like_h[0]] == "H") {
    // P beside H and N is its table of shifts.
    if (tables.size() > 2 || std::ranges::count(labels, "P") == 0) {
      notes.push_back(fmt::format("H is read of {}; --variable picks another",
                                  ListOfMatrices(matrices, labels, tables)));
    }
    return &matrices[like_h[0]];
  }
  return BadInput("it holds several matrices: {}. Pick one with --variable NAME",
                  ListOfMatrices(matrices, labels, tables));
}

absl::StatusOr<const ScalarVariable*> ChooseLift(const Variables& variables, int64_t columns) {
  std::vector<const ScalarVariable*> named;
  for (const ScalarVariable& scalar : variables.scalars) {
    const bool fits =
        scalar.value ? IsWhole(*scalar.value) && *scalar.value >= 1 : !scalar.in_comment;
    if (fits && MayNameLift(scalar.name)) named.push_back(&scalar);
  }
  if (named.empty()) return nullptr;
  const auto rank = [](const ScalarVariable* scalar) {
    return std::pair(scalar->in_comment, KindOfName(scalar->name));
  };
  std::ranges::stable_sort(named, {}, rank);
  const ScalarVariable* best = named[0];
  for (const ScalarVariable* other : named) {
    if (KindOfName(best->name) == LiftName::kN && best->value && other->value &&
        *best->value == *other->value * static_cast<double>(columns)) {
      return other;  // N is the length.
    }
  }
  for (const ScalarVariable* other : named) {
    if (rank(other) != rank(best)) break;
    if (!other->value) {
      return BadInput("the file computes {}, and is never run; give the lifting degree with --lift",
                      Printable(other->name));
    }
    if (best->value && other->value != best->value) {
      return BadInput("the lifting degree may be {} = {} or {} = {}; give it with --lift",
                      Printable(best->name), *best->value, Printable(other->name), *other->value);
    }
  }
  return best;
}

absl::Status CheckAgreesWithLift(const Variables& variables, int64_t columns, int lift) {
  const ScalarVariable* scalar = ChooseLift(variables, columns).value_or(nullptr);
  if (scalar == nullptr) return absl::OkStatus();
  const auto value = static_cast<int>(*scalar->value);
  // The columns of a table may be those of H itself.
  const bool is_length =
      KindOfName(scalar->name) == LiftName::kN && !scalar->is_ours &&
      (value == columns || std::ranges::count(LiftsOfLength(value, columns), lift) > 0);
  if (value == lift || is_length) return absl::OkStatus();
  return BadInput(
      "it says {0} = {1}, which does not fit --lift {2}. If that is the N of its shifts, give "
      "--lift {1} or scale them with --scale-from {1}; if not, give --input-format shifts",
      Printable(scalar->name), value, lift);
}

absl::StatusOr<NumberRows> TableOf(const MatrixVariable& matrix) {
  QCLIFT_ASSIGN_OR_RETURN(MatrixValues values, matrix.load());
  if (auto* rows = std::get_if<NumberRows>(&values)) return std::move(*rows);
  const Code& code = std::get<Code>(values);
  QCLIFT_ASSIGN_OR_RETURN(MatrixValues table, DenseValues(code.block_rows, code.block_columns,
                                                          [](int64_t, int64_t) { return 0.0; }));
  NumberRows& rows = std::get<NumberRows>(table);
  for (const Circulant& one : code.circulants) rows[one.row].cells[one.column] = 1;
  return std::move(rows);
}

absl::StatusOr<Code> CodeFromVariables(const Variables& variables, ReadOptions& options,
                                       Notes& notes) {
  const std::string chosen = std::exchange(options.variable, "");
  QCLIFT_ASSIGN_OR_RETURN(const MatrixVariable* matrix, ChooseMatrix(variables, chosen, notes));
  if (chosen.empty() &&
      (matrix->name == "G" || absl::StartsWithIgnoreCase(matrix->name, "generator"))) {
    return BadInput(
        "its matrix is named {0}, as a generator is, and a code is given by H. To read it as H, or "
        "to turn it into one with `convert --generator`, give --variable {0}",
        Printable(matrix->name));
  }
  Notes own = variables.notes;
  if (!variables.unread.empty()) own.push_back(variables.unread);
  absl::StatusOr<Code> code = CodeFromMatrix(variables, *matrix, options, own);
  const auto reworded = [&](const std::string& text) {
    return variables.stored && text.starts_with("line ") ? "row " + text.substr(5) : text;
  };
  for (const std::string& note : own) notes.push_back(reworded(note));
  if (code.ok()) return code;
  return absl::Status(code.status().code(),
                      reworded(MessageOf(code.status())) +
                          (variables.unread.empty() ? "" : ". Also, " + variables.unread));
}

}  // namespace qclift
