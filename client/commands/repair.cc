#include "server/service/repair.h"

#include <string>

#include "client/cli/options.h"
#include "client/commands/commands.h"
#include "client/output/json.h"
#include "client/output/terminal.h"
#include "common/support/text.h"

namespace qclift {
namespace {

void PrintRepair(const RepairReport& report, const std::string& to) {
  if (report.was_whole) {
    Print("The store is whole, and {} is now a copy of it. Nothing is lost.\n", Printable(to));
    return;
  }
  Print("{} is now a store, with {}: {}, {}, {}, {} and {}.\n", Printable(to),
        Counted(report.problems, "problem", "problems"),
        Counted(report.matrices, "matrix", "matrices"),
        Counted(report.refutations, "refutation", "refutations"),
        Counted(report.claims, "claim", "claims"),
        Counted(report.open_ledgers, "unfinished search", "unfinished searches"),
        Counted(report.jobs, "job", "jobs"));
  if (report.claims > 0) {
    Print("A claim proves nothing until `qclift audit` or `qclift search` replays it.\n");
  }
  Print("\nLost:\n");
  for (const std::string& what : report.lost) Print("  {}\n", Printable(what));
  Print("  whatever was only in a file that is gone or cut short, of which no trace is left\n");
}

absl::StatusOr<Answer> RunRepair(const Arguments& arguments) {
  QCLIFT_ASSIGN_OR_RETURN(const std::string from, ReadStoreOnly(arguments));
  QCLIFT_ASSIGN_OR_RETURN(const RepairReport report, Repair(from, arguments.Text("NEW")));
  if (!arguments.Has("--json")) {
    PrintRepair(report, arguments.Text("NEW"));
    return Answer::kYes;
  }
  Json json = {{"whole", report.was_whole}, {"lost", report.lost}};
  if (!report.was_whole) {
    json["saved"] = {{"problems", report.problems},         {"matrices", report.matrices},
                     {"refutations", report.refutations},   {"claims", report.claims},
                     {"open_ledgers", report.open_ledgers}, {"jobs", report.jobs}};
  }
  PrintJson(json);
  return Answer::kYes;
}

}  // namespace

Command RepairCommand() {
  return {"repair",
          "Save what is intact of a damaged store into a new one, and say what is lost",
          {{{"NEW", "", "A new or empty directory", "", Option::Count::kRequired},
            StoreOption(),
            JsonOption()}},
          RunRepair};
}

}  // namespace qclift
