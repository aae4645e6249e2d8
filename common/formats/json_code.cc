// Our JSON, as docs/formats.md describes it. The output of `search --json` is one too.

#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>
#include <climits>
#include <cmath>
#include <cstdlib>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "common/formats/dialects.h"
#include "common/support/text.h"

namespace qclift {
namespace {

using Json = nlohmann::json;

absl::StatusOr<int> IntegerOf(const Json& value, const char* what) {
  const double number = value.is_number() ? value.get<double>() : 0.5;
  if (number != std::floor(number) || std::abs(number) > INT_MAX) {
    return BadInput("\"{}\" has a {} where a whole number belongs", what,
                    value.is_number() ? "fraction or a huge number" : value.type_name());
  }
  return static_cast<int>(number);
}

absl::StatusOr<std::vector<int>> IntegersOf(const Json& list, const char* what) {
  if (!list.is_array()) {
    return BadInput("\"{}\" has a {} where a list belongs", what, list.type_name());
  }
  std::vector<int> numbers;
  for (const Json& value : list) {
    QCLIFT_ASSIGN_OR_RETURN(numbers.emplace_back(), IntegerOf(value, what));
  }
  return numbers;
}

absl::StatusOr<Code> FromMatrix(const Json& document, std::optional<int> lift, ReadOptions& options,
                                Notes& notes) {
  NumberRows rows;
  for (const Json& cells : document["matrix"]) {
    if (!cells.is_array() || cells.empty()) return BadInput("\"matrix\" is not a list of rows");
    NumberRow& row = rows.emplace_back(NumberRow{static_cast<int>(rows.size()) + 1});
    for (const Json& cell : cells) {
      std::vector<int> shifts(1);
      if (cell.is_array()) {
        QCLIFT_ASSIGN_OR_RETURN(shifts, IntegersOf(cell, "matrix"));
      } else {
        QCLIFT_ASSIGN_OR_RETURN(shifts[0], IntegerOf(cell, "matrix"));
      }
      for (size_t i = 1; i < shifts.size(); ++i) row.more.emplace_back(row.size(), shifts[i]);
      row.cells.push_back(shifts.empty() ? ExponentMatrix::kZeroBlock : shifts[0]);
    }
  }
  if (rows.empty()) return BadInput("\"matrix\" is empty");
  const bool is_ours = document.contains("format") && document["format"] == "qclift-code";
  for (const auto& [key, size] :
       {std::pair("rows", static_cast<int>(rows.size())), {"columns", rows[0].size()}}) {
    if (is_ours && document.contains(key) && document[key] != size) {
      return BadInput("\"matrix\" has {} {}, and \"{}\" says otherwise", size, key, key);
    }
  }
  // Here the "lines" are the rows of the matrix.
  const auto reworded = [](const std::string& text) {
    return text.starts_with("line ") ? "matrix row " + text.substr(5) : text;
  };
  const auto read_table = is_ours || document.contains("memory") ? ReadShifts : ReadBareTable;
  absl::StatusOr<Code> code =
      lift ? CodeFromShifts(rows, *lift, notes) : read_table(std::move(rows), options, notes);
  for (std::string& note : notes) note = reworded(note);
  if (code.ok()) return code;
  return absl::Status(code.status().code(), reworded(MessageOf(code.status())));
}

absl::StatusOr<Code> FromCirculants(Json& document, int lift) {
  Code code{.lift = lift};
  QCLIFT_ASSIGN_OR_RETURN(code.block_rows, IntegerOf(document["rows"], "rows"));
  QCLIFT_ASSIGN_OR_RETURN(code.block_columns, IntegerOf(document["columns"], "columns"));
  const Json& list = document["circulants"];
  QCLIFT_RETURN_IF_ERROR(
      CheckCodeSize(code.block_rows, code.block_columns, lift, std::ssize(list)));
  for (const Json& entry : list) {
    QCLIFT_ASSIGN_OR_RETURN(const std::vector<int> at, IntegersOf(entry, "circulants"));
    if (at.size() != 3 || std::ranges::min(at) < 0 || at[0] >= code.block_rows ||
        at[1] >= code.block_columns || at[2] >= lift) {
      return BadInput("circulant {} is not a row, a column and a shift within the code",
                      code.circulants.size() + 1);
    }
    code.circulants.push_back({at[0], at[1], at[2]});
  }
  std::ranges::sort(code.circulants);
  if (std::ranges::adjacent_find(code.circulants) != code.circulants.end()) {
    return BadInput("a circulant is given twice");
  }
  return code;
}

// An unknown key may be a known one misspelt. Only the result of a search has others by right, and
// a text is a comment.
absl::Status CheckKeys(const Json& document) {
  constexpr std::array kKeys = {"format", "version",    "lift",      "rows", "columns",
                                "matrix", "circulants", "punctured", "name", "memory"};
  for (const auto& [key, value] : document.items()) {
    const bool is_idle = (document.contains("status") || value.is_string()) && !MayNameLift(key) &&
                         !SpeaksOfPuncturing(key);
    if (is_idle || std::ranges::count(kKeys, key) > 0) continue;
    return BadInput(
        "the key {} is not known. N is \"lift\", and the block columns that are not sent are "
        "\"punctured\", counted from 0; rename the key or remove it",
        Quoted(key));
  }
  return absl::OkStatus();
}

}  // namespace

std::string JsonString(const std::string& text) {
  return Json(text).dump(-1, ' ', false, Json::error_handler_t::replace);
}

// Two braces begin a list of Mathematica or C, and a script assigns its dictionary to a name.
bool LooksLikeJson(std::string_view text) {
  const size_t open = text.find('{');
  if (open == std::string_view::npos) return false;
  const std::string_view before = Trim(text.substr(0, open));
  const std::string_view after = Trim(text.substr(open + 1));
  if (before.empty()) return !after.starts_with('{');
  return after.starts_with('"') && ((!before.ends_with('=') && !before.ends_with('(')) ||
                                    text.find("\"lift\"") != std::string_view::npos);
}

absl::StatusOr<Code> ReadJsonCode(std::string_view text, ReadOptions& options, Notes& notes) {
  Json document;
  try {
    document = Json::parse(text, nullptr, /*allow_exceptions=*/true, /*ignore_comments=*/true);
  } catch (const Json::parse_error& error) {
    return BadLine(LineAt(text, error.byte - 1),
                   "the JSON is broken or cut short here, or other text stands beside it");
  } catch (const Json::out_of_range&) {
    return BadInput("the JSON holds a number that is too large");
  }
  if (!document.is_object()) {
    return BadInput("the JSON is a bare {}, and no object", document.type_name());
  }
  if (document.contains("version") && document["version"] != kCodeJsonVersion) {
    return BadInput("its format version is not {}; use a newer qclift", kCodeJsonVersion);
  }
  if (!document["matrix"].is_array() && !document["circulants"].is_array()) {
    return BadInput(
        "the JSON has no list \"matrix\" or \"circulants\". If it holds one matrix under another "
        "name, say what that is: --input-format rows or columns for lists of positions, dense for "
        "H, or shifts");
  }
  QCLIFT_RETURN_IF_ERROR(CheckKeys(document));
  std::optional<int> lift;
  if (document.contains("lift")) {
    QCLIFT_ASSIGN_OR_RETURN(lift, IntegerOf(document["lift"], "lift"));
  }
  if (!lift && !options.lift && options.wanted == Wanted::kCode && document.contains("memory")) {
    return BadInput(
        "this is a coupled code, which has no end: `verify` takes it with --coupled, and `convert` "
        "gives it a length with --terminated L or --tail-biting L");
  }
  const bool has_matrix = document["matrix"].is_array();
  if (!has_matrix && !lift) lift = options.lift;
  if (!has_matrix && !lift) return BadInput("the JSON has no \"lift\"; give N with --lift");
  QCLIFT_ASSIGN_OR_RETURN(Code code, has_matrix ? FromMatrix(document, lift, options, notes)
                                                : FromCirculants(document, *lift));
  if (document["name"].is_string()) code.name = document["name"];
  // The result of a search lists its punctured columns only if it has any.
  if (document.contains("status")) code.punctured.resize(code.block_columns);
  if (!document.contains("punctured")) return code;
  QCLIFT_ASSIGN_OR_RETURN(const std::vector<int> punctured,
                          IntegersOf(document["punctured"], "punctured"));
  code.punctured.resize(code.block_columns);
  for (const int column : punctured) {
    if (column < 0 || column >= code.block_columns) {
      return BadInput("there is no block column {} to puncture", column);
    }
    code.punctured[column] = true;
  }
  if (code.sent() == 0) return BadInput("every block column is punctured");
  return code;
}

}  // namespace qclift
