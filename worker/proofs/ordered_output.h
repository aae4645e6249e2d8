// One stream from numbered pieces that threads write side by side. Thread-safe.
#pragma once

#include <condition_variable>
#include <cstdint>
#include <iosfwd>
#include <map>
#include <mutex>
#include <string>

namespace qclift {

// One member of a gzip file. Such members may be joined.
std::string Gzipped(const std::string& text);

class OrderedOutput {
 public:
  explicit OrderedOutput(std::ostream& out) : out_(out) {}

  // Pieces count from 0. A thread that is far ahead waits here, so memory stays bounded. Returns
  // false once the stream has failed or the output is abandoned.
  bool Add(int64_t piece, const std::string& bytes, bool is_last);

  // For a thread that will not finish its piece.
  void Abandon();

 private:
  struct Held {
    std::string bytes;
    bool is_whole = false;
  };

  std::ostream& out_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::map<int64_t, Held> held_;
  int64_t held_bytes_ = 0;
  int64_t next_ = 0;
  bool abandoned_ = false;
};

}  // namespace qclift
