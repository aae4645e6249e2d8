#include "proto/wire/export_file.h"

#include <google/protobuf/util/json_util.h>
#include <nlohmann/json.hpp>

#include <optional>

#include "common/formats/plain_text.h"
#include "common/support/text.h"

namespace qclift {

namespace json_form = google::protobuf::util;

std::string ExportHeader() {
  return fmt::format(R"({{"format":"qclift-export","version":{}}})"
                     "\n",
                     kExportVersion);
}

std::string ExportLine(const google::protobuf::Message& record) {
  json_form::JsonPrintOptions options;
  options.preserve_proto_field_names = true;
  std::string line;
  (void)json_form::MessageToJsonString(record, &line, options);  // Only unknown types fail.
  return line + "\n";
}

std::string ExportTrailer(int64_t cells, int64_t history) {
  return fmt::format(R"({{"cells":{},"history":{}}})"
                     "\n",
                     cells, history);
}

bool LooksLikeExport(std::string_view head) {
  return head.find("qclift-export") != std::string_view::npos;
}

absl::StatusOr<v1::ImportRequest> ParseExport(std::string_view bytes) {
  QCLIFT_ASSIGN_OR_RETURN(const std::string text, PlainText(bytes));
  v1::ImportRequest records;
  bool open = false;
  int cells = 0;  // Of the export that is open.
  int history = 0;
  int line = 0;
  int last = 0;
  for (const std::string_view content : Split(text, "\n")) {
    if (++line; content.empty()) continue;
    last = line;
    // Only the outermost keys matter here, and a cell may be huge.
    const auto is_outermost = [](int depth, auto /*event*/, auto& /*value*/) { return depth <= 1; };
    nlohmann::json object = nlohmann::json::parse(content, is_outermost, false);
    if (!open) {
      open = true;
      if (!object.is_object() || object["format"] != "qclift-export") {
        return BadLine(line, "this is not the start of an export of qclift's");
      }
      if (!object["version"].is_number_integer() || object["version"] < 1 ||
          object["version"] > kExportVersion) {
        return BadLine(line, "the format version is not 1 to {}; use a newer qclift",
                       kExportVersion);
      }
      cells = history = 0;
    } else if (!object.is_object()) {
      return BadLine(line, "the JSON is broken or cut short");
    } else if (object.contains("cells")) {
      if (object["cells"] != cells ||
          (object.contains("history") ? object["history"] != history : history > 0)) {
        return BadLine(
            line, "the export has {} cells and {} other records, which are not the numbers here",
            cells, history);
      }
      open = false;
    } else {
      const bool is_history = object.contains("job_record") || object.contains("errors");
      ++(is_history ? history : cells);
      const auto parsed =
          is_history ? json_form::JsonStringToMessage(std::string(content), records.add_history())
                     : json_form::JsonStringToMessage(std::string(content), records.add_cells());
      if (!parsed.ok()) {
        return BadLine(line,
                       "this is not a cell or a job, or this release is older than its writer: {}",
                       Quoted(std::string(parsed.message())));
      }
    }
  }
  if (last == 0) return BadInput("it is empty");
  if (open) return BadLine(last, "the export ends without its last line; is it cut short?");
  return records;
}

}  // namespace qclift
