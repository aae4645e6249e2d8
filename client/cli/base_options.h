// The options that give a base: its size, or a file and how to read it.
#pragma once

#include <vector>

#include "client/cli/command.h"
#include "common/formats/base_file.h"

namespace qclift {

// --base, --mask, --edges and --free.
std::vector<Option> BaseOptions(Option::Count count);
// ReadingOptions, for the file of --start or --matrix if there is one, and else for that of --base.
std::vector<Option> BaseReadingOptions();
// The same for `query`, which has no --lift of its own, and whose --length is a filter.
std::vector<Option> QueryReadingOptions();

// What those options and --lift say of the base's file.
absl::StatusOr<ReadOptions> BaseReadOptionsIn(const Arguments& arguments);
absl::StatusOr<BaseFile> ReadBaseWith(const Arguments& arguments, const ReadOptions& options);
// Both, for a command to which puncturing means nothing.
absl::StatusOr<BaseFile> ReadBase(const Arguments& arguments);

// Sets free the shifts in the columns that --free names.
absl::Status FreeColumns(const Arguments& arguments, Base& base);

}  // namespace qclift
