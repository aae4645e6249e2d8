#include "common/channel/encoding/bit_lines.h"

#include <algorithm>
#include <optional>
#include <string>

#include <absl/strings/str_split.h>

#include "common/formats/plain_text.h"
#include "common/support/text.h"

namespace qclift {
namespace {

absl::Status AddBits(std::string_view line, int number, std::string& bits) {
  line = line.substr(0, line.find('#'));
  const absl::string_view cells(line.data(), line.size());
  for (const auto cell : absl::StrSplit(cells, absl::ByAnyChar(" \t,;"), absl::SkipEmpty())) {
    const std::string_view word(cell.data(), cell.size());
    if (word.find_first_not_of("01") == std::string_view::npos) {
      bits += word;
    } else if (const std::optional<double> value = ParseReal(word); value == 0 || value == 1) {
      bits += value == 1 ? '1' : '0';
    } else {
      return BadLine(number, "a message is made of 0 and 1, not {}", Quoted(word));
    }
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<std::vector<std::string>> SplitMessages(std::string_view bytes, int bits) {
  QCLIFT_ASSIGN_OR_RETURN(const std::string text, PlainText(bytes));
  std::string stream;
  size_t lines = 0;
  absl::Status misfit;
  int number = 0;
  for (const std::string_view line : Split(text, "\n")) {
    const auto before = std::ssize(stream);
    QCLIFT_RETURN_IF_ERROR(AddBits(line, ++number, stream));
    const auto count = std::ssize(stream) - before;
    lines += count > 0 ? 1 : 0;
    if (count > 0 && count != bits && misfit.ok()) {
      misfit = BadInput("line {} has {} bits, but the code's dimension is {}", number, count, bits);
    }
  }
  if (lines == 0) return BadInput("it holds no message; each is a line of {} bits", bits);
  const bool is_stream = lines == 1 || lines == stream.size();
  if (!is_stream || bits == 0 || stream.size() % bits != 0) QCLIFT_RETURN_IF_ERROR(misfit);
  std::vector<std::string> messages;
  for (size_t at = 0; at < stream.size(); at += bits) messages.push_back(stream.substr(at, bits));
  return messages;
}

void EncodeLines(const Encoder& encoder, std::span<const std::string> messages,
                 const std::function<void(std::string_view)>& take) {
  std::string line(encoder.length(), '0');
  while (!messages.empty()) {
    const size_t count = std::min<size_t>(messages.size(), Encoder::kTogether);
    std::vector<uint64_t> packed(encoder.dimension());
    for (size_t t = 0; t < count; ++t) {
      for (size_t i = 0; i < packed.size(); ++i) {
        packed[i] |= static_cast<uint64_t>(messages[t][i] & 1) << t;
      }
    }
    const std::vector<uint64_t> words = encoder.Encode(packed);
    for (size_t t = 0; t < count; ++t) {
      std::ranges::transform(words, line.begin(), [t](uint64_t bits) {
        return static_cast<char>('0' + (bits >> t & 1));
      });
      take(line);
    }
    messages = messages.subspan(count);
  }
}

}  // namespace qclift
