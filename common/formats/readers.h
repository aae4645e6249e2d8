// Readers behind ParseCode; dialects.h has the others. Errors and notes name the line, not the
// file. A reader takes each option that it uses out of `options`, and ParseCode refuses the rest.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "common/formats/code_file.h"
#include "common/formats/number_rows.h"

namespace qclift {

// Refuses a size that is not positive or is past the limits. Call it before allocating.
absl::Status CheckCodeSize(int64_t block_rows, int64_t block_columns, int64_t lift,
                           int64_t circulants);

// A table of shifts, in which -1 is a zero block.
absl::StatusOr<Code> CodeFromShifts(std::span<const NumberRow> rows, int lift, Notes& notes);

bool LooksLikeQc(const NumberRows& rows, const ReadOptions& options);
absl::StatusOr<Code> ReadQc(NumberRows rows, ReadOptions& options, Notes& notes);

bool LooksLikeAlist(const NumberRows& rows);
absl::StatusOr<Code> ReadAlist(const NumberRows& rows);

bool LooksLikeNrTable(std::string_view text);
absl::StatusOr<Code> ReadNrTable(std::string_view text, const ReadOptions& options, Notes& notes);

absl::StatusOr<Code> ReadMatrixMarket(std::string_view text, Notes& notes);

bool LooksLikeJson(std::string_view text);
absl::StatusOr<Code> ReadJsonCode(std::string_view text, ReadOptions& options, Notes& notes);
// In quotes, and escaped.
std::string JsonString(const std::string& text);

}  // namespace qclift
