// The options for reaching a coordinator, and for being one.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "client/cli/command.h"
#include "server/service/access.h"

namespace qclift {

// --server, and how to prove oneself to it.
std::vector<Option> ServerOptions();
// For an option that means something only to a coordinator.
Option::Rule NeedsServer();
// From --server or the environment. Nothing if --store is given.
std::optional<std::string> ReadServer(const Arguments& arguments);
absl::StatusOr<Connection> ConnectTo(const std::string& server, const Arguments& arguments);

std::vector<Option> AccessOptions();
absl::StatusOr<Access> ReadAccess(const Arguments& arguments);

}  // namespace qclift
