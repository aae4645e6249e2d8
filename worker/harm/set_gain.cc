#include "worker/harm/set_gain.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "common/harm/harm.h"

namespace qclift {
namespace {

// A lower gain makes a set no safer: the decoder then leaves it so slowly that its iterations end.
constexpr double kLeastGain = 1.6;

}  // namespace

// Checks with a bit of degree 1 are left out: a small set meets few of them twice.
SetGain::SetGain(const Code& code) {
  constexpr double kEvenShare = 0.8;
  const RarityCosts costs(code, INFINITY);
  std::vector<int> degrees(code.block_columns);
  for (const Circulant& one : code.circulants) {
    degrees[one.column] += std::isinf(costs.of_check[one.row]) ? 1 : 0;
  }
  std::erase(degrees, 0);
  std::ranges::sort(degrees);
  const int median = degrees.empty() ? 0 : degrees[degrees.size() / 2];
  usual_ = std::max(kLeastGain, kEvenShare * (median - 1));
}

// A message goes on to each of its bit's other even checks, so the gain is about their mean number.
double SetGain::OddCheckWorth(int bits, int even_edges) const {
  const double ratio = usual_ / std::max(kLeastGain, (static_cast<double>(even_edges) / bits) - 1);
  return ratio * ratio;
}

}  // namespace qclift
