// Why no free shifts can help: what the fixed shifts of a base hold by themselves.
#pragma once

#include <string>

#include "common/problem/problem.h"
#include "common/support/stop.h"

namespace qclift {

bool HasFixedShifts(const Problem& problem);

// A forbidden cycle, set or word at this N, in words; with its nodes if `in_full`. Empty if there
// is none, or if it is stopped. It is an explanation, and no evidence.
std::string DescribeFixedObstacle(const Problem& problem, int lift, bool in_full,
                                  const StopFlag& stop);

}  // namespace qclift
