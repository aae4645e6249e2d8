#include "client/api/file_names.h"

#include <filesystem>

#include "common/support/text.h"

namespace qclift {

std::string NameOfFile(const std::string& path) {
  constexpr size_t kLongestName = 40;
  std::filesystem::path file(path);
  if (file.extension() == ".gz") file = file.stem();
  const std::string name = Printable(file.stem().string());
  size_t end = std::min(name.size(), kLongestName);
  while (end < name.size() && (name[end] & 0xc0) == 0x80) ++end;  // To a whole character.
  return name.substr(0, end);
}

std::string TitleOfFile(const std::string& path) {
  constexpr size_t kLongestName = 60;
  return Printable(std::filesystem::path(path).filename().string().substr(0, kLongestName));
}

}  // namespace qclift
