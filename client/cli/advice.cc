#include "client/cli/advice.h"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <filesystem>
#include <string_view>
#include <vector>

#include "client/cli/code_files.h"
#include "client/cli/experiments.h"
#include "common/harm/reshifting.h"
#include "common/support/text.h"

namespace qclift {
namespace {

std::string ShellWord(const std::string& word) {
  const auto is_plain = [](char letter) {
    return absl::ascii_isalnum(letter) ||
           std::string_view("+,-./:_").find(letter) != std::string_view::npos;
  };
  return !word.empty() && std::ranges::all_of(word, is_plain)
             ? word
             : "'" + ReplaceAll(word, "'", "'\\''") + "'";
}

}  // namespace

std::string ImproveCommandFor(const std::string& path, const Experiment& experiment,
                              const Arguments& arguments) {
  if (experiment.channel == Channel::kBec || experiment.decoder.lp != LpMethod::kNone) return "";
  std::error_code error;
  if (!CanBeReshifted(experiment.code).ok() || !std::filesystem::is_regular_file(path, error)) {
    return "";
  }
  std::string output = "better.qc";
  for (int number = 2; std::filesystem::exists(output, error); ++number) {
    output = fmt::format("better{}.qc", number);
  }
  std::string line = fmt::format("qclift improve {} -o {}",
                                 ShellWord(path.starts_with('-') ? "./" + path : path), output);
  if (arguments.Has("--crossover") && !arguments.Has("--channel")) line += " --channel bsc";
  for (const std::vector<Option>& group : {CodeInputOptions(), ExperimentOptions()}) {
    for (const Option& option : group) {
      const std::string key = option.key();
      if (!arguments.Has(key) || key == "--ebn0" || key == "--crossover") continue;
      line += " " + key + (option.value.empty() ? "" : " " + ShellWord(arguments.Text(key)));
    }
  }
  // A name with control characters cannot be both shown and pasted.
  return Printable(line) == line ? line : "";
}

}  // namespace qclift
