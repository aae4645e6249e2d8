// The readers behind the table of formats in read_code.cc, one to a file, and what they share.
// They follow the rules in readers.h.
#pragma once

#include <iosfwd>

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "common/formats/readers.h"
#include "common/formats/variables.h"

namespace qclift {

// exponents.cc
bool IsBinary(const NumberRow& row);
absl::StatusOr<Code> CodeFromBits(const NumberRows& rows);
// The ones may be in any order. Fails if one is outside or given twice.
absl::StatusOr<Code> CodeFromOnes(int64_t rows, int64_t columns, std::vector<Circulant> ones);
Code Transposed(Code plain);
// Transposed, with a note, if it has more rows than columns and is not meant to.
Code Upright(Code plain, ReadOptions& options, Notes& notes);
// Whether 0 may stand for a zero block in this table, whose rows have one width.
bool SeemsCountedFromOne(std::span<const NumberRow> rows, std::optional<int> lift);
inline constexpr const char* kFromOneAdvice =
    "If 0 is a zero block and the shifts count from 1, give --shifts-from 1";
void CountShiftsFromZero(std::span<NumberRow> rows);

int LargestCell(const NumberRows& rows);

// shift_table.cc: a table that is known to hold shifts, and what its standard says of it.
absl::StatusOr<Code> ReadShifts(NumberRows rows, ReadOptions& options, Notes& notes);
// The code at another N.
absl::StatusOr<Code> Scaled(Code code, int lift, Notes& notes);
// Its standard's puncturing, with a note if there is any.
std::vector<bool> PuncturingByStandard(const Code& code, Notes& notes);

// nr_table.cc: fails if this table, of 5G NR's pattern, shows that it is meant for another N.
absl::Status CheckIsNrTableFor(const NumberRows& rows, int lift);

// bare_table.cc
absl::StatusOr<Code> ReadDense(const NumberRows& rows, ReadOptions& options, Notes& notes);
// H or shifts. It refuses a table that may well be a third thing.
absl::StatusOr<Code> ReadBareTable(NumberRows rows, ReadOptions& options, Notes& notes);
// Without the line and the column that number it.
absl::StatusOr<Code> ReadLabelledTable(NumberRows rows, ReadOptions& options, Notes& notes);
// Fails if the lines that are left out between these rows may part several tables of shifts.
absl::Status CheckIsOneTable(const NumberRows& rows);
// Whether the first cells of the rows count up from 0 or 1.
bool NumbersItsRows(std::span<const NumberRow> rows);
// Under the line `rows columns` or `columns rows`.
bool LooksLikeSizedTable(const NumberRows& rows);

// table_cells.cc: cells that ParseNumberRows cannot tell from separators.
// Fails if the text of these rows seems to have such cells, or labels that pass for cells.
// `labelled` says that the labels of its rows and columns have been left out.
absl::Status CheckForHiddenCells(std::string_view text, const NumberRows& rows, bool labelled);
std::string WithEmptyCellsFilled(std::string_view text);
std::string WithPairsJoined(std::string_view pairs);

// AFF3CT reads each cell as one number of 16 bits, and drops the rest without a word. It fails on a
// file that begins with this line, which our readers pass over.
inline constexpr std::string_view kNotForAff3ct =
    "Not for AFF3CT, which would misread this table. Convert it to an alist.";

bool LooksLikeShortAlist(const NumberRows& rows);
// The rows look like one.
absl::StatusOr<Code> ReadShortAlist(NumberRows rows);

// Only with a header; without, it takes the user's word.
bool LooksLikeRowLists(const NumberRows& rows);
absl::StatusOr<Code> ReadRowLists(const NumberRows& rows, ReadOptions& options, Notes& notes);
absl::StatusOr<Code> ReadColumnLists(const NumberRows& rows, ReadOptions& options, Notes& notes);
// Fails if a number before the positions of each line counts them.
absl::Status CheckHasNoCounts(std::span<const NumberRow> lines);

bool MayBeTriplets(const NumberRows& rows);
absl::StatusOr<Code> ReadTriplets(const NumberRows& rows, ReadOptions& options, Notes& notes);

absl::StatusOr<Code> ReadDvbTable(const NumberRows& rows, std::optional<int> length);

bool LooksLikePchk(std::string_view bytes);
absl::StatusOr<Code> ReadPchk(std::string_view bytes);

bool LooksLikeMat(std::string_view bytes);
absl::StatusOr<Variables> VariablesOfMat(std::string_view bytes);
absl::Status CheckMatioIsThere();
// H, and for a QC code N and P. A failure shows in the stream's state.
void WriteMat(const Code& code, std::ostream& out);

bool LooksLikeOctaveText(std::string_view text);
absl::StatusOr<Variables> VariablesOfOctaveText(std::string_view text);

bool LooksLikeNpy(std::string_view bytes);
absl::StatusOr<Variables> VariablesOfNpy(std::string_view bytes);
bool LooksLikeZip(std::string_view bytes);
absl::StatusOr<Variables> VariablesOfNpz(std::string_view bytes);
// H as scipy.sparse.save_npz writes it, and beside it N and P. As WriteMat.
void WriteNpz(const Code& code, std::ostream& out);

bool LooksLikeScript(std::string_view text);
absl::StatusOr<Variables> VariablesOfScript(std::string_view text);

bool LooksLikeLatex(std::string_view text);
absl::StatusOr<Variables> VariablesOfLatex(std::string_view text);

// foreign.cc: fails, saying what to do, on the kinds of file that are known and not read.
absl::Status CheckIsNotForeign(std::string_view text);
// Whether this plain or QC matrix looks more like a generator than like an H.
bool LooksLikeGenerator(const Code& code);

// read_code.cc
// A file's numbers before they are given a meaning: its lines, which may hold stars, or the rows of
// its one matrix.
struct RawTable {
  absl::StatusOr<NumberRows> rows;
  std::string text;     // If the rows are its lines.
  bool stored = false;  // As in Variables.
  Notes notes;
  std::string words;  // What stands beside the numbers.
};
absl::StatusOr<RawTable> RawTableOf(std::string_view bytes, const std::string& variable);
// Words do not say what they count from, or whether they count bits, so they are never guessed at.
absl::Status CheckIsSilentOnPuncturing(std::string_view words);
// Fails on an option that says how to read a file, and is still there.
absl::Status CheckAllUsed(const ReadOptions& options);

}  // namespace qclift
