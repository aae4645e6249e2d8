#pragma once

#include "proto/work/kind.h"

namespace qclift {

// Every kind of job and of task but search.
const Kinds& AllKinds();

}  // namespace qclift
