#include <algorithm>
#include <vector>

#include "common/channel/decoding/decoder.h"
#include "common/support/limits.h"

namespace qclift {

void Classify(const TannerGraph& graph, const std::vector<int>& errors, Failure& failure) {
  std::vector<int> checks;
  for (const int variable : errors) {
    checks.insert(checks.end(), graph.ChecksOf(variable).begin(), graph.ChecksOf(variable).end());
  }
  std::ranges::sort(checks);
  const auto members = [&](int check) {
    return std::ssize(std::ranges::equal_range(checks, check));
  };
  failure.a = static_cast<int>(errors.size());
  failure.b = 0;
  failure.is_lets = failure.a > 0 && failure.a <= kMaxStructureSize;
  for (size_t at = 0; at < checks.size();) {
    const size_t first = at;
    while (at < checks.size() && checks[at] == checks[first]) ++at;
    failure.b += static_cast<int>((at - first) % 2);
    if (at - first > 2) failure.is_lets = false;
  }
  if (!failure.is_lets) return;

  std::vector<int> reached = {errors[0]};
  for (size_t at = 0; at < reached.size(); ++at) {
    int even = 0;
    for (const int check : graph.ChecksOf(reached[at])) {
      if (members(check) != 2) continue;
      ++even;
      for (const int other : graph.VariablesOf(check)) {
        if (std::ranges::count(errors, other) > std::ranges::count(reached, other)) {
          reached.push_back(other);
        }
      }
    }
    if (even < 2) failure.is_lets = false;
  }
  if (reached.size() < errors.size()) failure.is_lets = false;
}

}  // namespace qclift
