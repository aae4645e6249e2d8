#include "client/output/cycle_map.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <filesystem>
#include <vector>

#include "common/support/escape.h"
#include "server/display/diagonals.h"

namespace qclift {
namespace {

// Grey for no cycle, and then Brewer's yellow to dark red, which also darkens in print.
constexpr std::array kHeatColours = {"#c8c8c8", "#feb24c", "#fd8d3c", "#fc4e2a",
                                     "#e31a1c", "#b10026", "#67000d"};

std::string CaptionOf(const NamedAnalysis& named) {
  const std::vector<CycleCount>& cycles = named.analysis.cycles;
  const std::string file = XmlText(std::filesystem::path(named.file).filename().string());
  if (cycles.empty()) return file + ": no cycles were counted";
  return cycles.size() == 1
             ? fmt::format("{}: the {}-cycles through each edge", file, cycles[0].length)
             : fmt::format("{}: the cycles of length {} to {} through each edge", file,
                           cycles.front().length, cycles.back().length);
}

}  // namespace

std::string DrawCycleMap(const NamedAnalysis& named) {
  constexpr double kWidth = 960;
  constexpr double kMargin = 20;
  constexpr double kTop = 64;
  const Code& code = named.analysis.code;
  std::vector<int64_t> through(code.circulants.size());
  int64_t least = INT64_MAX;
  int64_t most = 0;
  for (size_t i = 0; i < through.size(); ++i) {
    for (const CycleCount& cycles : named.analysis.cycles) through[i] += cycles.through_edge[i];
    if (through[i] > 0) least = std::min(least, through[i]);
    most = std::max(most, through[i]);
  }
  const int64_t step = most == 0 ? 1 : 1 + ((most - least) / (std::ssize(kHeatColours) - 1));
  std::array<std::string, kHeatColours.size()> paths;
  for (size_t i = 0; i < through.size(); ++i) {
    std::string& path = paths[through[i] == 0 ? 0 : 1 + ((through[i] - least) / step)];
    for (const auto [x, y, steps] : DiagonalsOf(code.circulants[i], code.lift)) {
      path += fmt::format("M{0} {1}l{2} {2}", x, y, steps);
    }
  }

  const double scale = kWidth / std::max(code.length(), code.checks());
  std::string svg = fmt::format(
      "<svg xmlns='http://www.w3.org/2000/svg' width='{0}' height='{1:.0f}' viewBox='0 0 {0} "
      "{1:.0f}' font-family='Helvetica, Arial, sans-serif' font-size='14'>\n"
      "<rect width='100%' height='100%' fill='white'/>\n<text x='{2}' y='24'>{3}</text>\n"
      "<rect x='{4}' y='{5}' width='{6:.1f}' height='{7:.1f}' fill='none' stroke='black'/>\n",
      kWidth + (2 * kMargin), kTop + (scale * code.checks()) + kMargin, kMargin, CaptionOf(named),
      kMargin - 3, kTop - 3, (scale * code.length()) + 6, (scale * code.checks()) + 6);
  // However few the bands are, they reach from the palest colour to the darkest.
  const int64_t gaps = most == 0 ? 0 : (most - least) / step;
  const auto colour_of = [&](size_t band) {
    constexpr size_t kDarkest = kHeatColours.size() - 1;
    if (band == 0) return kHeatColours[0];
    return kHeatColours[gaps == 0 ? kDarkest : 1 + ((band - 1) * (kDarkest - 1) / gaps)];
  };
  double legend = kMargin;
  for (size_t band = 0; band < paths.size(); ++band) {
    if (paths[band].empty()) continue;
    const int64_t low = band == 0 ? 0 : least + (step * static_cast<int64_t>(band - 1));
    const int64_t high = band == 0 ? 0 : std::min(most, low + step - 1);
    const std::string label =
        low == high ? std::to_string(low) : fmt::format("{}\u2013{}", low, high);
    svg += fmt::format(
        "<path transform='translate({:.3f} {:.3f}) scale({:.6g})' stroke-width='{:.4g}' "
        "stroke-linecap='round' fill='none' stroke='{}' d='{}'/>\n",
        kMargin + (scale / 2), kTop + (scale / 2), scale,
        std::max(0.9, (code.lift > 1 || through.size() > 10'000 ? 1.5 : 3) / scale),
        colour_of(band), paths[band]);
    svg += fmt::format("<circle cx='{}' cy='43' r='6' fill='{}'/><text x='{}' y='48'>{}</text>\n",
                       legend + 6, colour_of(band), legend + 16, label);
    legend += 40 + (8 * static_cast<double>(label.size()));
  }
  return svg + "</svg>\n";
}

}  // namespace qclift
