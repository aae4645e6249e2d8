#include "common/structure/drawing.h"

#include <fmt/core.h>
#include <complex>

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>
#include <vector>

#include "common/support/random.h"

namespace qclift {
namespace {

using Point = std::complex<double>;
using Links = std::vector<std::pair<int, int>>;

// By Floyd and Warshall's method.
std::vector<std::vector<double>> Distances(int nodes, const Links& links) {
  std::vector distance(nodes, std::vector<double>(nodes, nodes));
  for (const auto& [u, v] : links) distance[u][v] = distance[v][u] = 1;
  for (int via = 0; via < nodes; ++via) {
    for (std::vector<double>& from : distance) {
      for (int to = 0; to < nodes; ++to) {
        from[to] = std::min(from[to], from[via] + distance[via][to]);
      }
    }
  }
  return distance;
}

// Places the nodes so that distances on the page are near those in the graph (stress majorisation),
// then pushes apart any that would overlap. The best of a few random starts wins.
std::vector<Point> LayOut(int nodes, const Links& links) {
  constexpr int kStarts = 6;
  constexpr int kRounds = 60;
  constexpr double kLeastGap = 0.6;
  const auto distance = Distances(nodes, links);
  Random random(1);
  std::vector<Point> best;
  double least_stress = INFINITY;
  for (int start = 0; start < kStarts; ++start) {
    std::vector<Point> at(nodes);
    for (Point& point : at) point = {random.Fraction(), random.Fraction()};
    double stress = 0;
    for (int round = 0; round < kRounds; ++round) {
      stress = 0;
      for (int u = 0; u < nodes; ++u) {
        Point sum;
        double weights = 0;
        for (int v = 0; v < nodes; ++v) {
          if (v == u) continue;
          const double gap = std::sqrt(std::norm(at[u] - at[v])) + 1e-9;
          const bool crowded = gap < kLeastGap && 2 * round > kRounds;
          const double wanted = crowded ? kLeastGap : distance[u][v];
          const double weight = crowded ? 8 : 1 / (wanted * wanted);
          sum += weight * (at[v] + ((at[u] - at[v]) * wanted / gap));
          weights += weight;
          stress += weight * (gap - wanted) * (gap - wanted);
        }
        at[u] = sum / weights;
      }
    }
    if (stress < least_stress) std::tie(least_stress, best) = std::tuple(stress, at);
  }
  return best;
}

}  // namespace

std::string DrawStructure(const Structure& structure) {
  // Nodes are the variables, then the even checks, then the odd ones.
  const auto [a, b] = structure.Class();
  Links links;
  std::vector<int> odd_at = structure.degrees;
  int nodes = a;
  for (const auto& [u, v] : structure.edges) {
    links.insert(links.end(), {{u, nodes}, {v, nodes}});
    --odd_at[u];
    --odd_at[v];
    ++nodes;
  }
  const int first_odd = nodes;
  for (int v = 0; v < a; ++v) {
    for (int i = 0; i < odd_at[v]; ++i) links.emplace_back(v, nodes++);
  }

  constexpr double kScale = 48;
  constexpr double kMargin = 24;
  const std::string caption = fmt::format("({},{}) {}", a, b, IdOf(structure));
  std::vector<Point> at = LayOut(nodes, links);
  const auto [left, right] = std::ranges::minmax(at, {}, [](Point p) { return p.real(); });
  const auto [top, bottom] = std::ranges::minmax(at, {}, [](Point p) { return p.imag(); });
  const double width = (2 * kMargin) + std::max(kScale * (right - left).real(),
                                                7.5 * static_cast<double>(caption.size()));
  const double height = (3 * kMargin) + (kScale * (bottom - top).imag());
  for (Point& point : at) {
    point = (kScale * (point - Point((left + right).real() / 2, top.imag()))) +
            Point(width / 2, kMargin);
  }

  std::string svg = fmt::format(
      "<svg xmlns='http://www.w3.org/2000/svg' width='{0:.0f}' height='{1:.0f}' viewBox='0 0 "
      "{0:.0f} {1:.0f}'>\n"
      "<rect width='100%' height='100%' fill='white'/>\n<g stroke='black' stroke-width='1.5'>\n",
      width, height);
  for (const auto& [u, v] : links) {
    svg += fmt::format("<path d='M{:.1f} {:.1f}L{:.1f} {:.1f}'/>\n", at[u].real(), at[u].imag(),
                       at[v].real(), at[v].imag());
  }
  for (int node = 0; node < nodes; ++node) {
    const double x = at[node].real();
    const double y = at[node].imag();
    svg += node < a
               ? fmt::format("<circle cx='{:.1f}' cy='{:.1f}' r='8' fill='#0072b2'/>\n", x, y)
               : fmt::format("<rect x='{:.1f}' y='{:.1f}' width='10' height='10' fill='{}'/>\n",
                             x - 5, y - 5, node < first_odd ? "white" : "#d55e00");
  }
  return svg + fmt::format(
                   "</g>\n<text x='{:.0f}' y='{:.0f}' text-anchor='middle' font-family='monospace' "
                   "font-size='12'>{}</text>\n</svg>\n",
                   width / 2, height - (kMargin / 2), caption);
}

}  // namespace qclift
