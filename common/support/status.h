// Shorthand for making and passing on absl::Status values.
#pragma once

#include <string>
#include <utility>

#include <absl/status/status.h>
#include <absl/status/statusor.h>
#include <fmt/core.h>

namespace qclift {

// The user's arguments or input are at fault. The message says what, where, and what to do.
template <class... Args>
absl::Status BadInput(fmt::format_string<Args...> format, Args&&... args) {
  return absl::InvalidArgumentError(fmt::format(format, std::forward<Args>(args)...));
}

// The request is well formed, but past one of the limits in common/support/limits.h.
template <class... Args>
absl::Status PastLimit(fmt::format_string<Args...> format, Args&&... args) {
  return absl::OutOfRangeError(fmt::format(format, std::forward<Args>(args)...));
}

inline std::string MessageOf(const absl::Status& status) { return std::string(status.message()); }

// The same failure, with "<where>: " in front of its message.
inline absl::Status Within(const std::string& where, const absl::Status& status) {
  return status.ok() ? status : absl::Status(status.code(), where + ": " + MessageOf(status));
}

}  // namespace qclift

#define QCLIFT_RETURN_IF_ERROR(expression)                                \
  do {                                                                    \
    if (absl::Status qclift_status = (expression); !qclift_status.ok()) { \
      return qclift_status;                                               \
    }                                                                     \
  } while (false)

#define QCLIFT_PASTE_EXPANDED(a, b) a##b
#define QCLIFT_PASTE(a, b) QCLIFT_PASTE_EXPANDED(a, b)

// NOLINTBEGIN(bugprone-macro-parentheses): `target` may be a declaration.
#define QCLIFT_ASSIGN_OR_RETURN(target, expression)           \
  auto QCLIFT_PASTE(qclift_result_, __LINE__) = (expression); \
  if (!QCLIFT_PASTE(qclift_result_, __LINE__).ok()) {         \
    return QCLIFT_PASTE(qclift_result_, __LINE__).status();   \
  }                                                           \
  target = *std::move(QCLIFT_PASTE(qclift_result_, __LINE__))
// NOLINTEND(bugprone-macro-parentheses)
