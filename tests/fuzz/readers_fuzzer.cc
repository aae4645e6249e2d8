// For libFuzzer: no input may crash a reader, and whatever is read must survive every writer.

#include <cstdint>
#include <cstdlib>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

#include "common/code/lifting.h"
#include "common/formats/base_file.h"
#include "common/formats/code_file.h"

namespace qclift {
namespace {

void Try(std::string_view bytes, const ReadOptions& options) {
  const absl::StatusOr<CodeFile> file = ParseCode(bytes, options);
  constexpr int kQuickSize = 300;
  if (!file.ok() || file->code.length() > kQuickSize || file->code.checks() > kQuickSize) return;
  const Code& code = file->code;
  const auto format = static_cast<Format>(bytes.size() % FormatNames().size());
  if (!CheckFits(code, format).ok()) return;
  std::ostringstream out;
  WriteCode(code, format, out);
  absl::StatusOr<CodeFile> again = ParseCode(out.str(), {code.lift, true});
  if (!again.ok()) again = ParseCode(out.str(), {code.lift});
  // A bare table can happen to look like a file with a header.
  if (format == Format::kTable || format == Format::kCsv) return;
  if (!again.ok() || Expanded(again->code) != Expanded(code)) std::abort();
}

}  // namespace
}  // namespace qclift

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  qclift::Try(bytes, {});
  static const std::vector<std::string> formats = qclift::InputFormatNames();
  qclift::ReadOptions options{.format = formats[size % formats.size()]};
  if (size % 5 < 3) options.lift = 7;
  if (size % 5 == 2) options.scale_from = 96;
  if (size % 7 < 2) options.shifts_from = size % 7;
  if (options.format == "dvb") options.length = 1440;
  qclift::Try(bytes, options);
  qclift::Try(bytes, {.lift = 7, .variable = size % 4 == 0 ? "P" : ""});
  qclift::ParseBaseFile(bytes, static_cast<qclift::BaseTable>(size % 3)).IgnoreError();
  return 0;
}
