#include <cstdint>
#include <filesystem>
#include <ostream>
#include <string>
#include <vector>

#include "client/cli/place.h"
#include "client/commands/commands.h"
#include "client/output/json.h"
#include "client/output/terminal.h"
#include "common/support/file.h"
#include "common/support/text.h"
#include "proto/wire/export_file.h"

namespace qclift {
namespace {

absl::StatusOr<Answer> RunExport(const Arguments& arguments) {
  const std::string path = arguments.Text("FILE");
  if (path == "-" && arguments.Has("--json")) return BadInput("--json has no effect on `export -`");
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
