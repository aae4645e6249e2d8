#pragma once

#include <memory>

#include "proto/wire/channel.h"
#include "worker/runtime/link.h"

namespace qclift {

std::unique_ptr<Link> MakeGrpcLink(Connection connection);

}  // namespace qclift
