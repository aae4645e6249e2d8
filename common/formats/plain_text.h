#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>
#include <utility>

#include "common/support/status.h"

namespace qclift {

// A file's bytes as UTF-8 with plain line ends, blanks and minus signs. They are in the encoding
// that their byte-order mark names, or in UTF-8 if they have none. Fails on a file that is not
// text.
absl::StatusOr<std::string> PlainText(std::string_view bytes);

// "line 7: ...".
template <class... Args>
absl::Status BadLine(int line, fmt::format_string<Args...> format, Args&&... args) {
  return BadInput("line {}: {}", line, fmt::format(format, std::forward<Args>(args)...));
}

// The line that holds this place in the text, from 1.
int LineAt(std::string_view text, size_t place);

}  // namespace qclift
