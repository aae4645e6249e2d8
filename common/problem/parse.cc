#include "common/problem/parse.h"

#include <algorithm>
#include <optional>
#include <utility>

#include <absl/time/time.h>

#include "common/support/limits.h"
#include "common/support/text.h"

namespace qclift {
namespace {

std::optional<std::pair<int64_t, int64_t>> ParsePair(std::string_view text,
                                                     std::string_view separator) {
  const std::vector<std::string_view> parts = Split(text, separator);
  const std::optional<int64_t> first = ParseInteger(parts.front());
  const std::optional<int64_t> second = ParseInteger(parts.back());
  if (parts.size() != 2 || !first || !second) return std::nullopt;
  return std::pair(*first, *second);
}

std::string WithPlainTimes(std::string_view text) {
  return ReplaceAll(ReplaceAll(text, "×", "x"), "X", "x");
}

absl::Status AddSetClasses(const std::vector<std::string>& unions, std::set<SetClass>& classes) {
  for (const std::string& text : unions) {
    for (const std::string_view part : Split(text, "+")) {
      if (part == "none") continue;
      QCLIFT_ASSIGN_OR_RETURN(const SetClass set_class, ParseSetClass(part));
      classes.insert(set_class);
    }
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Base> ParseBase(std::string_view text) {
  const auto size = ParsePair(WithPlainTimes(text), "x");
  if (!size || !std::in_range<int>(size->first) || !std::in_range<int>(size->second)) {
    return BadInput("base {} is not ROWSxCOLUMNS, such as 3x5", Quoted(text));
  }
  return Base{static_cast<int>(size->first), static_cast<int>(size->second)};
}

std::optional<std::pair<LiftRange, LiftRange>> ParseSizeRanges(std::string_view text) {
  const std::string plain = WithPlainTimes(text);
  const std::vector<std::string_view> sizes = Split(plain, "x");
  const absl::StatusOr<LiftRange> rows = ParseLiftRange(sizes.front());
  const absl::StatusOr<LiftRange> columns = ParseLiftRange(sizes.back());
  if (sizes.size() != 2 || !rows.ok() || !columns.ok()) return std::nullopt;
  return std::pair(*rows, *columns);
}

absl::Status ValidateSetClass(int64_t a, int64_t b) {
  constexpr int kMostOddChecks = 1000;
  if (a < 1 || b < 0) return BadInput("no set is in class ({},{}): a >= 1 and b >= 0", a, b);
  if (a > kMaxStructureSize || b > kMostOddChecks) {
    return PastLimit("class ({},{}) is past the limit of a <= {} and b <= {}", a, b,
                     kMaxStructureSize, kMostOddChecks);
  }
  return absl::OkStatus();
}

absl::StatusOr<SetClass> ParseSetClass(std::string_view text) {
  std::string_view inner = Trim(text);
  if (inner.starts_with('(') && inner.ends_with(')')) inner = inner.substr(1, inner.size() - 2);
  const auto pair = ParsePair(inner, ",");
  if (!pair) return BadInput("{} is not A,B (nodes, odd checks), such as 8,3", Quoted(text));
  QCLIFT_RETURN_IF_ERROR(ValidateSetClass(pair->first, pair->second));
  return SetClass{static_cast<int>(pair->first), static_cast<int>(pair->second)};
}

absl::Status AddStructure(Target& target, std::string_view id) {
  QCLIFT_ASSIGN_OR_RETURN(const Structure structure, ParseStructureId(id));
  target.structures.insert(IdOf(structure));
  return absl::OkStatus();
}

absl::StatusOr<Target> ParseTarget(const std::vector<std::string>& ranges,
                                   const std::vector<std::string>& classes,
                                   const std::vector<std::string>& structures) {
  Target target;
  QCLIFT_RETURN_IF_ERROR(AddSetClasses(ranges, target.ranges));
  QCLIFT_RETURN_IF_ERROR(AddSetClasses(classes, target.classes));
  for (const std::string& id : structures) QCLIFT_RETURN_IF_ERROR(AddStructure(target, id));
  return target;
}

absl::StatusOr<LiftRange> ParseLiftRange(std::string_view text) {
  const std::optional<int64_t> single = ParseInteger(text);
  const auto range = single ? std::pair(*single, *single) : ParsePair(text, "..");
  if (!range) return BadInput("lift {} is not N or LO..HI, such as 31 or 20..40", Quoted(text));
  QCLIFT_RETURN_IF_ERROR(ValidateLift(range->first));
  QCLIFT_RETURN_IF_ERROR(ValidateLift(range->second));
  if (range->first > range->second) return BadInput("lift range {} is empty", Quoted(text));
  return LiftRange{static_cast<int>(range->first), static_cast<int>(range->second)};
}

absl::StatusOr<double> ParseSeconds(std::string_view text) {
  std::optional<double> seconds = ParseReal(text);
  absl::Duration duration;
  if (!seconds && absl::ParseDuration(ReplaceAll(text, " ", ""), &duration)) {
    seconds = absl::ToDoubleSeconds(duration);
  }
  constexpr double kCentury = 3.2e9;
  if (!seconds || *seconds <= 0 || *seconds > kCentury) {
    return BadInput("time {} is not a positive duration, such as 90s, 5m or 2h", Quoted(text));
  }
  return *seconds;
}

}  // namespace qclift
