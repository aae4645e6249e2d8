// Whole files. The path "-" is standard input or output.
#pragma once

#include <iosfwd>

#include <functional>
#include <string>
#include <string_view>

#include "common/support/status.h"

namespace qclift {

// Refuses a file past kMaxFileBytes.
absl::StatusOr<std::string> ReadFile(const std::string& path);
// The same, but a file has no limit if `may_be_large` says so of its first bytes.
absl::StatusOr<std::string> ReadLargeFile(const std::string& path,
                                          bool (*may_be_large)(std::string_view head));

// The absolute name that writing to `path` replaces or makes: where its symbolic links lead.
std::string TargetOf(const std::string& path);

// A file that is there already is replaced only once all is written, and keeps its mode. Its other
// hard links keep the old content. Devices and pipes are written directly.
absl::Status WriteFile(const std::string& path, const std::function<void(std::ostream&)>& write);
absl::Status WriteFile(const std::string& path, const std::string& text);

// To fail before long work rather than after it. It changes nothing.
absl::Status CheckWritable(const std::string& path);

absl::Status MakeDirectory(const std::string& path);

}  // namespace qclift
