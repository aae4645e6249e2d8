#include "common/formats/inflate.h"

#include <zlib.h>

#include <memory>
#include <new>

#include "common/formats/raw_number.h"
#include "common/support/limits.h"

namespace qclift {

absl::Status ExpandsPastLimit() {
  return PastLimit("it is compressed, and expands past the limit of {} MB", kMaxFileBytes >> 20);
}

absl::Status Inflate(std::string_view packed, int64_t& room,
                     const std::function<void(std::string_view)>& take) {
  constexpr int kEitherHeader = 32 + MAX_WBITS;
  if (std::ssize(packed) > kMaxFileBytes) return ExpandsPastLimit();
  z_stream stream{};
  if (inflateInit2(&stream, kEitherHeader) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, decltype(&inflateEnd)> end(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(packed.data()));
  stream.avail_in = static_cast<uInt>(packed.size());
  for (std::string block(size_t{1} << 16, '\0');;) {
    stream.next_out = reinterpret_cast<Bytef*>(block.data());
    stream.avail_out = static_cast<uInt>(block.size());
    const int state = inflate(&stream, Z_NO_FLUSH);
    if (state != Z_OK && state != Z_STREAM_END) break;
    const std::string_view piece(block.data(), block.size() - stream.avail_out);
    if ((room -= std::ssize(piece)) < 0) return ExpandsPastLimit();
    take(piece);
    if (state != Z_STREAM_END) continue;
    // `cat a.gz b.gz` is a gzip file too, and archivers pad with zeros.
    const std::string_view rest = packed.substr(packed.size() - stream.avail_in);
    if (rest.find_first_not_of('\0') == std::string_view::npos) return absl::OkStatus();
    inflateReset(&stream);
  }
  return BadInput("its compressed data are damaged or cut short");
}

std::string InflatedStart(std::string_view packed, size_t size) {
  std::string start(size, '\0');
  uLongf filled = size;
  uncompress(reinterpret_cast<Bytef*>(start.data()), &filled,
             reinterpret_cast<const Bytef*>(packed.data()), packed.size());
  start.resize(filled);
  return start;
}

bool LooksLikeGzip(std::string_view bytes) { return bytes.starts_with("\x1f\x8b"); }

absl::StatusOr<std::string> Gunzip(std::string_view bytes) {
  // The last four bytes state the size. They may lie, so a first pass counts and keeps nothing.
  constexpr int64_t kLongToInflate = kMaxFileBytes / 16;
  if (std::ssize(bytes) > kLongToInflate &&
      RawNumber<uint32_t>(&bytes[bytes.size() - 4], false) > kMaxFileBytes) {
    return PastLimit("{}, or is cut short", MessageOf(ExpandsPastLimit()));
  }
  int64_t room = kMaxFileBytes;
  QCLIFT_RETURN_IF_ERROR(Inflate(bytes, room, [](std::string_view) {}));
  std::string contents;
  contents.reserve(kMaxFileBytes - room);
  room = kMaxFileBytes;
  QCLIFT_RETURN_IF_ERROR(Inflate(bytes, room, [&](std::string_view piece) { contents += piece; }));
  return contents;
}

}  // namespace qclift
