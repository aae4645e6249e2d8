// Keeps a command's outputs off its inputs, off each other and out of stores.
#pragma once

#include <string>
#include <vector>

#include "client/cli/command.h"

namespace qclift {

// Whether writing to `output` replaces `other`, which need not exist yet, by any path or link.
bool IsSameFile(const std::string& output, const std::string& other);

// Fails if an output cannot be written, or if writing it would lose something. It changes nothing.
absl::Status CheckOutputs(const std::vector<Option>& options, const Arguments& arguments);

}  // namespace qclift
