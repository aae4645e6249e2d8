// Text for people: results on standard output, and progress on standard error.
#pragma once

#include <cstdio>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include "common/code/exponent_matrix.h"
#include "common/support/clock.h"
#include "server/display/words.h"

namespace qclift {

// A failure to write is noticed once, when the command ends.
template <class... Args>
void Print(fmt::format_string<Args...> format, Args&&... args) {
  std::fputs(fmt::format(format, std::forward<Args>(args)...).c_str(), stdout);
}

inline void PrintText(const std::string& text) { std::fwrite(text.data(), 1, text.size(), stdout); }

// A remark on standard error.
void Remark(const std::string& line);
// From now on, this thread's remarks go there instead.
void RedirectRemarks(std::function<void(const std::string&)> take);

// In aligned columns. A column of numbers is aligned on the right.
void PrintTable(const TableRows& rows, const std::string& indent = "");
void PrintMatrix(const ExponentMatrix& matrix);

// One line that is rewritten in place on a terminal, and repeated now and then anywhere else.
class ProgressLine {
 public:
  ProgressLine();
  ~ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;

  void Show(const std::string& line);

 private:
  bool on_terminal_;
  bool shown_ = false;
  Clock::time_point start_;
  double next_seconds_;
};

}  // namespace qclift
