#include "common/formats/plain_text.h"

#include <absl/strings/str_replace.h>
#include <unicode/ucnv.h>
#include <unicode/unistr.h>

#include <algorithm>
#include <cstdint>
#include <memory>

namespace qclift {

absl::StatusOr<std::string> PlainText(std::string_view bytes) {
  const auto size = static_cast<int32_t>(std::min<size_t>(bytes.size(), INT32_MAX));
  UErrorCode error = U_ZERO_ERROR;
  const char* const first = std::to_address(bytes.begin());
  const char* encoding = ucnv_detectUnicodeSignature(first, size, nullptr, &error);
  std::string text;
  if (encoding == nullptr) {
    text = bytes;
  } else if (size < INT32_MAX) {
    icu::UnicodeString(first, size, encoding).toUTF8String(text);
  } else {
    return PastLimit("a text with a byte-order mark is limited to 2 GB; save it without one");
  }
  if (const size_t zero = text.find('\0'); zero != std::string::npos) {
    return BadLine(LineAt(text, zero),
                   "it holds a zero byte, so this is not a text file. If it is compressed, unpack "
                   "it; save a spreadsheet as CSV, and UTF-16 with a byte-order mark");
  }
  if (text.ends_with('\x1a')) text.pop_back();  // DOS's end of file.
  return absl::StrReplaceAll(text, {{"\r\n", "\n"},
                                    {"\r", "\n"},
                                    {"\ufeff", ""},
                                    {"\u200b", ""},
                                    {"\u2212", "-"},
                                    {"\u2010", "-"},
                                    {"\u2011", "-"},
                                    {"\u2013", "-"},
                                    {"\u2014", "-"},
                                    {"\u00a0", " "},
                                    {"\u2009", " "},
                                    {"\u202f", " "},
                                    {"\u3000", " "}});
}

int LineAt(std::string_view text, size_t place) {
  return 1 + static_cast<int>(std::ranges::count(text.substr(0, place), '\n'));
}

}  // namespace qclift
