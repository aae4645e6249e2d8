// Reading what people type, and showing it back to them safely.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace qclift {

std::string_view Trim(std::string_view text);

// The trimmed pieces between the separators. Empty pieces are kept.
std::vector<std::string_view> Split(std::string_view text, std::string_view separator);

std::string ReplaceAll(std::string_view text, std::string_view from, std::string_view to);

// The whole text, less surrounding blanks, as a number.
std::optional<int64_t> ParseInteger(std::string_view text);
std::optional<double> ParseReal(std::string_view text);

// Control characters and bytes that are not UTF-8 become \xNN, so that they cannot steer a
// terminal.
std::string Printable(std::string_view text);

// Printable, cut short if it is long, and in quotes: for messages.
std::string Quoted(std::string_view text);

}  // namespace qclift
