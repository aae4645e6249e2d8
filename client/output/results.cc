#include "client/output/results.h"

#include <fmt/format.h>

#include <algorithm>
#include "client/output/json.h"
#include "client/output/terminal.h"
#include "common/problem/constraint.h"
#include "common/problem/family.h"
#include "common/support/text.h"
#include "proto/wire/convert.h"
#include "server/work/work_policy.h"

namespace qclift {
namespace {

void PrintOptima(const v1::Result& result) {
  for (const v1::Optimum& optimum : result.optima()) {
    Print("\nThe least {} found at N = {} is {}", FromWire(optimum.objective()).Describe(),
          optimum.matrix().lift(), optimum.cost());
    if (optimum.counts_size() > 1) Print(" (counts {})", fmt::join(optimum.counts(), ", "));
    const bool shown = FromWire(optimum.matrix()) == FromWire(result.matrix());
    Print("{}\n", shown ? ", in the matrix above." : ":\n");
    if (!shown) PrintMatrix(FromWire(optimum.matrix()));
  }
}

void PrintResult(const v1::Result& result, bool all) {
  const Problem problem = ProblemToShow(result.problem());
  Print("{}: {}\n\n", TitleOf(problem, result.label()), Headline(result));
  if (result.has_matrix()) {
    PrintMatrix(FromWire(result.matrix()));
    Print("\n");
  }
  if (const std::optional<int> dimension = DimensionOf(result)) {
    Print("Dimension {}, rate {:.4g}.\n\n", *dimension,
          1.0 * *dimension / std::max(1, CodeOf(result).sent()));
  }
  if (!result.other_labels().empty()) Print("{}\n\n", DescribeOtherLabels(result));
  if (result.components() > 1) {
    Print("Its graph falls apart into {} {}.\n\n", result.components(),
          problem.base.is_full() ? "copies of a smaller code" : "parts");
  }
  if (result.has_matrix() && !FamilyOf(problem).HasBlockCodes()) {
    const int longest = std::ranges::max(FromWire(result.matrix()).shifts);
    if (longest < result.matrix().lift()) Print("Its longest delay is only {}.\n\n", longest);
  }
  PrintTable(ExplainLifts(result));
  PrintOptima(result);
  if (!all || result.classes().empty()) return;
  Print("\n{} of matrices at N = {}:\n", Counted(result.classes_size(), "class", "classes"),
        result.matrix().lift());
  for (const v1::Matrix& matrix : result.classes()) {
    Print("\n");
    PrintMatrix(FromWire(matrix));
  }
}

std::string OrDash(int number) { return number == 0 ? "-" : std::to_string(number); }

// Puts a memory in the column of the best N, if that is what the problem makes least.
void NameTheSize(const v1::Problem& problem, TableRows& rows) {
  const std::string size = FamilyOf(ProblemToShow(problem)).SizeSymbol();
  if (size != "N") std::ranges::replace(rows[0], std::string("best N"), "best N or " + size);
}

}  // namespace

std::string ProgressOf(const v1::Job& job) {
  return Printable((IsWork(job.spec()) ? SubjectOf(job) + ": " : "") + DescribeProgress(job));
}

void PrintOutcome(const v1::JobUpdate& update) {
  const v1::Job& job = update.job();
  if (!update.has_result()) {
    Print("Job {0}{1} is running; follow it with `qclift watch {0}`.\n", job.id(),
          IsWork(job.spec()) ? " (" + Printable(SubjectOf(job)) + ")" : "");
    return;
  }
  if (!job.spec().has_problem() && !update.result().has_problem()) {
    Print("{}: {}\n", Printable(SubjectOf(job)), DescribeProgress(job));
  } else {
    PrintResult(update.result(), job.spec().all());
  }
  if (!job.note().empty()) {
    Print("\n{}: {}.\n", job.spec().has_work() ? "No answer" : "Stopped", Printable(job.note()));
  }
  if (job.state() != v1::JOB_STATE_DONE && job.id() != 0 && !job.spec().has_work()) {
    Print("\nJob {}: {} after {}. The same command goes on from here.\n", job.id(), StateOf(job),
          Duration(job.elapsed_seconds()));
  }
}

void PrintLargestRange(const LargestRange& largest) {
  if (largest.a) {
    Print("The largest a with nothing in range (a,{}) is {}{}: {}.\n\n", largest.b,
          largest.proven ? "" : "at least ", *largest.a, largest.note);
  }
  PrintOutcome(largest.update);
}

void PrintResults(const v1::QueryResponse& response) {
  if (response.results_size() == 1) {
    PrintResult(response.results(0), false);
    return;
  }
  TableRows rows = {{"base", "girth", "target", "lower bound", "best N", "status", "classes"}};
  for (const v1::Result& result : response.results()) {
    const Problem problem = ProblemToShow(result.problem());
    NameTheSize(result.problem(), rows);
    const std::string asked = DescribeBesideGirth(problem);
    rows.push_back({BaseTitle(problem, result.label()), std::to_string(problem.girth),
                    asked.empty() ? "-" : asked, std::to_string(result.lower_bound()),
                    OrDash(result.matrix().lift()),
                    ReplaceAll(WordOf(v1::Status_Name(result.status()), "STATUS_"), "_", " "),
                    OrDash(result.class_count())});
  }
  if (rows.size() > 1) PrintTable(rows);
}

void PrintSweep(const std::vector<v1::JobUpdate>& updates) {
  v1::QueryResponse ended;
  for (const v1::JobUpdate& update : updates) {
    if (update.result().has_problem()) {
      *ended.add_results() = update.result();
    } else {
      PrintOutcome(update);
    }
    const v1::Job& job = update.job();
    if (!job.note().empty()) Remark(fmt::format("job {}: {}", job.id(), job.note()));
    if (update.has_result() && job.state() != v1::JOB_STATE_DONE) {
      Remark(fmt::format("job {}: {}; the same command goes on from here", job.id(), StateOf(job)));
    }
  }
  PrintResults(ended);
}

void PrintJobs(const v1::JobList& list) {
  TableRows rows = {{"job", "problem", "state", "time", "lower bound", "best N", "progress"}};
  for (const v1::Job& job : list.jobs()) {
    NameTheSize(job.spec().problem(), rows);
    rows.push_back({std::to_string(job.id()), SubjectOf(job), StateOf(job),
                    Duration(job.elapsed_seconds()), OrDash(job.progress().lower_bound()),
                    OrDash(job.progress().best_lift()),
                    job.state() == v1::JOB_STATE_RUNNING ? DescribeProgress(job) : job.note()});
  }
  PrintTable(rows);
  if (list.workers().empty()) return;
  rows = {{"worker", "threads", "units", "core time"}};
  for (const v1::WorkerInfo& worker : list.workers()) {
    rows.push_back({worker.name(), std::to_string(worker.threads()),
                    std::to_string(worker.running_units()), Duration(worker.core_seconds())});
  }
  Print("\n");
  PrintTable(rows);
}

void PrintOutcomeJson(const v1::JobUpdate& update) { PrintText(OutcomeJson(update) + "\n"); }

std::string LargestRangeJson(const LargestRange& largest) {
  const Json json = {{"a", OrNull(largest.a)},
                     {"b", largest.b},
                     {"proven", largest.proven},
                     {"note", largest.note}};
  return OutcomeJson(largest.update, R"("largest":)" + std::string(Trim(TextOf(json))));
}

void PrintSweepJson(const std::vector<v1::JobUpdate>& updates) {
  PrintText(R"({"results":[)");
  for (const v1::JobUpdate& update : updates) {
    PrintText((&update == updates.data() ? "" : ",") + OutcomeJson(update));
  }
  PrintText("]}\n");
}

void PrintJobsJson(const v1::JobList& list) { PrintText(JobsJson(list)); }

}  // namespace qclift
