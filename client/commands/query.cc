#include "client/cli/place.h"
#include "client/commands/commands.h"
#include "client/output/results.h"
#include "client/output/terminal.h"

#include "client/cli/code_files.h"
#include "client/cli/constraint_options.h"
#include "client/cli/family_options.h"
#include "client/cli/filters.h"
#include "proto/wire/convert.h"
#include "server/display/result_tables.h"
#include "server/display/sorting.h"

namespace qclift {
namespace {

absl::StatusOr<v1::QueryResponse> Gather(Service& service, const v1::QueryRequest& request,
                                         const Arguments& arguments) {
  v1::QueryResponse all;
  QCLIFT_ASSIGN_OR_RETURN(const std::string next,
                          ForEachResult(service, request, [&](v1::Result& result) {
                            *all.add_results() = std::move(result);
                          }));
  all.set_next_after(next);
  if (arguments.Has("--sort")) QCLIFT_RETURN_IF_ERROR(SortResults(arguments.Text("--sort"), all));
  return all;
}

// These return how many results there were.
absl::StatusOr<int> ListAsJson(Service& service, const v1::QueryRequest& request,
                               const Arguments& arguments) {
  if (arguments.Has("--sort")) {
    QCLIFT_ASSIGN_OR_RETURN(const v1::QueryResponse all, Gather(service, request, arguments));
    PrintText(ResultsJson(all));
    return all.results_size();
  }
  ResultsJsonWriter writer;
  int results = 0;
  QCLIFT_ASSIGN_OR_RETURN(const std::string next,
                          ForEachResult(service, request, [&](const v1::Result& result) {
                            PrintText(writer.Next(result));
                            ++results;
                          }));
  PrintText(writer.End(next));
  return results;
}

absl::StatusOr<int> ListAsTable(Service& service, v1::QueryRequest request, int format,
                                const Arguments& arguments) {
  request.set_omit_lifts(true);
  request.set_classes(format == 0 ? v1::QueryRequest::CLASSES_COUNTED
                                  : v1::QueryRequest::CLASSES_OMITTED);
  QCLIFT_ASSIGN_OR_RETURN(v1::QueryResponse all, Gather(service, request, arguments));
  const std::string next = all.next_after();
  if (format == 0 && all.results_size() == 1) {
    request.set_omit_lifts(false);
    request.set_key(all.results(0).key());
    QCLIFT_ASSIGN_OR_RETURN(all, service.Query(request));
  }
  if (format == 0) PrintResults(all);
  if (format > 0) PrintText(TableOf(all, static_cast<TableFormat>(format - 1)));
  if (!next.empty()) Remark("there are more: go on with --after '" + next + "'");
  return all.results_size();
}

absl::StatusOr<Answer> RunQueryCommand(const Arguments& arguments) {
  QCLIFT_ASSIGN_OR_RETURN(v1::QueryRequest request, ParseResultFilters(FiltersIn(arguments)));
  // After "text", in the order of TableFormat.
  QCLIFT_ASSIGN_OR_RETURN(const int format,
                          arguments.Choice("--format", {"text", "csv", "markdown", "latex"}));
  request.set_merge_lifts(true);
  if (arguments.Has("--base")) {
    QCLIFT_ASSIGN_OR_RETURN(const BaseFile file, ReadBase(arguments));
    *request.mutable_base() = ToWire(file.base);
    request.set_base_file(NameOfFile(arguments.Text("--base")));
  }

  QCLIFT_ASSIGN_OR_RETURN(const Target target, ReadTarget(arguments));
  if (!target.empty() || arguments.Has("--avoid")) *request.mutable_target() = ToWire(target);
  Problem further{FromWire(request.base())};
  QCLIFT_RETURN_IF_ERROR(ReadFurtherConstraints(arguments, further));
  QCLIFT_RETURN_IF_ERROR(ReadFamily(arguments, further));
  if (arguments.Has("--doubly-orthogonal")) *request.mutable_base() = ToWire(further.base);
  AskForConstraints(further, request);

  QCLIFT_ASSIGN_OR_RETURN(const auto service, OpenService(arguments));
  QCLIFT_ASSIGN_OR_RETURN(const int results,
                          arguments.Has("--json")
                              ? ListAsJson(*service, request, arguments)
                              : ListAsTable(*service, request, format, arguments));
  if (results > 0) return Answer::kYes;
  Remark("no stored problem matches");
  return Answer::kNoOrUnknown;
}

}  // namespace

Command QueryCommand() {
  return {"query",
          "Show stored results",
          {BaseOptions(Option::Count::kOptional),
           QueryReadingOptions(),
           FamilyOptions(),
           RequirementOptions(""),
           FurtherConstraintOptions(),
           FilterOptions(),
           {{"--sort", "KEY", fmt::format("{}; --sort=-KEY goes downwards", kSortKeys)},
            Option{"--format", "NAME", "text, csv, markdown or latex", "text"}.NotWith({"--json"})},
           PlaceOptions()},
          RunQueryCommand};
}

}  // namespace qclift
