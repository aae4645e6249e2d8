// Which build of the vector kernels runs. By default it is the best that the processor has.
#pragma once

#include <string>
#include <vector>

namespace qclift {

// Those that this processor and this build share, best first. The last is the portable one.
std::vector<std::string> InstructionSets();

// For tests and benchmarks, while no kernel runs. An unknown name restores the default.
void UseInstructionSet(const std::string& name);

}  // namespace qclift
