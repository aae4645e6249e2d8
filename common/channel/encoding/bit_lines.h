// Messages and words as lines of 0 and 1.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "common/channel/encoding/encoder.h"

namespace qclift {

// The messages in a file, each as so many letters 0 and 1. The file has one message on each line,
// or all bits on one line, or one bit on each. Blanks, commas and semicolons may part the bits, and
// a bit that stands alone may be written as any number, such as 1.0e+00. # begins a comment.
absl::StatusOr<std::vector<std::string>> SplitMessages(std::string_view bytes, int bits);

// Hands over the word of each message, in order and without a newline.
void EncodeLines(const Encoder& encoder, std::span<const std::string> messages,
                 const std::function<void(std::string_view)>& take);

}  // namespace qclift
