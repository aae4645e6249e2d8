// How many threads to run, within this process's cores and limits.
#pragma once

#include "client/cli/command.h"

namespace qclift {

Option ThreadsOption();
absl::StatusOr<int> ReadThreads(const Arguments& arguments);
absl::Status CheckRoomForThreads(int threads);

}  // namespace qclift
