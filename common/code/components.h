#pragma once

#include "common/code/code.h"

namespace qclift {

// The connected components of its Tanner graph that hold a variable. The time does not grow with N.
int ComponentsOf(const Code& code);

}  // namespace qclift
