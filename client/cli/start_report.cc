#include "client/cli/start_report.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "client/cli/code_files.h"
#include "client/cli/options.h"
#include "client/output/json.h"
#include "client/output/results.h"
#include "client/output/terminal.h"
#include "common/support/text.h"
#include "proto/wire/convert.h"
#include "worker/improve/start_comparison.h"

namespace qclift {
namespace {

// A base that was read from a code of the same N still has that code's shifts in its file.
std::optional<Code> CodeBefore(const v1::JobSpec& spec, const Code& after,
                               const Arguments& arguments) {
  if (spec.has_start()) return CodeOf(FromWire(spec.start()));
  std::error_code error;
  if (!std::filesystem::is_regular_file(arguments.Text("--base"), error)) return std::nullopt;
  ReadOptions options = ReadOptionsIn(arguments).value_or(ReadOptions());
  options.lift = after.lift;
  const absl::StatusOr<CodeFile> file = ReadCodeFile(arguments.Text("--base"), options);
  const auto block_of = [](const Circulant& one) { return std::pair(one.row, one.column); };
  if (!file.ok() ||
      !std::ranges::equal(file->code.circulants, after.circulants, {}, block_of, block_of)) {
    return std::nullopt;
  }
  return file->code;
}

Json SideJson(const StartComparison::Side& side) {
  Json json = {{"girth", OrNull(side.girth)},
               {"distance_at_most", OrNull(side.distance_at_most)},
               {"census", Json::array()}};
  for (const auto& [set_class, count] : side.sets) {
    json["census"].push_back({{"a", set_class.a}, {"b", set_class.b}, {"count", count}});
  }
  return json;
}

Json ComparisonJson(const StartComparison& comparison) {
  return {{"range", {{"a", comparison.range.a}, {"b", comparison.range.b}}},
          {"before", comparison.before ? SideJson(*comparison.before) : Json()},
          {"after", SideJson(comparison.after)},
          {"warnings", comparison.warnings}};
}

void PrintComparison(const StartComparison& comparison) {
  std::vector<StartComparison::Side> sides = {comparison.after};
  if (comparison.before) sides.insert(sides.begin(), *comparison.before);
  std::set<SetClass> classes;
  for (const auto& side : sides) {
    for (const auto& [set_class, count] : side.sets) classes.insert(set_class);
  }
  TableRows rows = {{""}, {"girth"}, {"distance"}};
  for (const auto& [a, b] : classes) rows.push_back({fmt::format("({},{})", a, b)});
  for (auto& side : sides) {
    auto row = rows.begin();
    (row++)->emplace_back(&side == &sides.back() ? "after" : "before");
    (row++)->push_back(side.girth ? std::to_string(*side.girth) : "no cycles");
    (row++)->push_back(side.distance_at_most ? fmt::format("at most {}", *side.distance_at_most)
                                             : "-");
    for (const SetClass& set_class : classes) {
      (row++)->push_back(std::to_string(side.sets[set_class]));
    }
  }
  Print("\n");
  PrintTable(rows);
  if (comparison.range.a > 0) {
    Print("There is no {}LETS in range ({},{}).\n", classes.empty() ? "" : "other ",
          comparison.range.a, comparison.range.b);
  }
}

absl::StatusOr<StartComparison> ComparisonOf(const v1::JobUpdate& update,
                                             const Arguments& arguments, const StopFlag& stop) {
  constexpr double kSeconds = 1;
  const v1::JobSpec& spec = update.job().spec();
  QCLIFT_ASSIGN_OR_RETURN(const int threads, ReadThreads(arguments));
  const Code after = CodeOf(FromWire(update.result().matrix()));
  // Ctrl-C is the usual end of a weighted search, so it must not cost the warnings.
  return CompareWithStart(CodeBefore(spec, after, arguments), after, FromWire(spec.objective()),
                          stop.raised() ? kSeconds / 2 : kSeconds, Crew(threads));
}

void WarnOfLosses(const StartComparison& comparison) {
  for (const std::string& warning : comparison.warnings) Remark("warning: " + warning);
  if (!comparison.warnings.empty()) {
    Remark(
        "this code may decode worse. `qclift improve` weighs every set, and checks by simulation");
  }
}

}  // namespace

bool HasBeforeAndAfter(const v1::JobUpdate& update) {
  const v1::JobSpec& spec = update.job().spec();
  return update.result().has_matrix() &&
         (spec.has_objective() || (spec.has_start() && update.job().state() == v1::JOB_STATE_DONE));
}

absl::Status PrintBeforeAndAfter(const v1::JobUpdate& update, const Arguments& arguments,
                                 const StopFlag& stop) {
  QCLIFT_ASSIGN_OR_RETURN(const StartComparison comparison, ComparisonOf(update, arguments, stop));
  PrintOutcome(update);
  PrintComparison(comparison);
  WarnOfLosses(comparison);
  return absl::OkStatus();
}

absl::StatusOr<std::string> BeforeAndAfterJson(const v1::JobUpdate& update,
                                               const Arguments& arguments, const StopFlag& stop) {
  QCLIFT_ASSIGN_OR_RETURN(const StartComparison comparison, ComparisonOf(update, arguments, stop));
  WarnOfLosses(comparison);
  const std::string json(Trim(TextOf(ComparisonJson(comparison))));
  return OutcomeJson(update, R"("comparison":)" + json);
}

}  // namespace qclift
