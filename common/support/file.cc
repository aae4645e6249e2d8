#include "common/support/file.h"

#include <fcntl.h>
#include <linux/magic.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>
#include <iostream>

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>
#include <random>
#include <tuple>
#include <utility>

#include "common/support/limits.h"
#include "common/support/text.h"

namespace qclift {
namespace {

namespace fs = std::filesystem;

absl::Status Cannot(const char* verb, const std::string& path, int error) {
  return BadInput("cannot {} {}: {}", verb, Printable(path),
                  std::generic_category().message(error));
}

// Whether it stands for an open file, as /proc/self/fd/1 does, which /dev/stdout leads to.
bool IsDescriptor(const fs::path& path) {
  struct statfs system{};
  return statfs(path.parent_path().c_str(), &system) == 0 && system.f_type == PROC_SUPER_MAGIC;
}

// A device, a pipe or an open file has no name that a draft could take.
bool IsStream(const fs::path& target) {
  std::error_code error;
  return IsDescriptor(target) || fs::is_other(target, error);
}

// The next content of a file. It has no name until it is whole, so nothing is left behind however
// the process ends. Only where the file system cannot do that (NFS) is it TARGET.part-NUMBER from
// the start. Its methods leave the cause of a failure in errno.
class Draft {
 public:
  explicit Draft(fs::path target) : target_(std::move(target)) {
    constexpr size_t kLongestStem = 200;
    constexpr mode_t kMode = 0666;
    name_ = target_.parent_path() / fmt::format("{}.part-{:08x}",
                                                target_.filename().string().substr(0, kLongestStem),
                                                std::random_device()());
    descriptor_ = open(target_.parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, kMode);
    if (descriptor_ >= 0) out_.open(Handle(), std::ios::binary);
    if (out_.is_open()) return;
    if (descriptor_ >= 0) close(descriptor_);
    descriptor_ = open(name_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, kMode);
    is_named_ = descriptor_ >= 0;
    if (is_named_) out_.open(name_, std::ios::binary);
  }

  ~Draft() {
    if (descriptor_ >= 0) close(descriptor_);
    if (is_named_) unlink(name_.c_str());
  }

  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;

  bool WriteAndReplace(const std::function<void(std::ostream&)>& write) {
    if (!out_.is_open()) return false;
    struct stat old{};
    const bool has_old = stat(target_.c_str(), &old) == 0;
    if (has_old) {
      // Only root may give a file away, and some file systems have no modes.
      std::ignore = fchown(descriptor_, geteuid() == 0 ? old.st_uid : geteuid(), old.st_gid);
      std::ignore = fchmod(descriptor_, old.st_mode & ALLPERMS);
    }
    write(out_);
    out_.close();
    // Without fsync, a crash soon after could leave neither content.
    if (!out_ || (has_old && fsync(descriptor_) != 0)) return false;
    // A link cannot replace a file, so it takes two steps.
    is_named_ = is_named_ ||
                linkat(AT_FDCWD, Handle().c_str(), AT_FDCWD, name_.c_str(), AT_SYMLINK_FOLLOW) == 0;
    if (!is_named_ || std::rename(name_.c_str(), target_.c_str()) != 0) return false;
    is_named_ = false;
    return true;
  }

 private:
  std::string Handle() const { return fmt::format("/proc/self/fd/{}", descriptor_); }

  fs::path target_;
  fs::path name_;
  int descriptor_ = -1;
  bool is_named_ = false;
  std::ofstream out_;
};

}  // namespace

absl::StatusOr<std::string> ReadFile(const std::string& path) {
  return ReadLargeFile(path, [](std::string_view /*head*/) { return false; });
}

absl::StatusOr<std::string> ReadLargeFile(const std::string& path,
                                          bool (*may_be_large)(std::string_view head)) {
  const auto too_large = [&] {
    return PastLimit("{} is past the limit of {} MB", Printable(path), kMaxFileBytes >> 20);
  };
  std::error_code error;
  if (fs::is_directory(path, error)) return Cannot("read", path, EISDIR);
  const uintmax_t size = fs::is_regular_file(path, error) ? fs::file_size(path, error) : 0;
  std::ifstream file(path == "-" ? "/dev/stdin" : path, std::ios::binary);
  if (!file) return Cannot("read", path, errno);
  std::string bytes;
  bool limited = true;
  for (std::array<char, 1 << 16> block{}; file.read(block.data(), block.size()).gcount() > 0;) {
    if (bytes.empty()) limited = !may_be_large({block.data(), block.size()});
    bytes.append(block.data(), file.gcount());
    if (limited && std::max<uintmax_t>(size, bytes.size()) > kMaxFileBytes) return too_large();
  }
  if (file.bad()) return Cannot("read", path, errno);
  return bytes;
}

std::string TargetOf(const std::string& path) {
  constexpr int kMostLinks = 40;  // As in Linux. A loop of links then fails when it is used.
  std::error_code error;
  fs::path target = fs::absolute(path, error);
  for (int links = 0; links < kMostLinks && fs::is_symlink(target, error) && !IsDescriptor(target);
       ++links) {
    target = target.parent_path() / fs::read_symlink(target, error);
  }
  return target;
}

absl::Status CheckWritable(const std::string& path) {
  if (path == "-") return absl::OkStatus();
  std::error_code error;
  if (path.empty()) return BadInput("the name of the file to write is empty");
  if (fs::is_directory(path, error)) return Cannot("write", path, EISDIR);
  if (access(path.c_str(), W_OK) != 0 && errno != ENOENT) return Cannot("write", path, errno);
  const fs::path target = TargetOf(path);
  if (IsStream(target) || access(target.parent_path().c_str(), W_OK) == 0) return absl::OkStatus();
  return Cannot(errno == ENOENT ? "write" : "write in the directory of", path, errno);
}

absl::Status WriteFile(const std::string& path, const std::function<void(std::ostream&)>& write) {
  if (path == "-") {
    write(std::cout);
    return std::cout.flush() ? absl::OkStatus() : Cannot("write", "standard output", errno);
  }
  QCLIFT_RETURN_IF_ERROR(CheckWritable(path));
  const fs::path target = TargetOf(path);
  if (IsStream(target)) {
    // The shell may have opened it with >>.
    std::ofstream stream(target, std::ios::binary | std::ios::app);
    if (stream) write(stream);
    stream.close();
    return stream ? absl::OkStatus() : Cannot("write", path, errno);
  }
  Draft draft(target);
  return draft.WriteAndReplace(write) ? absl::OkStatus() : Cannot("write", path, errno);
}

absl::Status WriteFile(const std::string& path, const std::string& text) {
  return WriteFile(path, [&](std::ostream& out) { out << text; });
}

absl::Status MakeDirectory(const std::string& path) {
  std::error_code error;
  fs::create_directories(path, error);
  return error ? Cannot("make the directory", path, error.value()) : absl::OkStatus();
}

}  // namespace qclift
