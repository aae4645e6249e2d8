// The table of formats, and the steps that every file goes through.

#include <absl/strings/match.h>
#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "common/code/column_list.h"
#include "common/code/lifting.h"
#include "common/formats/dialects.h"
#include "common/formats/inflate.h"
#include "common/formats/source_text.h"
#include "common/support/file.h"
#include "common/support/text.h"

namespace qclift {
namespace {

// How far a file must be taken apart for a format to look at it.
enum class Layer : char { kBytes, kText, kNumbers };

struct Input {
  std::string_view bytes;
  ReadOptions options;
  Notes notes;
  Layer layer = Layer::kBytes;
  std::string text;
  NumberRows rows;
  std::string words;  // What stands beside the numbers: titles, footers, names or a script.
  // Why the words after the last row are no numbers. Only a format that states its size has none
  // missing then.
  absl::Status footer;
  int footer_line = 0;
  // Of rows that are those of a variable.
  bool stored = false;
  bool is_json = false;
};

struct InputFormat {
  // What --input-format takes. Several may have one name, and the first that looks right is used.
  const char* name;
  Layer layer;
  bool (*looks_right)(const Input&);  // Null if only its name selects it.
  // It has one of these two.
  absl::StatusOr<Code> (*read)(Input&);
  absl::StatusOr<Variables> (*variables)(std::string_view) = nullptr;
  bool states_size = false;
};

bool IsMatrixMarket(std::string_view text) {
  const size_t at = text.find("%%");
  return at != std::string_view::npos &&
         absl::StartsWithIgnoreCase(std::string(text.substr(at, 20)), "%%MatrixMarket");
}

// For a format that holds H itself, and does not say which way round.
absl::StatusOr<Code> AsH(absl::StatusOr<Code> plain, Input& input) {
  QCLIFT_RETURN_IF_ERROR(plain.status());
  return Upright(*std::move(plain), input.options, input.notes);
}

// Whether the first of these rows of three may be the header of a .qc file, whole or cut short.
bool MayBeHeader(const NumberRows& rows, const ReadOptions& options) {
  const std::vector<int>& first = rows[0].cells;
  if (!options.lift || first.size() != 3) return false;
  if (LooksLikeQc(rows, {first[2]})) return true;
  const int most = std::ranges::max(first);
  return std::ranges::min(first) > 0 && most > LargestCell({rows.begin() + 1, rows.end()}) &&
         ((most == options.lift && options.shifts_from != 1) ||
          (first[0] == 3 && first[1] >= std::ssize(rows) && first[1] < first[2]));
}

// A table whose title may give its N.
absl::StatusOr<Code> ReadTitledTable(Input& input) {
  if (input.options.lift) {
    const std::string title = ReplaceAll(input.words, ":", "=");
    QCLIFT_RETURN_IF_ERROR(CheckAgreesWithLift({.scalars = LiftsNamedIn(title, title)},
                                               input.rows[0].size(), *input.options.lift));
  }
  return ReadBareTable(std::move(input.rows), input.options, input.notes);
}

absl::StatusOr<Code> ReadTableOfRows(Input& input) {
  const NumberRows& rows = input.rows;
  const bool labelled = !input.notes.empty() && input.notes.back().ends_with("taken as labels");
  QCLIFT_RETURN_IF_ERROR(CheckForHiddenCells(input.text, rows, labelled));
  if (MayBeHeader(rows, input.options)) {
    return BadLine(
        rows[0].line,
        "this may be a header with N = {}, perhaps of a file that is cut short, or a row "
        "of shifts. For the first leave out --lift; for the second give --input-format "
        "shifts",
        rows[0].cells[2]);
  }
  if (!input.text.empty()) QCLIFT_RETURN_IF_ERROR(CheckIsOneTable(rows));
  return ReadTitledTable(input);
}

absl::StatusOr<Code> ReadSizedTable(Input& input) {
  input.notes.push_back(
      fmt::format("line {}: this is taken as the table's size", input.rows[0].line));
  input.rows.erase(input.rows.begin());
  return ReadTitledTable(input);
}

absl::StatusOr<Code> ReadShiftsOfText(const std::string& text, Input& input) {
  input.words = WordsOf(text);
  QCLIFT_ASSIGN_OR_RETURN(NumberRows rows, ParseNumberRows(text, input.notes));
  return ReadShifts(std::move(rows), input.options, input.notes);
}

// In the order in which they are tried.
// clang-format off
constexpr InputFormat kInputFormats[] = {
    {"mat", Layer::kBytes, [](const Input& in) { return LooksLikeMat(in.bytes); },
     nullptr, VariablesOfMat},
    {"npy", Layer::kBytes, [](const Input& in) { return LooksLikeNpy(in.bytes); },
     nullptr, VariablesOfNpy},
    {"npz", Layer::kBytes, [](const Input& in) { return LooksLikeZip(in.bytes); },
     nullptr, VariablesOfNpz},
    {"pchk", Layer::kBytes, [](const Input& in) { return LooksLikePchk(in.bytes); },
     [](Input& in) { return AsH(ReadPchk(in.bytes), in); }},

    {"json", Layer::kText,
     [](const Input& in) { return LooksLikeJson(in.text); },
     [](Input& in) { return ReadJsonCode(in.text, in.options, in.notes); }},
    {"mtx", Layer::kText, [](const Input& in) { return IsMatrixMarket(in.text); },
     [](Input& in) -> absl::StatusOr<Code> {
       if (!IsMatrixMarket(in.text)) return BadInput("it has no line %%MatrixMarket");
       return AsH(ReadMatrixMarket(in.text, in.notes), in);
     }},
    {"nr", Layer::kText, [](const Input& in) { return LooksLikeNrTable(in.text); },
     [](Input& in) { return ReadNrTable(in.text, in.options, in.notes); }},
    {"octave", Layer::kText, [](const Input& in) { return LooksLikeOctaveText(in.text); },
     nullptr, VariablesOfOctaveText},
    {"latex", Layer::kText, [](const Input& in) { return LooksLikeLatex(in.text); },
     nullptr, VariablesOfLatex},
    {"matlab", Layer::kText, [](const Input& in) { return LooksLikeScript(in.text); },
     nullptr, VariablesOfScript},
    {"numpy", Layer::kText, nullptr, nullptr, VariablesOfScript},
    {"c", Layer::kText, nullptr, nullptr, VariablesOfScript},
    {"grid", Layer::kText, nullptr,
     [](Input& in) { return ReadShiftsOfText(WithEmptyCellsFilled(in.text), in); }},
    {"pairs", Layer::kText, nullptr,
     [](Input& in) { return ReadShiftsOfText(WithPairsJoined(in.text), in); }},

    {"alist", Layer::kNumbers, [](const Input& in) { return LooksLikeShortAlist(in.rows); },
     [](Input& in) { return AsH(ReadShortAlist(std::move(in.rows)), in); },
     nullptr, true},
    {"rows", Layer::kNumbers, [](const Input& in) { return LooksLikeRowLists(in.rows); },
     [](Input& in) { return ReadRowLists(in.rows, in.options, in.notes); }, nullptr, true},
    {"alist", Layer::kNumbers, [](const Input& in) { return LooksLikeAlist(in.rows); },
     [](Input& in) -> absl::StatusOr<Code> {
       QCLIFT_RETURN_IF_ERROR(CheckWidth({in.rows.data(), 1}, 2));
       return AsH(ReadAlist(in.rows), in);
     }, nullptr, true},
    {"qc", Layer::kNumbers,
     [](const Input& in) {
       return LooksLikeQc(in.rows, in.options) &&
              (!MayBeTriplets(in.rows) || in.rows[0].cells[1] + size_t{1} == in.rows.size());
     },
     [](Input& in) { return ReadQc(std::move(in.rows), in.options, in.notes); }, nullptr, true},
    {"table", Layer::kNumbers, [](const Input& in) { return LooksLikeSizedTable(in.rows); },
     ReadSizedTable, nullptr, true},
    {"table", Layer::kNumbers, [](const Input&) { return true; }, ReadTableOfRows},
    {"csv", Layer::kNumbers, nullptr, ReadTableOfRows},
    {"labelled", Layer::kNumbers, nullptr,
     [](Input& in) { return ReadLabelledTable(std::move(in.rows), in.options, in.notes); }},
    {"shifts", Layer::kNumbers, nullptr,
     [](Input& in) { return ReadShifts(std::move(in.rows), in.options, in.notes); }},
    {"dense", Layer::kNumbers, nullptr,
     [](Input& in) { return ReadDense(in.rows, in.options, in.notes); }},
    {"columns", Layer::kNumbers, nullptr,
     [](Input& in) { return ReadColumnLists(in.rows, in.options, in.notes); }},
    {"triplets", Layer::kNumbers, nullptr,
     [](Input& in) { return ReadTriplets(in.rows, in.options, in.notes); }},
    {"dvb", Layer::kNumbers, nullptr,
     [](Input& in) { return ReadDvbTable(in.rows, std::exchange(in.options.length, {})); }},
};
// clang-format on

// Rows such as 1101 get blanks between their bits.
std::string WithBitsApart(std::string_view text) {
  std::string apart;
  for (const char letter : text) apart += {letter, ' '};
  return apart;
}

absl::Status TakeApartText(Input& input) {
  QCLIFT_ASSIGN_OR_RETURN(input.text, PlainText(input.bytes));
  if (Trim(input.text).empty()) return BadInput("it is empty");
  if (input.text.starts_with(kNotForAff3ct)) input.text.erase(0, kNotForAff3ct.size());
  const bool has_shifts = input.options.lift > 1 || input.options.wanted == Wanted::kDelays;
  // Among shifts, short rows are numbers: "10" is a shift.
  constexpr size_t kLongerThanAnyShift = 10;
  if (input.text.find_first_not_of("01\n") == std::string::npos &&
      (!has_shifts ||
       Trim(input.text.substr(0, input.text.find('\n'))).size() > kLongerThanAnyShift)) {
    input.text = WithBitsApart(input.text);
  }
  return input.options.format.empty() ? CheckIsNotForeign(input.text) : absl::OkStatus();
}

absl::Status TakeApartNumbers(Input& input) {
  const size_t footer = FooterOf(input.text);
  const std::string_view text = input.text;
  input.words = WordsOf(text);
  const bool has_footer = footer > 0 && footer < text.size();
  if (has_footer) {
    input.footer_line = LineAt(text, footer);
    const std::string_view line = text.substr(footer, text.find('\n', footer) - footer);
    input.footer = ParseNumberRow(line, input.footer_line).status();
  }
  absl::StatusOr<NumberRows> rows =
      ParseNumberRows(has_footer ? text.substr(0, footer) : text, input.notes);
  if (!rows.ok() && absl::StrContains(rows.status().message(), "is empty; write -1")) {
    return BadInput("{}, or give --input-format grid", MessageOf(rows.status()));
  }
  QCLIFT_ASSIGN_OR_RETURN(input.rows, std::move(rows));
  return absl::OkStatus();
}

absl::Status TakeApart(Input& input, Layer layer) {
  if (input.layer < Layer::kText && layer >= Layer::kText) {
    QCLIFT_RETURN_IF_ERROR(TakeApartText(input));
  }
  if (input.layer < Layer::kNumbers && layer == Layer::kNumbers) {
    QCLIFT_RETURN_IF_ERROR(TakeApartNumbers(input));
  }
  input.layer = std::max(input.layer, layer);
  return absl::OkStatus();
}

absl::StatusOr<Variables> VariablesOf(const InputFormat& format, Input& input) {
  auto variables = format.variables(format.layer == Layer::kBytes ? input.bytes : input.text);
  if (variables.ok()) input.words = std::move(variables->words);
  return variables;
}

// If the file has variables, its rows of numbers are those of the chosen one.
absl::Status TakeRowsFromVariable(Input& input) {
  for (const InputFormat& format : kInputFormats) {
    if (format.variables == nullptr || format.looks_right == nullptr) continue;
    QCLIFT_RETURN_IF_ERROR(TakeApart(input, format.layer));
    if (!format.looks_right(input)) continue;
    input.is_json = LooksLikeJson(input.text);
    QCLIFT_ASSIGN_OR_RETURN(const Variables variables, VariablesOf(format, input));
    QCLIFT_ASSIGN_OR_RETURN(
        const MatrixVariable* matrix,
        ChooseMatrix(variables, std::exchange(input.options.variable, ""), input.notes));
    QCLIFT_ASSIGN_OR_RETURN(input.rows, TableOf(*matrix));
    input.text.clear();
    input.stored = variables.stored;
    input.layer = Layer::kNumbers;
    break;
  }
  return absl::OkStatus();
}

absl::StatusOr<const InputFormat*> FormatOf(Input& input) {
  const std::string& name = input.options.format;
  const InputFormat* named = nullptr;
  for (const InputFormat& format : kInputFormats) {
    if (name.empty() ? format.looks_right == nullptr : name != format.name) continue;
    if (!name.empty() && named == nullptr && format.layer == Layer::kNumbers) {
      QCLIFT_RETURN_IF_ERROR(TakeRowsFromVariable(input));
    }
    QCLIFT_RETURN_IF_ERROR(TakeApart(input, format.layer));
    if (format.looks_right != nullptr && format.looks_right(input)) return &format;
    named = &format;
  }
  if (named != nullptr) return named;
  return BadInput("--input-format takes one of {}, not {}", fmt::join(InputFormatNames(), ", "),
                  Quoted(name));
}

absl::StatusOr<Code> ReadAnyFormat(Input& input) {
  QCLIFT_ASSIGN_OR_RETURN(const InputFormat* format, FormatOf(input));
  if (format->variables != nullptr) {
    QCLIFT_ASSIGN_OR_RETURN(const Variables variables, VariablesOf(*format, input));
    return CodeFromVariables(variables, input.options, input.notes);
  }
  if (!input.footer.ok()) {
    if (!format->states_size || !format->looks_right(input)) return input.footer;
    input.notes.push_back(
        fmt::format("line {}: the words after the matrix are left out", input.footer_line));
  }
  return format->read(input);
}

absl::StatusOr<Code> WithLift(Code code, std::optional<int> lift, const char* option) {
  if (code.sent() == code.length()) code.punctured.clear();
  if (code.lift == 1 && code.punctured.empty()) {
    std::string name = std::move(code.name);
    std::optional<Code> lifted =
        lift ? AsQuasiCyclic(code, *lift) : WithLargestLift(std::move(code));
    if (!lifted) {
      return BadInput("its H is not made of circulants of size {}; leave out {}", *lift, option);
    }
    code = *std::move(lifted);
    code.name = std::move(name);
  }
  if (lift && code.lift != *lift) {
    return BadInput("it has N = {0}, not {1}; leave out {2}, or scale it with --scale-from {0}",
                    code.lift, *lift, option);
  }
  return code;
}

// With the puncturing and the rows that the options ask for.
absl::StatusOr<Code> Reshaped(Code code, const ReadOptions& options) {
  if (options.puncture) {
    const auto named = ParseColumnList(*options.puncture, code.block_columns);
    QCLIFT_RETURN_IF_ERROR(Within("--puncture", named.status()));
    code.punctured = *named;
    if (code.sent() == code.length()) code.punctured.clear();
  }
  if (options.keep_rows) {
    if (options.keep_rows < 1 || options.keep_rows > code.block_rows) {
      return BadInput("--keep-rows takes a whole number from 1 to {}, not {}", code.block_rows,
                      *options.keep_rows);
    }
    code = FirstRows(std::move(code), *options.keep_rows);
  }
  if (code.sent() == 0) return BadInput("--puncture and --keep-rows leave no bit to send");
  return code;
}

// The bytes themselves, or what they unpack to, which `unpacked` then holds.
absl::StatusOr<std::string_view> WithoutGzip(std::string_view bytes, std::string& unpacked) {
  if (!LooksLikeGzip(bytes)) return bytes;
  QCLIFT_ASSIGN_OR_RETURN(unpacked, Gunzip(bytes));
  return unpacked;
}

}  // namespace

std::vector<std::string> InputFormatNames() {
  std::vector<std::string> names;
  for (const InputFormat& format : kInputFormats) {
    if (std::ranges::count(names, format.name) == 0) names.emplace_back(format.name);
  }
  return names;
}

absl::StatusOr<CodeFile> ParseCode(std::string_view bytes, const ReadOptions& options) {
  for (const std::optional<int>& size :
       {options.lift, options.scale_from, options.length, options.searched_lift}) {
    if (size) QCLIFT_RETURN_IF_ERROR(CheckCodeSize(1, 1, *size, 0));
  }
  if (options.shifts_from && options.shifts_from != 0 && options.shifts_from != 1) {
    return BadInput("--shifts-from takes 0 or 1");
  }
  if (options.scale_from && !options.lift) {
    return BadInput("--scale-from needs the N to scale to; give it with --lift");
  }
  std::string unpacked;
  QCLIFT_ASSIGN_OR_RETURN(bytes, WithoutGzip(bytes, unpacked));
  Input input{bytes, options};
  const std::optional<int> lift = options.scale_from ? options.scale_from : options.lift;
  input.options.lift = lift;
  QCLIFT_ASSIGN_OR_RETURN(Code code, ReadAnyFormat(input));
  QCLIFT_RETURN_IF_ERROR(CheckAllUsed(input.options));
  const bool states_puncturing = !code.punctured.empty();
  QCLIFT_ASSIGN_OR_RETURN(
      code, WithLift(std::move(code), lift, options.scale_from ? "--scale-from" : "--lift"));
  if (options.scale_from) {
    QCLIFT_ASSIGN_OR_RETURN(code, Scaled(std::move(code), *options.lift, input.notes));
  }
  if (!states_puncturing && !options.puncture) {
    QCLIFT_RETURN_IF_ERROR(CheckIsSilentOnPuncturing(input.words));
    code.punctured = PuncturingByStandard(code, input.notes);
  }
  if (LooksLikeGenerator(code)) {
    input.notes.emplace_back(
        "it is read as H, but is dense and looks like a generator matrix. If it is one, `qclift "
        "convert --generator` turns it into an H, though not into a sparse one");
  }
  QCLIFT_ASSIGN_OR_RETURN(code, Reshaped(std::move(code), options));
  return CodeFile{std::move(code), std::move(input.notes)};
}

absl::StatusOr<CodeFile> ReadCodeFile(const std::string& path, const ReadOptions& options) {
  QCLIFT_ASSIGN_OR_RETURN(const std::string bytes, ReadFile(path));
  absl::StatusOr<CodeFile> file = ParseCode(bytes, options);
  QCLIFT_RETURN_IF_ERROR(Within(Printable(path), file.status()));
  for (std::string& note : file->notes) note.insert(0, Printable(path) + ": ");
  return file;
}

absl::StatusOr<RawTable> RawTableOf(std::string_view bytes, const std::string& variable) {
  std::string unpacked;
  QCLIFT_ASSIGN_OR_RETURN(bytes, WithoutGzip(bytes, unpacked));
  // With a format named, no kind of text is refused as foreign.
  Input input{bytes, {.format = "table", .variable = variable}};
  const absl::Status chosen = TakeRowsFromVariable(input);
  if (!chosen.ok()) return RawTable{chosen};
  if (input.is_json) return RawTable{BadInput("JSON says what its numbers are")};
  if (input.layer == Layer::kNumbers) {
    return RawTable{std::move(input.rows), "", input.stored, std::move(input.notes),
                    std::move(input.words)};
  }
  QCLIFT_RETURN_IF_ERROR(CheckAllUsed(input.options));
  absl::StatusOr<NumberRows> rows = ParseNumberRows(input.text, input.notes, true);
  return RawTable{std::move(rows), input.text, false, std::move(input.notes), WordsOf(input.text)};
}

absl::Status CheckIsSilentOnPuncturing(std::string_view words) {
  if (!SpeaksOfPuncturing(words)) return absl::OkStatus();
  return BadInput(
      "it speaks of puncturing, in a form that is not read. Give the block columns that are not "
      "sent with --puncture, or give --puncture none");
}

absl::Status CheckAllUsed(const ReadOptions& options) {
  if (!options.variable.empty()) return BadInput("it has no named matrices; leave out --variable");
  if (options.tall) return BadInput("it holds no H that would be transposed; leave out --tall");
  if (options.length) return BadInput("it gives its length itself; leave out --length");
  if (options.shifts_from) {
    return BadInput("its format fixes what it counts from; leave out --shifts-from");
  }
  return absl::OkStatus();
}

}  // namespace qclift
