#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>

#include "common/support/random.h"

namespace qclift {

// 32 hexadecimal digits. Stores hold such keys, so the function never changes.
inline std::string KeyOfBytes(std::string_view bytes) {
  uint64_t high = 1;
  uint64_t low = 2;
  for (const char byte : bytes) low = Mix(low, high = Mix(high, static_cast<unsigned char>(byte)));
  return fmt::format("{:016x}{:016x}", high, low);
}

}  // namespace qclift
