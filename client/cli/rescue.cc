#include "client/cli/rescue.h"

#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <iostream>
#include <string>
#include <string_view>

#include "common/formats/code_file.h"
#include "common/support/text.h"

namespace qclift {

absl::Status RescueUnless(const absl::Status& written, const Code& code) {
  if (written.ok()) return written;
  const auto saying = [&](const std::string& where) {
    return absl::Status(written.code(),
                        fmt::format("{}. The code is {}, as JSON, which `qclift convert` reads",
                                    MessageOf(written), where));
  };
  // JSON holds all of any code.
  constexpr std::string_view kExtension = ".json";
  std::error_code error;
  std::string path = std::filesystem::temp_directory_path(error) / "qclift-rescued-XXXXXX";
  path += kExtension;
  if (const int made = mkstemps(path.data(), kExtension.size()); made >= 0) {
    close(made);
    if (WriteCodeFile(code, Format::kJson, path).ok()) return saying("saved in " + Printable(path));
    unlink(path.c_str());
  }
  WriteCode(code, Format::kJson, std::cerr);
  return saying("printed above");
}

}  // namespace qclift
