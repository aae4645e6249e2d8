#include <ostream>
#include <string>
#include <string_view>
#include <vector>

#include "client/cli/code_files.h"
#include "client/cli/options.h"
#include "client/commands/commands.h"
#include "client/output/encoding.h"
#include "client/output/terminal.h"
#include "common/channel/encoding/bit_lines.h"
#include "common/support/file.h"
#include "common/support/text.h"

namespace qclift {
namespace {

absl::StatusOr<Answer> RunEncode(const Arguments& arguments) {
  const std::string output = arguments.Text("--output");
  const bool json = arguments.Has("--json");
  if (!arguments.Has("--messages") && !json) {
    return BadInput(
        "give --messages FILE; or --json alone, for the dimension and the information positions");
  }
  if (arguments.Text("FILE") == "-" && arguments.Text("--messages") == "-") {
    return BadInput("standard input can hold the code or the messages, not both");
  }
  QCLIFT_ASSIGN_OR_RETURN(const Code code, ReadCode(arguments.Text("FILE"), arguments));
  QCLIFT_ASSIGN_OR_RETURN(const Encoder encoder, Encoder::For(code));
  std::vector<std::string> words;
  if (arguments.Has("--messages")) {
    QCLIFT_ASSIGN_OR_RETURN(const std::string text, ReadFile(arguments.Text("--messages")));
    const auto messages = SplitMessages(text, encoder.dimension());
    QCLIFT_RETURN_IF_ERROR(Within(Printable(arguments.Text("--messages")), messages.status()));
    if (json && output == "-") {
      EncodeLines(encoder, *messages, [&](std::string_view word) { words.emplace_back(word); });
    } else {
      QCLIFT_RETURN_IF_ERROR(WriteFile(output, [&](std::ostream& out) {
        EncodeLines(encoder, *messages, [&](std::string_view word) { out << word << '\n'; });
      }));
    }
  }
  if (json) PrintEncoderJson(encoder, words);
  if (!json) Remark(DescribeEncoder(encoder));
  if (!code.punctured.empty()) Remark("the words hold the punctured bits too");
  return Answer::kYes;
}

}  // namespace

Command EncodeCommand() {
  return {
      "encode",
      "Turn messages into codewords, systematically",
      {{{"FILE", "", "The code, in any format", "", Option::Count::kRequired},
        {"--messages", "FILE", "Lines of 0 and 1, one for each message; - is standard input"},
        Option{"-o,--output", "FILE", "Write the words there, one to a line", "-"}.Output().With(
            {"--messages"}),
        JsonOption()},
       CodeInputOptions()},
      RunEncode};
}

}  // namespace qclift
