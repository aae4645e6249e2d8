// A fork copies only the thread that calls it, and multiprocessing forks by default. A library that
// counts on its other threads would then wait for ever.
#pragma once

namespace qclift {

// Call it before gRPC is first used. Its usual poller has one epoll set for the life of the
// process, and forked processes would take each other's events from that.
void ChooseForkablePoller();

// Ends the threads of gRPC and RocksDB, which both start again when they are needed. No call may be
// running. Returns whether they have ended within a second.
bool EndLibraryThreads();

}  // namespace qclift
