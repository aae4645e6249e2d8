#include "worker/improve/harm_fit.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "worker/harm/set_gain.h"

namespace qclift {

std::vector<SetOrbit> ClassedByCore(const Code& code, std::vector<SetOrbit> orbits) {
  constexpr double kMany = 1000;  // So that one sum holds both counts.
  const TannerGraph graph(code);
  const RarityCosts costs(code, kMany);
  const SetGain gain(code);
  std::vector<int> members_on(graph.checks());
  const auto count = [&](int v, int sign) {
    for (const int check : graph.ChecksOf(v)) members_on[check] += sign;
  };
  const auto is_leaf = [&](int v) {
    return std::ranges::count_if(graph.ChecksOf(v),
                                 [&](int check) { return members_on[check] > 1; }) < 2;
  };
  for (SetOrbit& orbit : orbits) {
    std::vector<int> core = orbit.variables;
    for (const int v : core) count(v, 1);
    for (auto leaf = core.begin(); (leaf = std::ranges::find_if(core, is_leaf)) != core.end();) {
      count(*leaf, -1);
      core.erase(leaf);
    }
    double rarity = 0;
    int even_edges = 0;
    for (const int v : core) {
      rarity += costs.of_bit[v / code.lift];
      for (const int check : graph.ChecksOf(v)) {
        if (members_on[check] == 1) rarity += costs.of_check[check / code.lift];
        even_edges += members_on[check] - 1;
      }
    }
    for (const int v : core) count(v, -1);
    const double worth =
        core.empty() ? 0 : gain.OddCheckWorth(static_cast<int>(core.size()), even_edges);
    orbit.set_class = {
        static_cast<int>(std::fmod(rarity, kMany)),
        static_cast<int>(std::lround(kPartsOfAnOddCheck * worth * std::floor(rarity / kMany)))};
  }
  return orbits;
}

// Ridge regression of the logarithm of each class's rate for one set, on a and b.
Harm FitHarm(const FloorEstimate& floor, const std::vector<SetOrbit>& leafless) {
  constexpr double kLeastShare = 1e-4;
  constexpr double kSpreadWithinAClass = 1;
  constexpr double kTrustInFalloff = 10;  // The inverse variances of the default.
  constexpr double kTrustInOddCheck = 1;
  struct Datum {
    double a, b, drop, weight;
  };
  std::map<SetClass, double> sets;
  for (const SetOrbit& orbit : leafless) sets[orbit.set_class] += orbit.size;
  std::vector<Datum> data;
  Datum sum{};
  for (const auto& [set_class, share] : floor.classes) {
    const double fer = share.fer - share.fixed_fer;
    if (!sets.contains(set_class) || share.fixed_fer > fer || fer <= kLeastShare * floor.fer) {
      continue;
    }
    const Datum& one = data.emplace_back(Datum{
        static_cast<double>(set_class.a), static_cast<double>(set_class.b) / kPartsOfAnOddCheck,
        -std::log(fer / sets[set_class]),
        1 / (kSpreadWithinAClass + std::pow(share.standard_error / share.fer, 2))});
    sum = {sum.a + (one.weight * one.a), sum.b + (one.weight * one.b),
           sum.drop + (one.weight * one.drop), sum.weight + one.weight};
  }
  const Harm usual;
  double aa = kTrustInFalloff;
  double ab = 0;
  double bb = kTrustInOddCheck;
  double by_a = aa * usual.falloff;
  double by_b = bb * usual.falloff * usual.odd_check;
  for (const Datum& one : data) {
    const double a = one.a - (sum.a / sum.weight);
    const double b = one.b - (sum.b / sum.weight);
    aa += one.weight * a * a;
    ab += one.weight * a * b;
    bb += one.weight * b * b;
    by_a += one.weight * a * one.drop;
    by_b += one.weight * b * one.drop;
  }
  const double determinant = (aa * bb) - (ab * ab);
  // With a lower falloff, the many sets at the edge of the reach would outweigh the worst ones.
  const double falloff = std::clamp(((by_a * bb) - (by_b * ab)) / determinant, 0.5, 3.0);
  const double for_odd_check = ((by_b * aa) - (by_a * ab)) / determinant;
  return {std::clamp(for_odd_check / falloff, 1.0, 6.0), falloff};
}

}  // namespace qclift
