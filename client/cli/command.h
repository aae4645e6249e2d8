// How a subcommand declares itself. CLI11 does the parsing, in command_line.cc alone.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "common/support/status.h"

namespace qclift {

class Arguments;

// What is declared here is checked before the command runs. So no option is silently ignored, and
// no output takes the place of an input.
struct Option {
  enum class Count : char { kOptional, kRequired, kAny, kOneOrMore };

  // If the option is given and `holds` does not, it is refused with its name and then `complaint`.
  struct Rule {
    std::function<bool(const Arguments&)> holds;
    std::string complaint;
  };

  std::string name;   // "--girth", "-o,--output", or "FILE" for a positional argument.
  std::string value;  // What its value is called in the help. Empty for a flag.
  std::string help;
  std::string fallback;  // Its value if it is not given.
  Count count = Count::kOptional;
  std::vector<Rule> rules;
  bool is_output = false;
  std::string updates;  // The key of the input whose code this output may replace.

  // These return a changed copy.
  Option OnlyIf(Rule rule) const;
  // It has an effect only with one of these others.
  Option With(const std::vector<std::string>& keys) const;
  Option NotWith(const std::vector<std::string>& keys) const;
  // It names a file to write.
  Option Output() const;
  // The same, for a new version of the code in that input, which may be the same file.
  Option Updating(const std::string& key) const;

  bool is_positional() const { return !name.starts_with('-'); }
  // Whatever may name a file counts as one that is read, unless it is declared an output.
  bool is_input() const { return !is_output && (is_positional() || value.ends_with("FILE")); }
  // The last of its names, by which Arguments knows it.
  std::string key() const { return name.substr(name.rfind(',') + 1); }
};

// Option::With, for each of them.
std::vector<Option> EachWith(const std::vector<std::string>& keys, std::vector<Option> options);

class Arguments {
 public:
  void Set(const Option& option, std::vector<std::string> given);

  // Whether the user gave it.
  bool Has(const std::string& key) const { return !All(key).empty(); }
  const std::vector<std::string>& All(const std::string& key) const;
  // As given, or else its fallback.
  std::string Text(const std::string& key) const;
  absl::StatusOr<int64_t> Integer(const std::string& key, int64_t least, int64_t most) const;
  absl::StatusOr<int> SmallInteger(const std::string& key, int least, int most) const;
  absl::StatusOr<double> Real(const std::string& key, double least, double most) const;
  // Its place among the choices.
  absl::StatusOr<int> Choice(const std::string& key, const std::vector<std::string>& choices) const;

 private:
  std::map<std::string, std::vector<std::string>> given_;
  std::map<std::string, std::string> fallbacks_;
};

// A command that ran to its end exits with one of these.
enum class Answer : char { kYes = 0, kNoOrUnknown = 1 };

struct Command {
  std::string name;
  std::string summary;
  std::vector<std::vector<Option>> option_groups;
  std::function<absl::StatusOr<Answer>(const Arguments&)> run;
  std::string task = "Commands";  // Its heading in the help.

  // Those of all its groups.
  std::vector<Option> options() const;
};

// Parses and checks the words after a command's name, as RunCommandLine does. It prints nothing.
absl::StatusOr<Arguments> ParseArguments(const Command& command, std::vector<std::string> words);

// Parses, runs the command that was named, reports any failure, and returns the exit status.
int RunCommandLine(const std::string& program, const std::vector<Command>& commands, int argc,
                   const char* const* argv);

}  // namespace qclift
