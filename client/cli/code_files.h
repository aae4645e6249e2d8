// The options of the commands that read or write a code.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "client/api/file_names.h"
#include "client/cli/command.h"
#include "common/formats/code_file.h"

namespace qclift {

// The options that say how to read a file. A command with a --lift or --puncture of its own, or
// with no use for them, takes these.
std::vector<Option> ReadingOptions();
// Those, --lift and --puncture.
std::vector<Option> CodeInputOptions();

// All but --lift, which some commands take as a range.
absl::StatusOr<ReadOptions> ReadOptionsIn(const Arguments& arguments);

// These show the reader's notes on standard error.
absl::StatusOr<Code> ReadCode(const std::string& path, const Arguments& arguments);
// For a coupled code, whose file need not have an N. Its `lift` then means nothing.
absl::StatusOr<Code> ReadCoupledCode(const std::string& path, const Arguments& arguments);
absl::StatusOr<Code> ReadCodeWith(const std::string& path, const ReadOptions& options);

Option FormatOption();

// Where a code will go. Making one fails early if it could not be written.
class CodeOutput {
 public:
  static absl::StatusOr<CodeOutput> To(const std::string& path, const Arguments& arguments);

  // To fail before long work: whether the format can hold a code of this shape.
  absl::Status CheckFits(const Code& code) const { return qclift::CheckFits(code, format_); }
  // Says on standard error what the format leaves out.
  absl::Status Write(const Code& code) const;

 private:
  CodeOutput(std::string path, Format format) : path_(std::move(path)), format_(format) {}

  std::string path_;
  Format format_;
};

}  // namespace qclift
