#include <cstdint>
#include <filesystem>
#include <fstream>
#include <ostream>
#include <string>
#include <vector>

#include "client/cli/place.h"
#include "client/commands/commands.h"
#include "client/output/json.h"
#include "client/output/terminal.h"
#include "common/formats/code_file.h"
#include "common/support/file.h"
#include "common/support/limits.h"
#include "common/support/text.h"
#include "proto/wire/export_file.h"

namespace qclift {
namespace {

// `qclift export code.qc` is an easy slip for someone who wants to convert a code.
absl::Status CheckReplaceable(const std::string& path) {
  std::error_code error;
  if (path == "-" || !std::filesystem::is_regular_file(path, error)) return absl::OkStatus();
  std::string start(100, ' ');
  std::ifstream(path).read(start.data(), std::ssize(start));
  if (start.find("qclift-export") != std::string::npos ||
      !(ReadCodeFile(path, {}).ok() || ReadCodeFile(path, {.lift = kMaxLift}).ok())) {
    return absl::OkStatus();
  }
  return BadInput(
      "{} holds a code, which the export of the store would replace; `qclift convert` changes a "
      "code's format",
      Printable(path));
}

absl::StatusOr<Answer> RunExport(const Arguments& arguments) {
  const std::string path = arguments.Text("FILE");
  if (path == "-" && arguments.Has("--json")) return BadInput("--json has no effect on `export -`");
  QCLIFT_RETURN_IF_ERROR(CheckReplaceable(path));
  QCLIFT_ASSIGN_OR_RETURN(const auto service, OpenService(arguments));
  std::vector<std::string> lines;
  int64_t jobs = 0;
  QCLIFT_RETURN_IF_ERROR(service->Export({}, [&](const v1::Cell& cell) {
    lines.push_back(ExportLine(cell));
    return absl::OkStatus();
  }));
  const int64_t cells = std::ssize(lines);
  QCLIFT_RETURN_IF_ERROR(service->ExportHistory([&](const v1::HistoryEntry& entry) {
    lines.push_back(ExportLine(entry));
    jobs += entry.has_job_record() ? 1 : 0;
    return absl::OkStatus();
  }));
  if (std::error_code error; lines.empty() && path != "-" &&
                             std::filesystem::is_regular_file(path, error) &&
                             !std::filesystem::is_empty(path, error)) {
    return BadInput("the store is empty, so {} is left as it is", Printable(path));
  }
  QCLIFT_RETURN_IF_ERROR(WriteFile(path, [&](std::ostream& out) {
    out << ExportHeader();
    for (const std::string& line : lines) out << line;
    out << ExportTrailer(cells, std::ssize(lines) - cells);
  }));
  if (arguments.Has("--json")) {
    PrintJson({{"cells", cells}, {"jobs", jobs}});
  } else {
    Remark(fmt::format("exported {} and {}", Counted(cells, "cell", "cells"),
                       Counted(jobs, "job", "jobs")));
  }
  return Answer::kYes;
}

}  // namespace

Command ExportCommand() {
  return {
      "export",
      "Write all matrices, ledgers, jobs and error counts as JSON Lines",
      {{Option{"FILE", "", "The file to write; - is standard output", "", Option::Count::kRequired}
            .Output()},
       PlaceOptions()},
      RunExport};
}

}  // namespace qclift
