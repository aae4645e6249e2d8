#include "server/store/seal.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <string_view>
#include <system_error>
#include <vector>

#include "common/support/file.h"
#include "common/support/random.h"
#include "common/support/text.h"

namespace qclift {
namespace {

constexpr std::string_view kSealFormat = "qclift-seal 1";

// Always of one length.
std::string SealText(const Seal& seal) {
  const int withdrawals = seal.has_withdrawals ? 1 : 0;
  return fmt::format("{} {:019} {} {:016x}\n", kSealFormat, seal.batch, withdrawals,
                     Mix(seal.batch, withdrawals));
}

bool SyncPath(const std::string& path) {
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  const bool synced = fsync(file) == 0;
  close(file);
  return synced;
}

}  // namespace

absl::StatusOr<std::optional<Seal>> ReadSeal(const std::string& directory) {
  const std::string path = directory + "/SEAL";
  if (std::error_code error; !std::filesystem::exists(path, error)) return std::nullopt;
  const absl::StatusOr<std::string> text = ReadFile(path);
  if (!text.ok()) return absl::InternalError(text.status().message());
  const std::vector<std::string_view> words = Split(*text, " ");
  if (words.size() == 5) {
    const Seal seal{static_cast<uint64_t>(ParseInteger(words[2]).value_or(0)), words[3] == "1"};
    if (SealText(seal) == *text) return seal;
  }
  return absl::DataLossError("its file SEAL is damaged, or is of a later version");
}

absl::Status WriteSeal(const std::string& directory, const Seal& seal, bool durable) {
  const std::string path = directory + "/SEAL";
  const std::string text = SealText(seal);
  const bool fresh = access(path.c_str(), F_OK) != 0;
  const std::string draft = fresh ? path + ".new" : path;
  const int file = open(draft.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
  bool done = file >= 0 && pwrite(file, text.data(), text.size(), 0) == std::ssize(text) &&
              (!(durable || fresh) || fsync(file) == 0);
  const int error = errno;
  close(file);
  done = done && (!fresh || (std::rename(draft.c_str(), path.c_str()) == 0 && SyncPath(directory)));
  if (done) return absl::OkStatus();
  return absl::InternalError(
      fmt::format("cannot write {}: {}", Printable(path), std::generic_category().message(error)));
}

}  // namespace qclift
