// A store's records as JSON Lines: a header with the format's version, one Cell or HistoryEntry of
// archive.proto on each line in Protobuf's JSON form, and a last line with their numbers, so that a
// file cut short is noticed.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "common/support/status.h"
#include "qclift/v1/archive.pb.h"

namespace qclift {

inline constexpr int kExportVersion = 3;

// Each ends with a newline.
std::string ExportHeader();
std::string ExportLine(const google::protobuf::Message& record);
std::string ExportTrailer(int64_t cells, int64_t history);

// Whether a file that starts so is meant as one.
bool LooksLikeExport(std::string_view head);

// Several exports, one after another, are one too. Errors name the line.
absl::StatusOr<v1::ImportRequest> ParseExport(std::string_view bytes);

}  // namespace qclift
