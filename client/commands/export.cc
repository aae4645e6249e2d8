#include <cstdint>
#include <ostream>
#include <string>
#include <vector>

#include "client/commands/commands.h"
#include "client/output/json.h"
#include "client/output/terminal.h"
#include "client/session/service.h"
#include "common/base/file.h"
#include "proto/wire/export_file.h"

namespace qclift {
namespace {

absl::StatusOr<Answer> RunExport(const Arguments& arguments) {
  const std::string path = arguments.Text("FILE");
  QCLIFT_RETURN_IF_ERROR(CheckWritable(path));
  QCLIFT_ASSIGN_OR_RETURN(const auto service, OpenService(arguments));
  std::vector<std::string> lines;
  QCLIFT_RETURN_IF_ERROR(service->Export({}, [&](const v1::Cell& cell) {
    lines.push_back(ExportLine(cell));
    return absl::OkStatus();
  }));
  const int64_t cells = std::ssize(lines);
  QCLIFT_RETURN_IF_ERROR(WriteFile(path, [&](std::ostream& out) {
    out << ExportHeader();
    for (const std::string& line : lines) out << line;
    out << ExportTrailer(cells);
  }));
  if (arguments.Has("--json") && path != "-") {
    PrintJson({{"cells", cells}});
  } else {
    Remark("exported " + Counted(cells, "cell", "cells"));
  }
  return Answer::kYes;
}

}  // namespace

Command ExportCommand() {
  return {"export",
          "Write all matrices and ledgers as JSON Lines",
          {{{"FILE", "", "The file to write; - is standard output", "", Option::Count::kRequired}},
           PlaceOptions()},
          RunExport};
}

}  // namespace qclift
