#include "client/cli/outputs.h"

#include <algorithm>
#include <filesystem>
#include <optional>
#include <sstream>

#include <absl/strings/ascii.h>
#include <absl/strings/str_split.h>

#include "client/cli/code_files.h"
#include "client/cli/options.h"
#include "common/support/file.h"
#include "common/support/limits.h"
#include "common/support/text.h"

namespace qclift {
namespace {

std::vector<absl::string_view> CellsIn(const std::string& text) {
  return absl::StrSplit(text, absl::ByAnyChar(" \t\r\n,;"), absl::SkipEmpty());
}

// The format of a file that holds this code and nothing else: no other matrix, no comment, no
// script, and no shifts that were meant for another N.
std::optional<Format> FormatOfBareCode(const std::string& bytes, const Code& code) {
  // Other programs pad and order an alist in their own ways.
  if (ParseCode(bytes, {.format = "alist"}).ok() &&
      std::ranges::none_of(bytes, absl::ascii_isalpha)) {
    return Format::kAlist;
  }
  const std::vector<absl::string_view> cells = CellsIn(bytes);
  // A standard's puncturing is known without the file saying so.
  Code unpunctured = code;
  unpunctured.punctured.clear();
  for (int index = 0; index < std::ssize(FormatNames()); ++index) {
    const auto format = static_cast<Format>(index);
    for (const Code& version : {code, unpunctured}) {
      if (!CheckFits(version, format).ok()) continue;
      std::ostringstream written;
      WriteCode(version, format, written);
      if (CellsIn(written.str()) == cells) return format;
    }
  }
  return std::nullopt;
}

// What would be lost if the command wrote its code over the file that it reads one from, or "".
absl::StatusOr<std::string> LossByUpdating(const std::string& path, const Arguments& arguments) {
  for (const char* key :
       {"--generator", "--keep-rows", "--scale-from", "--terminated", "--tail-biting"}) {
    if (arguments.Has(key)) return fmt::format("{} makes another matrix of it", key);
  }
  QCLIFT_ASSIGN_OR_RETURN(const std::string bytes, ReadFile(path));
  QCLIFT_ASSIGN_OR_RETURN(ReadOptions options, ReadOptionsIn(arguments));
  options.puncture.reset();
  if (arguments.Has("--lift")) {
    if (const auto lift = arguments.SmallInteger("--lift", 1, kMaxCodeLength); lift.ok()) {
      options.lift = *lift;
    }
  }
  const absl::StatusOr<CodeFile> file = ParseCode(bytes, options);
  if (!file.ok()) return "it cannot be read as it stands: " + MessageOf(file.status());
  const std::optional<Format> old_format = FormatOfBareCode(bytes, file->code);
  if (!old_format) return "it may hold more than the code, such as comments or other matrices";
  const std::vector<std::string> names = FormatNames();
  const absl::StatusOr<int> named = arguments.Choice("--format", names);
  QCLIFT_ASSIGN_OR_RETURN(const Format format,
                          named.ok() ? static_cast<Format>(*named) : FormatOfPath(path));
  const std::vector<std::string> lost_before = LostIn(file->code, *old_format);
  for (const std::string& loss : LostIn(file->code, format)) {
    if (std::ranges::count(lost_before, loss) == 0) return loss;
  }
  return "";
}

// Any file in a store's directory may be the database's, now or later.
bool LiesInStore(const std::string& path, const Arguments& arguments) {
  const std::filesystem::path directory = std::filesystem::path(TargetOf(path)).parent_path();
  std::error_code error;
  return (exists(directory / "CURRENT", error) && exists(directory / "IDENTITY", error)) ||
         (arguments.Has("--store") && equivalent(directory, arguments.Text("--store"), error));
}

absl::Status CheckSpares(const Option& output, const Option& other, const Arguments& arguments) {
  const std::string path = arguments.Text(output.key());
  for (const std::string& given : arguments.All(other.key())) {
    if (!IsSameFile(path,
                    given != "-" ? given : (other.is_output ? "/dev/stdout" : "/dev/stdin"))) {
      continue;
    }
    if (other.is_output) {
      return BadInput("{} and {} would both write {}; give them different names", output.key(),
                      other.key(), Printable(path));
    }
    std::string loss = "it is read as " + other.key();
    if (output.updates == other.key()) {
      QCLIFT_ASSIGN_OR_RETURN(loss, LossByUpdating(path, arguments));
    }
    if (loss.empty()) continue;
    return BadInput("{} would overwrite the input {}, and {}; write to another file", output.key(),
                    Printable(given == "-" ? path : given), loss);
  }
  return absl::OkStatus();
}

}  // namespace

bool IsSameFile(const std::string& output, const std::string& other) {
  std::error_code error;
  // Devices and pipes keep nothing that could be lost.
  if (std::filesystem::exists(output, error)) {
    return std::filesystem::is_regular_file(output, error) &&
           std::filesystem::equivalent(output, other, error);
  }
  const std::filesystem::path place = std::filesystem::weakly_canonical(TargetOf(output), error);
  return !error && place == std::filesystem::weakly_canonical(TargetOf(other), error);
}

absl::Status CheckOutputs(const std::vector<Option>& options, const Arguments& arguments) {
  for (const Option& output : options) {
    if (!output.is_output || !arguments.Has(output.key())) continue;
    const std::string path = arguments.Text(output.key());
    if (path == "-") continue;
    QCLIFT_RETURN_IF_ERROR(CheckWritable(path));
    if (LiesInStore(path, arguments)) {
      return BadInput("{} is inside a store, whose files it could overwrite; write it elsewhere",
                      Printable(path));
    }
    if (IsSameFile(path, Environment("QCLIFT_TLS_CA"))) {
      return BadInput("{} would overwrite the input that QCLIFT_TLS_CA names", output.key());
    }
    for (const Option& other : options) {
      if (&other == &output || !(other.is_input() || other.is_output)) continue;
      QCLIFT_RETURN_IF_ERROR(CheckSpares(output, other, arguments));
    }
  }
  return absl::OkStatus();
}

}  // namespace qclift
