#include "server/display/filters.h"

#include <climits>
#include <cmath>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "common/problem/problem.h"
#include "common/support/limits.h"
#include "common/support/text.h"

namespace qclift {
namespace {

// "0.5" or "1/2".
std::optional<double> ParseRatio(std::string_view text) {
  const std::vector<std::string_view> parts = Split(text, "/");
  const std::optional<double> above = ParseReal(parts.front());
  const double below = parts.size() == 2 ? ParseReal(parts.back()).value_or(0) : 1;
  return above && parts.size() <= 2 && below != 0 ? std::optional(*above / below) : std::nullopt;
}

absl::StatusOr<v1::QueryRequest::Range> ParseRange(const std::string& key,
                                                   const std::string& text) {
  const std::vector<std::string_view> ends = Split(text, "..");
  const std::optional<double> least =
      ends.size() == 2 && ends.front().empty() ? -INFINITY : ParseRatio(ends.front());
  const std::optional<double> most =
      ends.size() == 2 && ends.back().empty() ? INFINITY : ParseRatio(ends.back());
  if (ends.size() > 2 || !least || !most || *least > *most) {
    return BadInput("--{} takes a number, or a range such as 4..8 or ..8, not {}", key,
                    Quoted(text));
  }
  v1::QueryRequest::Range range;
  range.set_least(*least);
  range.set_most(*most);
  return range;
}

// 0 if it is not given.
absl::StatusOr<int> ParseCount(const FilterSource& given, const std::string& name, int least = 1,
                               int most = INT_MAX) {
  const std::optional<std::string> text = given(name);
  if (!text) return 0;
  const int64_t count = ParseInteger(*text).value_or(least - 1);
  if (count >= least && count <= most) return static_cast<int>(count);
  return BadInput("--{} takes a whole number from {} to {}, not {}", name, least, most,
                  Quoted(*text));
}

}  // namespace

absl::StatusOr<v1::QueryRequest> ParseResultFilters(const FilterSource& given) {
  using Request = v1::QueryRequest;
  Request request;
  for (const auto& [name, field] : {std::pair("rows", &Request::mutable_rows),
                                    {"columns", &Request::mutable_columns},
                                    {"length", &Request::mutable_length},
                                    {"rate", &Request::mutable_rate}}) {
    if (!given(name)) continue;
    QCLIFT_ASSIGN_OR_RETURN(*(request.*field)(), ParseRange(name, *given(name)));
  }
  QCLIFT_RETURN_IF_ERROR(ValidateGirthIsEven(ParseCount(given, "girth").value_or(0)));
  QCLIFT_ASSIGN_OR_RETURN(const int girth, ParseCount(given, "girth", kMinGirth, kMaxGirth));
  QCLIFT_ASSIGN_OR_RETURN(const int limit, ParseCount(given, "limit"));
  request.set_girth(girth);
  request.set_limit(limit);
  request.set_proven_only(given("proven").has_value());
  request.set_name(Printable(given("name").value_or("")));
  request.set_after(given("after").value_or(""));
  return request;
}

absl::StatusOr<v1::ListJobsRequest> ParseJobFilters(const FilterSource& given) {
  QCLIFT_ASSIGN_OR_RETURN(const int limit, ParseCount(given, "limit"));
  QCLIFT_ASSIGN_OR_RETURN(const int before, ParseCount(given, "before"));
  v1::ListJobsRequest request;
  request.set_limit(limit);
  request.set_before(before);
  return request;
}

}  // namespace qclift
