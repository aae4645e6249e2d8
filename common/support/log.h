// The log, on standard error. spdlog writes it; its headers stay in log.cc.
#pragma once

#include <string>
#include <utility>

#include <fmt/core.h>

namespace qclift {

enum class LogLevel : char { kInfo, kWarning, kError };

// Lines below this level are dropped. At first it is kWarning.
void SetLogLevel(LogLevel level);

// Control characters in the line are escaped.
void LogLine(LogLevel level, const std::string& line);

template <class... Args>
void LogInfo(fmt::format_string<Args...> format, Args&&... args) {
  LogLine(LogLevel::kInfo, fmt::format(format, std::forward<Args>(args)...));
}

template <class... Args>
void LogWarning(fmt::format_string<Args...> format, Args&&... args) {
  LogLine(LogLevel::kWarning, fmt::format(format, std::forward<Args>(args)...));
}

template <class... Args>
void LogError(fmt::format_string<Args...> format, Args&&... args) {
  LogLine(LogLevel::kError, fmt::format(format, std::forward<Args>(args)...));
}

}  // namespace qclift
