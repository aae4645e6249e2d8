#include "common/support/log.h"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>

#include <atomic>

#include "common/support/log_sink.h"
#include "common/support/text.h"

namespace qclift {
namespace {

spdlog::logger& Logger() {
  static spdlog::logger logger = [] {
    spdlog::logger made("qclift", std::make_shared<spdlog::sinks::stderr_sink_mt>());
    made.set_pattern("%Y-%m-%d %T %l: %v");
    made.set_level(spdlog::level::warn);
    return made;
  }();
  return logger;
}

spdlog::level::level_enum Translate(LogLevel level) {
  if (level == LogLevel::kInfo) return spdlog::level::info;
  return level == LogLevel::kWarning ? spdlog::level::warn : spdlog::level::err;
}

void WriteToLogger(LogLevel level, const std::string& line) {
  Logger().log(Translate(level), line);
}

std::atomic<LogSink> log_sink = WriteToLogger;

}  // namespace

void SetLogSink(LogSink sink) { log_sink = sink; }

void SetLogLevel(LogLevel level) { Logger().set_level(Translate(level)); }

void LogLine(LogLevel level, const std::string& line) {
  if (Logger().should_log(Translate(level))) log_sink.load()(level, Printable(line));
}

}  // namespace qclift
