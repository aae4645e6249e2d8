#include <algorithm>
#include <cctype>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "common/analysis/rank.h"
#include "common/problem/family.h"
#include "common/support/text.h"
#include "proto/wire/convert.h"
#include "server/display/plot.h"
#include "server/display/results.h"

namespace qclift {
namespace {

// Neighbouring N with the same explanation share a line.
std::string Explanation(const v1::LiftResult& lift, const v1::Matrix& shown) {
  const std::string cause = lift.reason().empty() ? "" : lift.reason() + "; ";
  switch (lift.evidence()) {
    case v1::EVIDENCE_MATRIX:
      return lift.lift() < shown.lift() ? "a later job's matrix, passed by the checker"
                                        : "the matrix above, passed by the checker";
    case v1::EVIDENCE_THEOREM: return "theorem: " + lift.reason();
    case v1::EVIDENCE_EXHAUSTIVE: return cause + "exhaustive search";
    case v1::EVIDENCE_IMPLIED:
      return cause + "implied by the record of " + ProblemToShow(lift.implied_by()).Describe() +
             (lift.implied_at() != 0 ? fmt::format(" at memory {}", lift.implied_at()) : "");
    default: return lift.nodes() > 0 && !lift.claimed() ? "searched in part" : lift.reason();
  }
}

std::string DescribeWork(const v1::Job& job) {
  if (job.state() != v1::JOB_STATE_RUNNING) return StateOf(job);
  std::string line = job.progress().stage().empty() ? "starting" : job.progress().stage();
  if (job.spec().seconds() > 0) {
    line += ", " + Duration(std::max(0.0, job.spec().seconds() - job.elapsed_seconds())) + " left";
  }
  return line + (job.id() != 0 && job.progress().running_units() == 0 ? ", on no worker" : "");
}

}  // namespace

Problem ProblemToShow(const v1::Problem& problem) { return FromWire(problem).value_or(Problem{}); }

std::string NameOf(const v1::Label& label) {
  constexpr size_t kLongestName = 80;
  return Printable((label.name().empty() ? label.file() : label.name()).substr(0, kLongestName));
}

std::string DescribeLabel(const v1::Label& label) {
  std::vector<int> columns;
  for (int column = 0; column < label.punctured_size(); ++column) {
    if (label.punctured(column)) columns.push_back(column + 1);
  }
  if (columns.empty()) return NameOf(label);
  return fmt::format("{}{}column{} {} punctured", NameOf(label), NameOf(label).empty() ? "" : ", ",
                     columns.size() > 1 ? "s" : "", fmt::join(columns, ","));
}

std::string DescribeOtherLabels(const v1::Result& result) {
  std::vector<std::string> others;
  for (const v1::Label& label : result.other_labels()) {
    others.push_back(fmt::format("{} (design rate {:.4g})", DescribeLabel(label),
                                 DesignRateOf(result.problem().base(), label)));
  }
  return others.empty() ? "" : fmt::format("Other jobs had it as: {}.", fmt::join(others, "; "));
}

std::string BaseTitle(const Problem& problem, const v1::Label& label) {
  std::string plain = FamilyOf(problem).DescribeBase(problem);
  if (NameOf(label).empty() || !FamilyOf(problem).HasBaseTable(problem.base)) {
    return label.punctured().empty() ? plain : fmt::format("{} ({})", plain, DescribeLabel(label));
  }
  return ReplaceAll(
      plain, problem.base.Describe(),
      fmt::format("{} ({}x{})", NameOf(label), problem.base.rows, problem.base.columns));
}

std::string TitleOf(const Problem& problem, const v1::Label& label) {
  return ReplaceAll(problem.Describe(), FamilyOf(problem).DescribeBase(problem),
                    BaseTitle(problem, label));
}

std::optional<int> DimensionOf(const v1::Result& result) {
  if (!FamilyOf(ProblemToShow(result.problem())).HasBlockCodes()) return std::nullopt;
  constexpr int kQuickLength = 30'000;
  const int length = result.matrix().lift() * result.matrix().columns();
  if (length == 0 || length > kQuickLength) return std::nullopt;
  const absl::StatusOr<int> rank = RankOf(TannerGraph(FromWire(result.matrix())));
  return rank.ok() ? std::optional(length - *rank) : std::nullopt;
}

TableRows ExplainLifts(const v1::Result& result) {
  const Family& family = FamilyOf(ProblemToShow(result.problem()));
  TableRows rows;
  for (auto first = result.lifts().begin(); first != result.lifts().end();) {
    double nodes = 0;
    double seconds = 0;
    double replayed = 0;
    auto next = first;
    for (; next != result.lifts().end() && next->verdict() == first->verdict() &&
           std::ranges::equal(next->auditors(), first->auditors()) &&
           Explanation(*next, result.matrix()) == Explanation(*first, result.matrix());
         ++next) {
      nodes += static_cast<double>(next->nodes());
      seconds += next->seconds();
      replayed += next->replayed_share() * static_cast<double>(next->nodes());
    }
    std::string why = Explanation(*first, result.matrix());
    if (nodes > 0 && first->verdict() != v1::VERDICT_POSSIBLE) {
      why += fmt::format(
          " ({} {}, {} of core time{})", Abbreviated(nodes), nodes == 1 ? "node" : "nodes",
          Duration(seconds),
          replayed > 0 ? fmt::format(", {:.3g}% replayed", 100 * replayed / nodes) : "");
    }
    if (!first->auditors().empty()) {
      why += fmt::format("; audited on {}",
                         Printable(fmt::to_string(fmt::join(first->auditors(), ", "))));
    }
    rows.push_back(
        {family.DescribeSizes(first->lift(), std::max((next - 1)->lift(), (next - 1)->through())),
         WordOf(v1::Verdict_Name(first->verdict()), "VERDICT_"), why});
    first = next;
  }
  return rows;
}

std::string Headline(const v1::Result& result) {
  const v1::Matrix& matrix = result.matrix();
  const Family& family = FamilyOf(ProblemToShow(result.problem()));
  const std::string found =
      fmt::format("{} ({}length {})", family.DescribeSizes(matrix.lift(), matrix.lift()),
                  family.HasBlockCodes() ? "" : "constraint ",
                  family.LengthOf({matrix.lift(), matrix.rows(), matrix.columns()}));
  switch (result.status()) {
    case v1::STATUS_PROVEN_MINIMUM: return found + " is the proven minimum";
    case v1::STATUS_FOUND:
      if (result.lifts_size() == 1) return found + " found, as asked";
      return fmt::format("{} found, not proven least; the lower bound is {}", found,
                         result.lower_bound());
    case v1::STATUS_IMPOSSIBLE:
      return fmt::format("impossible at every {} asked for; the lower bound is {}",
                         family.SizeSymbol(), result.lower_bound());
    default:
      return fmt::format("unknown: no matrix yet; the lower bound is {}", result.lower_bound());
  }
}

std::string WordOf(const std::string& enum_name, const std::string& prefix) {
  std::string word = enum_name.starts_with(prefix) ? enum_name.substr(prefix.size()) : "unknown";
  for (char& letter : word) letter = static_cast<char>(std::tolower(letter));
  return word;
}

std::string StateOf(const v1::Job& job) {
  return ReplaceAll(WordOf(v1::JobState_Name(job.state()), "JOB_STATE_"), "_", " ");
}

const v1::ImprovementRecord* ImprovementIn(const v1::Job& job) {
  if (job.progress().has_improvement()) return &job.progress().improvement();
  return job.spec().has_improvement() ? &job.spec().improvement() : nullptr;
}

std::string SubjectOf(const v1::Job& job) {
  if (job.spec().has_work()) return job.spec().title();
  if (job.spec().has_improvement()) return "the report on " + job.spec().improvement().name();
  if (job.spec().has_reshifting()) return "improving " + job.spec().reshifting().label();
  return job.spec().has_simulation()
             ? "simulating " + job.spec().simulation().label()
             : TitleOf(ProblemToShow(job.spec().problem()), job.spec().label());
}

std::string DescribeProgress(const v1::Job& job) {
  if (const auto* improvement = ImprovementIn(job)) return VerdictOf(*improvement);
  const v1::Progress& progress = job.progress();
  if (job.spec().has_work()) return DescribeWork(job);
  if (!progress.stage().empty()) return progress.stage();
  if (job.spec().has_simulation()) {
    return fmt::format("{} errors in {} frames, over {} bits", progress.errors().frame_errors(),
                       progress.errors().frames(),
                       NameOfCount(job.spec().simulation().experiment().information_bits() > 0));
  }
  if (job.spec().has_reshifting()) {
    return fmt::format("annealing, {:.0f}% of the runs done", 100 * progress.share_done());
  }
  if (progress.has_best_cost()) {
    return fmt::format("annealing; best cost so far: {}", progress.best_cost());
  }
  const Family& family = FamilyOf(ProblemToShow(job.spec().problem()));
  const auto size = [&](int lift) { return family.DescribeSizes(lift, lift); };
  std::string line = progress.lift() != 0 ? size(progress.lift())
                                          : "searching from " + size(progress.lower_bound());
  if (progress.has_share_done()) line += fmt::format(", {:.0f}% done", 100 * progress.share_done());
  if (progress.nodes_per_second() > 0) {
    line += fmt::format(", {} nodes/s", Abbreviated(progress.nodes_per_second()));
  }
  if (progress.has_seconds_left()) line += ", " + Duration(progress.seconds_left()) + " left";
  if (progress.set_aside() > 0) {
    line += ", " + Counted(progress.set_aside(), "unit", "units") + " set aside";
  }
  if (progress.disputed() > 0) {
    line += ", " + Counted(progress.disputed(), "unit", "units") + " in dispute";
  }
  if (progress.awaiting_replay() > 0 && progress.running_units() == 0) {
    line += ", waiting for a second worker to replay " +
            Counted(progress.awaiting_replay(), "unit", "units");
  } else if (progress.awaiting_replay() > 0) {
    line += ", " + Counted(progress.awaiting_replay(), "unit", "units") +
            " waiting for a second worker";
  } else if (progress.running_units() == 0) {
    line += ", waiting for a worker";
  }
  return line +
         "; best so far: " + (progress.best_lift() != 0 ? size(progress.best_lift()) : "none");
}

}  // namespace qclift
