#include "client/cli/pictures.h"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <string_view>

#include "common/support/file.h"
#include "common/support/text.h"

namespace qclift {
namespace {

std::string LowerExtension(const std::string& path) {
  const std::string name = std::filesystem::path(path).filename().string();
  return name.find('.') == std::string::npos
             ? ""
             : absl::AsciiStrToLower(name.substr(name.rfind('.') + 1));
}

}  // namespace

absl::Status CheckPictureFile(const std::string& path) {
  // What follows the dot of "at-2.5dB" is no extension.
  const std::string extension = LowerExtension(path);
  if (!extension.empty() && extension != "svg" && absl::ascii_isalpha(extension[0])) {
    return BadInput("{} would not be a {} file, since plots are SVG; end its name in .svg",
                    Quoted(path), Quoted(extension));
  }
  return absl::OkStatus();
}

absl::Status MakePictureDirectory(const std::string& path) {
  constexpr auto kPictures =
      std::to_array<std::string_view>({"svg", "svgz", "png", "jpg", "jpeg", "gif", "bmp", "tif",
                                       "tiff", "webp", "pdf", "eps", "ps", "emf"});
  std::error_code error;
  if (std::ranges::count(kPictures, LowerExtension(path)) > 0 &&
      !std::filesystem::is_directory(path, error)) {
    return BadInput(
        "--svg takes a directory, and writes one .svg file for each structure; {} reads as one "
        "picture",
        Quoted(path));
  }
  return MakeDirectory(path);
}

}  // namespace qclift
