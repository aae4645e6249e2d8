// Which user of this machine is at the other end of a TCP connection over loopback.
#pragma once

#include <sys/types.h>

#include "proto/wire/channel.h"

namespace qclift {

// Asks the kernel who owns the socket at `peer` that is connected to `server`. Hosts are numeric,
// or the server's is "localhost". Fails if there is no such socket, or no process holds it.
absl::StatusOr<uid_t> UserAt(const Address& peer, const Address& server);

}  // namespace qclift
