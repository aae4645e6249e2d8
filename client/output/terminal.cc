#include "client/output/terminal.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>

#include "common/support/text.h"

namespace qclift {
namespace {

thread_local std::function<void(const std::string&)> take_remark = [](const std::string& line) {
  std::fputs((line + "\n").c_str(), stderr);
};

// Counts characters, not bytes.
size_t WidthOf(const std::string& text) {
  return std::ranges::count_if(text, [](char byte) { return (byte & 0xc0) != 0x80; });
}

}  // namespace

void Remark(const std::string& line) { take_remark(Printable(line)); }

void RedirectRemarks(std::function<void(const std::string&)> take) {
  take_remark = std::move(take);
}

void PrintTable(const TableRows& rows, const std::string& indent) {
  std::vector<size_t> widths;
  std::vector<bool> numeric;
  for (const std::vector<std::string>& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    numeric.resize(widths.size(), rows.size() > 1);
    for (size_t i = 0; i < row.size(); ++i) {
      widths[i] = std::max(widths[i], WidthOf(Printable(row[i])));
      const bool is_number = row[i].empty() || row[i] == "-" || ParseReal(row[i]);
      if (&row != &rows.front() && !is_number) numeric[i] = false;
    }
  }
  for (const std::vector<std::string>& row : rows) {
    std::string line = indent;
    for (size_t i = 0; i < row.size(); ++i) {
      const std::string cell = Printable(row[i]);
      const std::string padding(widths[i] - WidthOf(cell), ' ');
      line += (numeric[i] ? padding + cell : cell + padding) + "  ";
    }
    Print("{}\n", line.substr(0, line.find_last_not_of(' ') + 1));
  }
}

void PrintMatrix(const ExponentMatrix& matrix) { PrintTable(CellsOf(matrix), "  "); }

ProgressLine::ProgressLine()
    : on_terminal_(isatty(STDERR_FILENO) != 0),
      start_(Clock::now()),
      next_seconds_(on_terminal_ ? 0 : 2) {}

ProgressLine::~ProgressLine() {
  if (shown_) std::fputs("\r\033[K", stderr);
}

void ProgressLine::Show(const std::string& line) {
  const double seconds = SecondsSince(start_);
  if (seconds < next_seconds_) return;
  if (!on_terminal_) {
    constexpr double kLongestSilence = 60;
    next_seconds_ = seconds + std::min(seconds, kLongestSilence);
    Remark(line);
    return;
  }
  next_seconds_ = seconds + 0.1;
  winsize size{};
  ioctl(STDERR_FILENO, TIOCGWINSZ, &size);
  // A line that wraps cannot be rewritten.
  const std::string fitted =
      Printable(line).substr(0, size.ws_col > 0 ? size.ws_col - 1 : line.size());
  std::fputs(("\r" + fitted + "\033[K").c_str(), stderr);
  shown_ = true;
}

}  // namespace qclift
