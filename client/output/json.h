#pragma once

#include "client/output/terminal.h"
#include "server/display/json.h"

namespace qclift {

inline void PrintJson(const Json& document) { PrintText(TextOf(document)); }

}  // namespace qclift
