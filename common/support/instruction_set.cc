#include "common/support/instruction_set.h"

#include <cstdint>

#include <hwy/highway.h>

namespace qclift {
namespace {

const std::vector<int64_t>& Targets() {
  static const std::vector<int64_t> targets = hwy::SupportedAndGeneratedTargets();
  return targets;
}

}  // namespace

std::vector<std::string> InstructionSets() {
  std::vector<std::string> names;
  for (const int64_t target : Targets()) names.emplace_back(hwy::TargetName(target));
  return names;
}

void UseInstructionSet(const std::string& name) {
  int64_t chosen = 0;
  for (const int64_t target : Targets()) {
    if (name == hwy::TargetName(target)) chosen = target;
  }
  hwy::SetSupportedTargetsForTest(chosen);
}

}  // namespace qclift
