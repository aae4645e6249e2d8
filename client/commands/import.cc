#include <fmt/core.h>

#include <string>

#include "client/cli/place.h"
#include "client/commands/commands.h"
#include "client/output/json.h"
#include "client/output/terminal.h"
#include "common/support/file.h"
#include "common/support/limits.h"
#include "common/support/text.h"
#include "proto/wire/export_file.h"

namespace qclift {
namespace {

absl::StatusOr<v1::ImportRequest> ReadExport(const std::string& path) {
  QCLIFT_ASSIGN_OR_RETURN(const std::string bytes, ReadLargeFile(path, LooksLikeExport));
  absl::StatusOr<v1::ImportRequest> records = ParseExport(bytes);
  QCLIFT_RETURN_IF_ERROR(Within(Printable(path), records.status()));
  return records;
}

// Moves records into one message, from number `next` on: the cells, and then the history. The last
// cell may leave some of its classes behind.
v1::ImportRequest TakeRequest(v1::ImportRequest& all, int& next) {
  constexpr size_t kBytes = kMaxMessageBytes / 2;
  v1::ImportRequest request;
  size_t size = 0;
  while (next < all.cells_size() && size < kBytes) {
    v1::Cell& cell = *all.mutable_cells(next);
    google::protobuf::RepeatedPtrField<v1::Matrix> classes;
    classes.Swap(cell.mutable_classes());
    v1::Cell& part = *request.add_cells() = cell;
    for (size += part.ByteSizeLong(); !classes.empty() && size < kBytes;) {
      size += classes.rbegin()->ByteSizeLong();
      part.mutable_classes()->AddAllocated(classes.ReleaseLast());
    }
    next += classes.empty() ? 1 : 0;
    classes.Swap(cell.mutable_classes());
  }
  for (; next < all.cells_size() + all.history_size() && size < kBytes; ++next) {
    size += (*request.add_history() = all.history(next - all.cells_size())).ByteSizeLong();
  }
  return request;
}

absl::StatusOr<Answer> RunImport(const Arguments& arguments) {
  QCLIFT_ASSIGN_OR_RETURN(v1::ImportRequest all, ReadExport(arguments.Text("FILE")));
  QCLIFT_ASSIGN_OR_RETURN(const auto service, OpenService(arguments));

  int matrices = 0;
  int claims = 0;
  int jobs = 0;
  for (int next = 0; next < all.cells_size() + all.history_size();) {
    const int first = next;
    const absl::StatusOr<v1::ImportResponse> response = service->Import(TakeRequest(all, next));
    QCLIFT_RETURN_IF_ERROR(
        Within(first == 0 ? "nothing is imported"
                          : fmt::format("only the first {} records are imported", first),
               response.status()));
    matrices += response->matrices();
    claims += response->claims();
    jobs += response->jobs();
  }
  if (arguments.Has("--json")) {
    PrintJson(
        {{"cells", all.cells_size()}, {"matrices", matrices}, {"claims", claims}, {"jobs", jobs}});
    return Answer::kYes;
  }
  Print("New from {}: {}, checked here, and {}.\n", Counted(all.cells_size(), "cell", "cells"),
        Counted(matrices, "matrix", "matrices"), Counted(claims, "claim", "claims"));
  if (jobs > 0) Print("Also {}, which `qclift jobs` lists.\n", Counted(jobs, "job", "jobs"));
  if (claims > 0) {
    Print("A claimed N stays open until `qclift audit` or `qclift search` replays it.\n");
  }
  return Answer::kYes;
}

}  // namespace

Command ImportCommand() {
  return {"import",
          "Add an export's matrices and jobs, and its refutations as claims",
          {{{"FILE", "", "An export; - is standard input", "", Option::Count::kRequired}},
           PlaceOptions()},
          RunImport};
}

}  // namespace qclift
