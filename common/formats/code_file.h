// Codes in files. docs/formats.md describes the formats.
#pragma once

#include <iosfwd>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "common/code/code.h"
#include "common/support/status.h"

namespace qclift {

inline constexpr int kCodeJsonVersion = 1;

// What is wanted of a file. Only a code needs an N: for the others a table's shifts stay as they
// stand, and the code that holds them has a lift that merely gives them room.
enum class Wanted : char { kCode, kDelays, kBase, kPattern };

// An option that has no effect on the file is refused.
struct ReadOptions {
  std::optional<int> lift;  // For a file that holds no N. One that does must agree.
  bool tall = false;        // An H with more rows than columns is not transposed.
  std::string format;       // One of InputFormatNames(). If empty, the content decides.
  std::string variable;     // Which of a file's matrices.
  // Of a list of positions, which need not name the last columns.
  std::optional<int> length;
  // The shifts are those for this N. Shift s becomes floor(s * lift / scale_from), or s mod lift if
  // the table's standard says so.
  std::optional<int> scale_from;
  // What the file counts from, 0 or 1. With 1, a shift 0 is a zero block and 1 the identity.
  std::optional<int> shifts_from;
  // The block columns that are not sent, as ParseColumnList takes them. It replaces what the file
  // or its standard says.
  std::optional<std::string> puncture;
  std::optional<int> keep_rows;  // As FirstRows takes it.
  Wanted wanted = Wanted::kCode;
  // The N at which a base will be lifted. It matters only to a standard's table of many sizes.
  std::optional<int> searched_lift;
};

std::vector<std::string> InputFormatNames();

struct CodeFile {
  Code code;
  std::vector<std::string> notes;  // What was assumed or left out. Show them to the user.
};

// The format is recognised by content, and gzip is undone. A plain H that is made of circulants
// comes out as QC. A standard's table gets that standard's scaling, and its puncturing unless the
// file states one.
absl::StatusOr<CodeFile> ParseCode(std::string_view bytes, const ReadOptions& options = {});
// Errors and notes start with the path.
absl::StatusOr<CodeFile> ReadCodeFile(const std::string& path, const ReadOptions& options = {});

enum class Format : char {
  kQc,
  kAlist,
  kTable,
  kCsv,
  kMatrixMarket,
  kJson,
  kMatlab,
  kNumpy,
  kLatex,
  kMat,
  kNpz
};

// In the order of Format.
std::vector<std::string> FormatNames();
// Its usual one, with the dot.
std::string ExtensionOf(Format format);
// By the extension.
absl::StatusOr<Format> FormatOfPath(const std::string& path);

// Fails if the format cannot hold the code's H.
absl::Status CheckFits(const Code& code, Format format);
// What else a reader of that format will not get back, and what other programs cannot read.
std::vector<std::string> LostIn(const Code& code, Format format);

// The code fits the format.
void WriteCode(const Code& code, Format format, std::ostream& out);
absl::Status WriteCodeFile(const Code& code, Format format, const std::string& path);

}  // namespace qclift
