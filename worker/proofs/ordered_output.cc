#include "worker/proofs/ordered_output.h"

#define ZLIB_CONST
#include <zlib.h>

#include <new>
#include <ostream>

namespace qclift {

std::string Gzipped(const std::string& text) {
  constexpr int kLevel = 4;  // Higher ones save a tenth, and take longer than the search.
  constexpr int kGzipWindow = 16 + MAX_WBITS;
  constexpr int kMemoryLevel = 8;
  z_stream stream{};
  if (deflateInit2(&stream, kLevel, Z_DEFLATED, kGzipWindow, kMemoryLevel, Z_DEFAULT_STRATEGY) !=
      Z_OK) {
    throw std::bad_alloc();
  }
  std::string packed(deflateBound(&stream, text.size()), '\0');
  stream.next_in = reinterpret_cast<const Bytef*>(text.data());
  stream.avail_in = static_cast<uInt>(text.size());
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = static_cast<uInt>(packed.size());
  deflate(&stream, Z_FINISH);
  packed.resize(stream.total_out);
  deflateEnd(&stream);
  return packed;
}

bool OrderedOutput::Add(int64_t piece, const std::string& bytes, bool is_last) {
  constexpr int64_t kMostHeld = int64_t{256} << 20;
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [&] { return abandoned_ || piece == next_ || held_bytes_ < kMostHeld; });
  held_[piece].bytes += bytes;
  held_[piece].is_whole = is_last;
  held_bytes_ += std::ssize(bytes);
  while (!abandoned_ && held_.contains(next_)) {
    const Held held = std::move(held_.extract(next_).mapped());
    held_bytes_ -= std::ssize(held.bytes);
    abandoned_ = !(out_ << held.bytes);
    next_ += held.is_whole ? 1 : 0;
  }
  changed_.notify_all();
  return !abandoned_;
}

void OrderedOutput::Abandon() {
  const std::scoped_lock lock(mutex_);
  abandoned_ = true;
  changed_.notify_all();
}

}  // namespace qclift
