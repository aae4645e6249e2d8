// The options that several commands share, and how to read them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "client/cli/command.h"
#include "client/cli/problem_options.h"
#include "client/cli/thread_options.h"

namespace qclift {

Option StoreOption();
// --store, --json, and --server with its own.
std::vector<Option> PlaceOptions();
Option JsonOption();
Option JobOption();
Option SeedOption();
Option SvgOption();

// Of --part I/K: I, which counts from 1, and K.
absl::StatusOr<std::pair<int, int>> ReadPart(const Arguments& arguments);
absl::StatusOr<uint64_t> ReadJob(const Arguments& arguments);
absl::StatusOr<uint64_t> ReadSeed(const Arguments& arguments);
absl::StatusOr<std::string> ReadStore(const Arguments& arguments);
// For a command that cannot work through a coordinator, and must not seem to.
absl::StatusOr<std::string> ReadStoreOnly(const Arguments& arguments);

// Empty if it is not set.
std::string Environment(const char* name);

}  // namespace qclift
