#include "client/cli/code_files.h"
#include "client/cli/family_options.h"
#include "client/commands/commands.h"
#include "client/output/encoding.h"
#include "client/output/terminal.h"

namespace qclift {
namespace {

absl::StatusOr<Answer> RunConvert(const Arguments& arguments) {
  if (arguments.Has("--json") && (!arguments.Has("--generator") || arguments.Text("OUT") == "-")) {
    return BadInput(
        "--json goes with --generator and a file to write; for a code, use --format json");
  }
  QCLIFT_ASSIGN_OR_RETURN(const CodeOutput output,
                          CodeOutput::To(arguments.Text("OUT"), arguments));
  QCLIFT_ASSIGN_OR_RETURN(const std::optional<Closure> closure, Closure::Read(arguments));
  QCLIFT_ASSIGN_OR_RETURN(Code code,
                          (closure ? ReadCoupledCode : ReadCode)(arguments.Text("IN"), arguments));
  if (closure) {
    QCLIFT_ASSIGN_OR_RETURN(code, closure->Of(code));
  }
  if (arguments.Has("--generator")) {
    QCLIFT_ASSIGN_OR_RETURN(const Encoder encoder, Encoder::For(code));
    QCLIFT_ASSIGN_OR_RETURN(code, GeneratorOf(code, encoder));
    QCLIFT_RETURN_IF_ERROR(output.Write(code));
    if (arguments.Has("--json")) PrintEncoderJson(encoder);
    if (!arguments.Has("--json")) Remark(DescribeEncoder(encoder));
    return Answer::kYes;
  }
  QCLIFT_RETURN_IF_ERROR(output.Write(code));
  return Answer::kYes;
}

}  // namespace

Command ConvertCommand() {
  return {
      "convert",
      "Write a code in another format",
      {{{"IN", "", "The code, in any format; - is standard input", "", Option::Count::kRequired},
        Option{"OUT", "", "The file to write; - is standard output", "", Option::Count::kRequired}
            .Updating("IN"),
        {"--generator", "", "Write a systematic generator matrix G, not H"},
        {"--json", "", "With --generator: print its size and information positions"},
        FormatOption()},
       Closure::Options(),
       CodeInputOptions()},
      RunConvert};
}

}  // namespace qclift
