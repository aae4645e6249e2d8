// What to run next, as a line that can be pasted into a shell.
#pragma once

#include <string>

#include "client/cli/command.h"
#include "common/channel/decoding/experiment.h"

namespace qclift {

// `qclift improve` for this file, read and decoded as the arguments say, into a file that is not
// there yet. Empty if that command would be refused.
std::string ImproveCommandFor(const std::string& path, const Experiment& experiment,
                              const Arguments& arguments);

}  // namespace qclift
