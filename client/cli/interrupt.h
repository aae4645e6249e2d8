// Ctrl-C, for a whole command.
#pragma once

#include "common/support/stop.h"

namespace qclift {

// From this call on, SIGINT and SIGTERM raise the flag instead of ending the process. If it is
// still there 1.7 s later, it is ended with status 1, which a store takes no harm from. SIGUSR1
// raises the flag and leaves it all the time that it needs.
const StopFlag& CatchInterrupts();

// They end the process again: for work that has nothing to save, and does not look at the flag.
void ReleaseInterrupts();

}  // namespace qclift
