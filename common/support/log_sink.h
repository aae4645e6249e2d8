// For a program that has a log of its own, such as Python.
#pragma once

#include <string>

#include "common/support/log.h"

namespace qclift {

// The log's lines go there from now on, in place of standard error. It is called on any thread.
using LogSink = void (*)(LogLevel level, const std::string& line);
void SetLogSink(LogSink sink);

}  // namespace qclift
