// Cells as JSON Lines: a header with the format's version, one Cell of archive.proto on each line
// in Protobuf's JSON form, and a last line with their number, so that a file cut short is noticed.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "common/base/status.h"
#include "qclift/v1/archive.pb.h"

namespace qclift {

inline constexpr int kExportVersion = 3;

// Each ends with a newline.
std::string ExportHeader();
std::string ExportLine(const v1::Cell& cell);
std::string ExportTrailer(int64_t cells);

// Whether a file that starts so is meant as one.
bool LooksLikeExport(std::string_view head);

// Several exports, one after another, are one too. Errors name the line.
absl::StatusOr<std::vector<v1::Cell>> ParseExport(std::string_view bytes);

}  // namespace qclift
