#include <algorithm>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <new>
#include <system_error>

#include <absl/synchronization/mutex.h>
#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "client/cli/command.h"
#include "client/cli/man_page.h"
#include "client/cli/outputs.h"
#include "client/cli/spelling.h"
#include "common/support/abandon.h"
#include "common/support/text.h"

namespace qclift {
namespace {

constexpr int kExitBadInput = 2;
constexpr int kExitStoreOrNetwork = 3;

void Declare(CLI::App& app, const Option& option) {
  if (option.value.empty() && !option.is_positional()) {
    app.add_flag(option.name)->description(option.help)->disable_flag_override();
    return;
  }
  CLI::Option* declared =
      app.add_option(option.name)->description(option.help)->type_name(option.value);
  if (!option.fallback.empty()) declared->default_str(option.fallback);
  declared->required(option.count == Option::Count::kRequired ||
                     option.count == Option::Count::kOneOrMore);
  if (option.count == Option::Count::kAny || option.count == Option::Count::kOneOrMore) {
    declared->take_all();
    if (option.is_positional()) declared->expected(1, -1)->allow_extra_args();
  }
}

int Fail(const std::string& program, const std::string& message, int exit_status) {
  std::fputs(fmt::format("{}: {}\n", program, Printable(message)).c_str(), stderr);
  return exit_status;
}

// Memory and threads can run out on any thread, where nothing catches it.
[[noreturn]] void EndForWantOfResources() {
  try {
    if (std::current_exception()) std::rethrow_exception(std::current_exception());
  } catch (const std::bad_alloc&) {
    std::fputs("qclift: out of memory; try fewer --threads\n", stderr);
    std::_Exit(kExitStoreOrNetwork);
  } catch (const std::system_error& error) {
    std::fprintf(stderr,
                 "qclift: the system refuses more threads or memory (%s); try fewer --threads\n",
                 error.what());
    std::_Exit(kExitStoreOrNetwork);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "qclift: internal error: %s\n", error.what());
  }
  std::abort();
}

// Of the first word that is no command or option, if it is close to one.
std::string DescribeSlip(const CLI::App& app, const std::vector<Command>& commands) {
  const std::vector<std::string> unknown = app.remaining(true);
  if (unknown.empty()) return "";
  const std::string word = unknown[0].substr(0, unknown[0].find('='));
  const bool has_command = !app.get_subcommands().empty();
  std::vector<std::string> known;
  for (const Command& command : commands) {
    if (!has_command) known.push_back(command.name);
    if (!app.got_subcommand(command.name)) continue;
    for (const Option& option : command.options()) {
      if (!option.is_positional()) known.push_back(option.key());
    }
  }
  const std::string suggestion = SuggestionFor(word, known);
  if (suggestion.empty()) return "";
  return fmt::format("there is no {} {}{}", has_command ? "option" : "command", Quoted(word),
                     suggestion);
}

std::string DescribeRefusal(const CLI::App& app, const std::vector<Command>& commands,
                            const CLI::ParseError& error) {
  const std::string slip = DescribeSlip(app, commands);
  return slip.empty() ? std::string(error.what()) + " (see --help)" : slip;
}

CLI::App* Declare(CLI::App& app, const Command& command) {
  CLI::App* subcommand = app.add_subcommand(command.name, command.summary)->group(command.task);
  for (const Option& option : command.options()) Declare(*subcommand, option);
  return subcommand;
}

absl::StatusOr<Arguments> CheckedArguments(const Command& command, const CLI::App& parsed) {
  const std::vector<Option> options = command.options();
  Arguments arguments;
  for (const Option& option : options) {
    arguments.Set(option, parsed.get_option(option.key())->results());
  }
  for (const Option& option : options) {
    for (const Option::Rule& rule : option.rules) {
      if (arguments.Has(option.key()) && !rule.holds(arguments)) {
        return BadInput("{} {}", option.key(), ReplaceAll(rule.complaint, "--output", "-o"));
      }
    }
  }
  QCLIFT_RETURN_IF_ERROR(CheckOutputs(options, arguments));
  return arguments;
}

int Run(const std::string& program, const Command& command, const CLI::App& parsed) {
  const absl::StatusOr<Arguments> arguments = CheckedArguments(command, parsed);
  const absl::StatusOr<Answer> answer =
      arguments.ok() ? command.run(*arguments) : arguments.status();
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
    return Fail(program, "cannot write to standard output", kExitStoreOrNetwork);
  }
  if (answer.ok()) return static_cast<int>(*answer);
  const absl::Status& status = answer.status();
  if (absl::IsCancelled(status)) {
    return Fail(program, MessageOf(status), static_cast<int>(Answer::kNoOrUnknown));
  }
  const bool bad_input =
      absl::IsInvalidArgument(status) || absl::IsOutOfRange(status) || absl::IsNotFound(status);
  return Fail(program, MessageOf(status), bad_input ? kExitBadInput : kExitStoreOrNetwork);
}

}  // namespace

absl::StatusOr<Arguments> ParseArguments(const Command& command, std::vector<std::string> words) {
  CLI::App app;
  const CLI::App* parsed = Declare(app, command);
  words.insert(words.begin(), command.name);
  std::ranges::reverse(words);  // CLI11 takes them from the back.
  try {
    app.parse(words);
  } catch (const CLI::ParseError& error) {
    return BadInput("{}", DescribeRefusal(app, {command}, error));
  }
  return CheckedArguments(command, *parsed);
}

int RunCommandLine(const std::string& program, const std::vector<Command>& commands, int argc,
                   const char* const* argv) {
  // Debian builds Abseil with its debugging aids on, and this one makes every lock slow.
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
  // A file past its size limit then fails like one on a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  // gRPC's own resolver waits for a name server, even for a name that /etc/hosts has.
  setenv("GRPC_DNS_RESOLVER", "native", 0);  // NOLINT(concurrency-mt-unsafe): no thread runs yet.

  std::set_terminate(EndForWantOfResources);

  CLI::App app(QCLIFT_DESCRIPTION, program);
  app.set_version_flag("--version", program + " " QCLIFT_VERSION);

  app.add_flag_callback(
      "--man",
      [&] {
        std::fputs(ManPage(program, QCLIFT_DESCRIPTION, commands).c_str(), stdout);
        throw CLI::Success();
      },
      "Print the man page");
  app.require_subcommand(0, 1);
  for (const Command& command : commands) Declare(app, command);
  app.footer(fmt::format("`{} COMMAND --help` lists a command's options.", program));
  try {
    app.parse(argc, argv);
    for (const Command& command : commands) {
      if (app.got_subcommand(command.name)) {
        const int status = Run(program, command, *app.get_subcommand(command.name));
        if (HasAbandonedWork()) std::_Exit(status);
        return status;
      }
    }
  } catch (const CLI::Success& success) {
    return app.exit(success);
  } catch (const CLI::ParseError& error) {
    return Fail(program, DescribeRefusal(app, commands, error), kExitBadInput);
  } catch (const std::bad_alloc&) {
    return Fail(program, "out of memory", kExitStoreOrNetwork);
  }
  std::fputs(app.help().c_str(), stderr);
  return kExitBadInput;
}

}  // namespace qclift
