#pragma once

#include <nlohmann/json.hpp>

#include <map>
#include <optional>
#include <string>

#include "common/problem/problem.h"

namespace qclift {

using Json = nlohmann::ordered_json;

Json JsonOf(const Target& target);
Json JsonOf(const Problem& problem);
// A member for each constraint that it has beside its girth and target.
Json FurtherConstraintsJson(const Problem& problem);
// And for the options that chose its family, if any did.
Json FamilyJson(const Problem& problem);
// The rows of shifts.
Json JsonOf(const ExponentMatrix& matrix);

template <class Value>
Json OrNull(const std::optional<Value>& value) {
  return value ? Json(*value) : Json();
}

// Such as [{"degree": 3, "count": 155}].
Json CountsJson(const char* key, const std::map<int, int>& counts);

// On one line, with its newline.
std::string TextOf(const Json& document);

}  // namespace qclift
