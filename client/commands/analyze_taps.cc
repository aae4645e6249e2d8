#include "client/commands/analyze_taps.h"

#include <fmt/format.h>

#include <array>
#include <climits>
#include <cmath>
#include <map>
#include <string>
#include <vector>

#include "client/cli/interrupt.h"
#include "client/cli/options.h"
#include "client/output/json.h"
#include "client/output/terminal.h"
#include "common/analysis/tap_analysis.h"
#include "common/support/limits.h"
#include "common/support/stop_timer.h"
#include "common/support/text.h"

namespace qclift {
namespace {

absl::StatusOr<std::vector<int>> ReadTaps(const std::string& text) {
  std::vector<int> taps;
  const std::string list =
      text.find(',') == std::string::npos ? ReplaceAll(Trim(text), " ", ",") : text;
  for (const std::string_view word : Split(list, ",")) {
    const int64_t tap = ParseInteger(word).value_or(-1);
    if (tap < 0 || tap > INT_MAX) {
      return BadInput("--taps takes numbers from 0 on, such as 0,1,11,15, not {}", Quoted(text));
    }
    taps.push_back(static_cast<int>(tap));
  }
  return taps;
}

Json TapCyclesJson(const std::map<int, int64_t>& cycles) {
  Json list = Json::array();
  for (const auto& [length, count] : cycles) list.push_back({{"length", length}, {"count", count}});
  return list;
}

void PrintTapsJson(const TapAnalysis& analysis) {
  constexpr std::array kKinds = {"wide", "simplified", "neither"};
  PrintJson({{"taps", analysis.taps},
             {"memory", analysis.taps.back()},
             {"kind", kKinds[static_cast<int>(analysis.kind)]},
             {"delta", analysis.delta()},
             {"doubles", analysis.doubles},
             {"equal_doubles", analysis.equal_doubles},
             {"window_cycles", TapCyclesJson(analysis.window_cycles)},
             {"cycles_per_bit", TapCyclesJson(analysis.cycles_per_bit)}});
}

void PrintTaps(const TapAnalysis& analysis) {
  constexpr std::array kKinds = {"doubly orthogonal in the wide sense",
                                 "doubly orthogonal in the simplified sense",
                                 "not doubly orthogonal"};
  Print(
      "Taps {}, of span {}: {}.\n{} of the {} double differences are repeats: delta = {:.4g}.\n\n",
      fmt::to_string(fmt::join(analysis.taps, ",")), analysis.taps.back(),
      kKinds[static_cast<int>(analysis.kind)], analysis.equal_doubles, analysis.doubles,
      analysis.delta());
  TableRows rows = {{"cycle length", "in a window of one span", "for each information bit"}};
  for (const auto& [length, count] : analysis.window_cycles) {
    rows.push_back({std::to_string(length), std::to_string(count),
                    std::to_string(analysis.cycles_per_bit.at(length))});
  }
  if (rows.size() > 1) PrintTable(rows);
}

}  // namespace

absl::StatusOr<Answer> RunAnalyzeTaps(const Arguments& arguments) {
  QCLIFT_ASSIGN_OR_RETURN(const std::vector<int> taps, ReadTaps(arguments.Text("--taps")));
  QCLIFT_ASSIGN_OR_RETURN(
      const int longest,
      arguments.Has("--cycles") ? arguments.SmallInteger("--cycles", 4, kMaxCycleLength) : 8);
  QCLIFT_ASSIGN_OR_RETURN(const double seconds, arguments.Has("--time")
                                                    ? ParseSeconds(arguments.Text("--time"))
                                                    : INFINITY);
  QCLIFT_ASSIGN_OR_RETURN(const int threads, ReadThreads(arguments));
  const StopTimer timer(seconds, CatchInterrupts());
  Crew crew(threads, nullptr, timer.flag());
  const absl::StatusOr<TapAnalysis> analysis = AnalyzeTaps(taps, longest, crew);
  QCLIFT_RETURN_IF_ERROR(Within("--taps", analysis.status()));
  (arguments.Has("--json") ? PrintTapsJson : PrintTaps)(*analysis);
  if (!analysis->window_cycles.empty()) return Answer::kYes;
  Remark("stopped before the cycles were counted");
  return Answer::kNoOrUnknown;
}

}  // namespace qclift
