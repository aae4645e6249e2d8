#include "client/cli/code_files.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <optional>

#include "client/output/terminal.h"
#include "common/support/file.h"
#include "common/support/limits.h"
#include "common/support/text.h"

namespace qclift {

std::vector<Option> ReadingOptions() {
  return {
      {"--tall", "", "An H with more rows than columns is not transposed"},
      {"--input-format", "NAME",
       fmt::format("{}; by default from the content", fmt::join(InputFormatNames(), ", "))},
      {"--variable", "NAME", "Which matrix, of a file that holds several"},
      Option{"--length", "BITS", "The code's length, for a DVB address table or lists of positions"}
          .With({"--input-format"}),
      {"--scale-from", "N0", "The shifts are for N0: make them floor(s N / N0), as 802.16e does"},
      {"--shifts-from", "0|1", "With 1: 0 is a zero block, 1 the identity, or the first position"},
      {"--keep-rows", "M", "Only the first M block rows, without the columns left empty"}};
}

std::vector<Option> CodeInputOptions() {
  std::vector<Option> options = ReadingOptions();
  options.insert(options.begin(),
                 {"--lift", "N", "The lifting degree, for a file that holds none"});
  options.push_back({"--puncture", "LIST",
                     "The block columns that are not sent, counted from 1, such as 1..2; or none"});
  return options;
}

absl::StatusOr<ReadOptions> ReadOptionsIn(const Arguments& arguments) {
  const auto text = [&](const char* key) {
    return arguments.Has(key) ? std::optional(arguments.Text(key)) : std::nullopt;
  };
  ReadOptions options{.tall = arguments.Has("--tall"),
                      .format = text("--input-format").value_or(""),
                      .variable = text("--variable").value_or(""),
                      .puncture = text("--puncture")};
  for (const auto& [key, size] : {std::pair("--length", &options.length),
                                  {"--scale-from", &options.scale_from},
                                  {"--keep-rows", &options.keep_rows}}) {
    // By itself, --length is one of query's filters.
    if (!arguments.Has(key) || (size == &options.length && options.format.empty())) continue;
    QCLIFT_ASSIGN_OR_RETURN(*size, arguments.SmallInteger(key, 1, kMaxCodeLength));
  }
  if (arguments.Has("--shifts-from")) {
    QCLIFT_ASSIGN_OR_RETURN(options.shifts_from, arguments.SmallInteger("--shifts-from", 0, 1));
  }
  return options;
}

absl::StatusOr<Code> ReadCode(const std::string& path, const Arguments& arguments) {
  QCLIFT_ASSIGN_OR_RETURN(ReadOptions options, ReadOptionsIn(arguments));
  if (arguments.Has("--lift")) {
    QCLIFT_ASSIGN_OR_RETURN(options.lift, arguments.SmallInteger("--lift", 1, kMaxCodeLength));
  }
  return ReadCodeWith(path, options);
}

absl::StatusOr<Code> ReadCoupledCode(const std::string& path, const Arguments& arguments) {
  if (arguments.Has("--lift") || arguments.Has("--scale-from")) {
    return BadInput("a coupled code has no lifting degree; leave out --lift and --scale-from");
  }
  QCLIFT_ASSIGN_OR_RETURN(ReadOptions options, ReadOptionsIn(arguments));
  options.wanted = Wanted::kDelays;
  QCLIFT_ASSIGN_OR_RETURN(Code code, ReadCodeWith(path, options));
  if (code.lift == 1) return BadInput("{} holds an H, and no table of delays", Printable(path));
  return code;
}

absl::StatusOr<Code> ReadCodeWith(const std::string& path, const ReadOptions& options) {
  QCLIFT_ASSIGN_OR_RETURN(CodeFile file, ReadCodeFile(path, options));
  for (const std::string& note : file.notes) Remark(note);
  return std::move(file.code);
}

Option FormatOption() {
  return {"--format", "NAME",
          fmt::format("{}; by default from the extension", fmt::join(FormatNames(), ", "))};
}

absl::StatusOr<CodeOutput> CodeOutput::To(const std::string& path, const Arguments& arguments) {
  QCLIFT_RETURN_IF_ERROR(CheckWritable(path));
  if (arguments.Has("--format")) {
    QCLIFT_ASSIGN_OR_RETURN(const int format, arguments.Choice("--format", FormatNames()));
    return CodeOutput(path, static_cast<Format>(format));
  }
  QCLIFT_ASSIGN_OR_RETURN(const Format format, FormatOfPath(path));
  return CodeOutput(path, format);
}

absl::Status CodeOutput::Write(const Code& code) const {
  QCLIFT_RETURN_IF_ERROR(WriteCodeFile(code, format_, path_));
  for (const std::string& loss : LostIn(code, format_)) Remark(fmt::format("{}: {}", path_, loss));
  return absl::OkStatus();
}

}  // namespace qclift
