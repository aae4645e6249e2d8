#include "client/cli/base_options.h"

#include <algorithm>
#include <filesystem>
#include <string>
#include <utility>

#include "client/cli/code_files.h"
#include "client/output/terminal.h"
#include "common/code/column_list.h"
#include "common/problem/identity.h"
#include "common/problem/parse.h"
#include "common/support/file.h"
#include "common/support/limits.h"
#include "common/support/text.h"

namespace qclift {
namespace {

bool HasBaseFile(const Arguments& arguments) {
  return arguments.Has("--base") && !ParseBase(arguments.Text("--base")).ok() &&
         !ParseSizeRanges(arguments.Text("--base"));
}

// The file of a code that is given beside the base, or nothing.
std::string CodeBesideBase(const Arguments& arguments) {
  for (const char* key : {"--start", "--matrix"}) {
    if (arguments.Has(key)) return arguments.Text(key);
  }
  return "";
}

Option OnlyForFile(const Option& option) {
  const auto reads_file = [](const Arguments& arguments) {
    return HasBaseFile(arguments) || !CodeBesideBase(arguments).empty();
  };
  return option.OnlyIf({reads_file, "says how to read a file, and none is given"});
}

// Small numbers that would be useless as fixed shifts.
bool LooksLikeEdgeCounts(const Base& base) {
  const auto [least, most] = std::ranges::minmax(base.entries);
  return least >= 0 && most <= kMaxBlockEdges && base.layers() == 1 && Validate(base).ok() &&
         !IdentityOf(Problem{base}).ok();
}

}  // namespace

std::vector<Option> BaseOptions(Option::Count count) {
  const Option::Rule in_file = {
      [](const Arguments& arguments) { return !arguments.Has("--base") || HasBaseFile(arguments); },
      "is for a base in a file, not for one given by its size"};
  return {{"--base", "MxN|FILE",
           "Fully connected, such as 3x5; or a table of * (free), -1 (no edge) and fixed shifts",
           "", count},
          Option{"--mask", "", "In the base's file, 1 is free and 0 is no edge"}
              .With({"--base"})
              .NotWith({"--edges"})
              .OnlyIf(in_file),
          Option{"--edges", "", "The base's file has the number of edges of each block"}
              .With({"--base"})
              .OnlyIf(in_file),
          Option{"--free", "LIST",
                 "Set free the shifts in these columns of the base's file, counted from 1", "",
                 Option::Count::kAny}
              .With({"--base", "--excuse-fixed"})
              .NotWith({"--mask", "--edges"})
              .OnlyIf(in_file)};
}

std::vector<Option> BaseReadingOptions() {
  std::vector<Option> options = ReadingOptions();
  std::ranges::transform(options, options.begin(), OnlyForFile);
  return options;
}

std::vector<Option> QueryReadingOptions() {
  std::vector<Option> options = BaseReadingOptions();
  std::erase_if(options, [](const Option& option) { return option.key() == "--length"; });
  options.push_back(OnlyForFile({"--lift", "N", "The N at which to take a standard's table"}));
  return options;
}

absl::StatusOr<ReadOptions> BaseReadOptionsIn(const Arguments& arguments) {
  QCLIFT_ASSIGN_OR_RETURN(ReadOptions options, ReadOptionsIn(arguments));
  const std::string code = CodeBesideBase(arguments);
  if (!code.empty() && arguments.Has("--base") && code != arguments.Text("--base")) {
    options = {.puncture = options.puncture};
  }
  if (arguments.Has("--lift")) {
    const absl::StatusOr<LiftRange> range = ParseLiftRange(arguments.Text("--lift"));
    if (range.ok() && range->least == range->most) options.lift = range->least;
  }
  return options;
}

absl::StatusOr<BaseFile> ReadBase(const Arguments& arguments) {
  QCLIFT_ASSIGN_OR_RETURN(ReadOptions options, BaseReadOptionsIn(arguments));
  options.puncture = "none";
  return ReadBaseWith(arguments, options);
}

absl::StatusOr<BaseFile> ReadBaseWith(const Arguments& arguments, const ReadOptions& options) {
  if (!arguments.Has("--base")) {
    if (arguments.Has("--doubly-orthogonal")) return BaseFile();
    return BadInput("--base is required");
  }
  const std::string text = arguments.Text("--base");
  absl::StatusOr<Base> full = ParseBase(text);
  std::error_code error;
  if (full.ok()) return BaseFile{*full};
  if (text != "-" && !std::filesystem::exists(text, error)) {
    return BadInput("{}, and no file has that name", MessageOf(full.status()));
  }

  QCLIFT_ASSIGN_OR_RETURN(const std::string bytes, ReadFile(text));
  const BaseTable table = arguments.Has("--mask") ? BaseTable::kMask : BaseTable::kShifts;
  absl::StatusOr<BaseFile> file =
      ParseBaseFile(bytes, arguments.Has("--edges") ? BaseTable::kEdges : table, options);
  QCLIFT_RETURN_IF_ERROR(Within(Printable(text), file.status()));
  for (const std::string& note : file->notes) Remark(fmt::format("{}: {}", text, note));
  Base& base = file->base;
  QCLIFT_RETURN_IF_ERROR(FreeColumns(arguments, base));
  if (!base.is_full() && std::ranges::count(base.entries, Base::kFree) == 0) {
    if (LooksLikeEdgeCounts(base)) {
      return BadInput(
          "{}: as shifts, its numbers make a 4-cycle. If they count edges, give --edges",
          Printable(text));
    }
    Remark(text + ": every shift is fixed; see --free, --mask and --edges");
  }
  base = Base::Of(base.rows, base.columns, std::move(base.entries));
  return file;
}

absl::Status FreeColumns(const Arguments& arguments, Base& base) {
  for (const std::string& columns : arguments.All("--free")) {
    const absl::StatusOr<std::vector<bool>> free = ParseColumnList(columns, base.columns);
    QCLIFT_RETURN_IF_ERROR(Within("--free", free.status()));
    for (int index = 0; index < std::ssize(base.entries); ++index) {
      if (base.entries[index] >= 0 && (*free)[index % base.columns]) {
        base.entries[index] = Base::kFree;
      }
    }
  }
  return absl::OkStatus();
}

}  // namespace qclift
