// Highway includes this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "worker/simulation/set_deviations.cc"

#include "worker/simulation/set_deviations.h"

#include <algorithm>
#include <array>
#include <cmath>

// clang-format off
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace qclift::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

std::vector<float> FindDeviations(const float* noise, const std::vector<std::vector<int>>& sets,
                                  int shifts, float least) {
  const hn::CappedTag<float, kDeviationPadding> tag;
  const auto lanes = static_cast<int>(hn::Lanes(tag));
  std::vector<float> deviations;
  std::array<float, kDeviationPadding> stored{};
  for (const std::vector<int>& places : sets) {
    const float root = std::sqrt(static_cast<float>(places.size()));
    const float least_sum = least * root;
    for (int first = 0; first < shifts; first += lanes) {
      auto sums = hn::Zero(tag);
      for (const int place : places) sums = hn::Sub(sums, hn::LoadU(tag, noise + first + place));
      if (hn::AllTrue(tag, hn::Lt(sums, hn::Set(tag, least_sum)))) continue;
      hn::StoreU(sums, tag, stored.data());
      for (int i = 0; i < std::min(lanes, shifts - first); ++i) {
        if (stored[i] >= least_sum) deviations.push_back(stored[i] / root);
      }
    }
  }
  return deviations;
}

}  // namespace qclift::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace qclift {

HWY_EXPORT(FindDeviations);

std::vector<float> SetDeviations(const float* noise, const std::vector<std::vector<int>>& sets,
                                 int shifts, float least) {
  return HWY_DYNAMIC_DISPATCH(FindDeviations)(noise, sets, shifts, least);
}

}  // namespace qclift
#endif
