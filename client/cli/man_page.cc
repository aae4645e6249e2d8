#include "client/cli/man_page.h"

#include <fmt/core.h>

#include "common/support/text.h"

namespace qclift {

std::string ManPage(const std::string& program, const std::string& description,
                    const std::vector<Command>& commands) {
  const auto roff = [](const std::string& text) {
    return "\\&" + ReplaceAll(ReplaceAll(text, "\\", "\\e"), "-", "\\-");
  };
  std::string page = fmt::format(
      ".TH {0} 1\n.SH NAME\n{0} \\- {1}\n.SH SYNOPSIS\n.B {0}\n.I command\n.RI [ options ]\n.SH "
      "COMMANDS\n",
      program, description);
  for (const Command& command : commands) {
    page += fmt::format(".SS {}\n{}.\n", command.name, roff(command.summary));
    for (const Option& option : command.options()) {
      page += fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}{}\n",
                          roff(ReplaceAll(option.name, ",", ", ")), roff(option.value),
                          roff(option.help),
                          option.fallback.empty() ? "" : " [" + roff(option.fallback) + "]");
    }
  }
  return page +
         ".SH EXIT STATUS\n0 if the answer is yes; 1 if it is no or not known; 2 for bad arguments "
         "or input; 3 if the store or the network failed.\n"
         ".SH SEE ALSO\nThe manual in\n.IR /usr/share/doc/qclift .\n";
}

}  // namespace qclift
