#include "server/display/sorting.h"

#include <algorithm>
#include <map>
#include <optional>
#include <string_view>
#include <utility>

#include "common/problem/family.h"
#include "common/support/text.h"
#include "proto/wire/convert.h"
#include "server/display/results.h"

namespace qclift {
namespace {

using SortValue = std::pair<std::pair<double, int>, std::string>;

std::optional<SortValue> SortValueOf(const v1::Result& result, std::string_view key) {
  const v1::Base& base = result.problem().base();
  const v1::Matrix& matrix = result.matrix();
  const auto number = [](double value) { return SortValue{{value, 0}, ""}; };
  if (key == "base") return SortValue{{base.rows(), base.columns()}, ""};
  if (key == "name") return SortValue{{}, NameOf(result.label())};
  if (key == "girth") return number(result.problem().girth());
  if (key == "bound") return number(result.lower_bound());
  if (key == "lift") return number(matrix.lift());
  if (key == "length") {
    return number(FamilyOf(ProblemToShow(result.problem())).LengthOf(FromWire(matrix)));
  }
  if (key == "rate") return number(DesignRateOf(base, result.label()));
  return std::nullopt;
}

}  // namespace

absl::Status SortResults(const std::string& order, v1::QueryResponse& response) {
  const bool down = order.starts_with('-');
  const std::string key = order.substr(down ? 1 : 0);
  if (!SortValueOf({}, key)) return BadInput("--sort takes {}, not {}", kSortKeys, Quoted(order));
  const auto lacks = [&](const v1::Result& result) {
    return key == "name" ? NameOf(result.label()).empty()
                         : (key == "lift" || key == "length") && !result.has_matrix();
  };
  auto& results = *response.mutable_results();
  std::map<const v1::Result*, SortValue> values;
  for (const v1::Result& result : results) values.emplace(&result, *SortValueOf(result, key));
  std::stable_sort(results.pointer_begin(), results.pointer_end(),
                   [&](const v1::Result* a, const v1::Result* b) {
                     if (lacks(*a) != lacks(*b)) return lacks(*b);
                     if (down) std::swap(a, b);
                     return values.at(a) < values.at(b);
                   });
  return absl::OkStatus();
}

}  // namespace qclift
