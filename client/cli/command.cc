#include "client/cli/command.h"

#include <algorithm>
#include <utility>

#include <absl/strings/str_join.h>

#include "common/support/text.h"

namespace qclift {

Option Option::OnlyIf(Rule rule) const {
  Option option = *this;
  option.rules.push_back(std::move(rule));
  return option;
}

Option Option::With(const std::vector<std::string>& keys) const {
  return OnlyIf({[keys](const Arguments& arguments) {
                   return std::ranges::any_of(
                       keys, [&](const std::string& other) { return arguments.Has(other); });
                 },
                 "has no effect without " + absl::StrJoin(keys, " or ")});
}

Option Option::NotWith(const std::vector<std::string>& keys) const {
  Option option = *this;
  for (const std::string& other : keys) {
    option.rules.push_back({[other](const Arguments& arguments) { return !arguments.Has(other); },
                            fmt::format("does not go with {}; give one, not both", other)});
  }
  return option;
}

Option Option::Output() const { return Updating(""); }

Option Option::Updating(const std::string& key) const {
  Option option = *this;
  option.is_output = true;
  option.updates = key;
  return option;
}

std::vector<Option> EachWith(const std::vector<std::string>& keys, std::vector<Option> options) {
  for (Option& option : options) option = option.With(keys);
  return options;
}

std::vector<Option> Command::options() const {
  std::vector<Option> all;
  for (const std::vector<Option>& group : option_groups) {
    all.insert(all.end(), group.begin(), group.end());
  }
  return all;
}

void Arguments::Set(const Option& option, std::vector<std::string> given) {
  given_[option.key()] = std::move(given);
  fallbacks_[option.key()] = option.fallback;
}

const std::vector<std::string>& Arguments::All(const std::string& key) const {
  static const std::vector<std::string> none;
  const auto found = given_.find(key);
  return found == given_.end() ? none : found->second;
}

std::string Arguments::Text(const std::string& key) const {
  return Has(key) ? All(key).back() : fallbacks_.at(key);
}

absl::StatusOr<int64_t> Arguments::Integer(const std::string& key, int64_t least,
                                           int64_t most) const {
  const std::optional<int64_t> value = ParseInteger(Text(key));
  if (value && *value >= least && *value <= most) return *value;
  return BadInput("{} takes a whole number from {} to {}, not {}", key, least, most,
                  Quoted(Text(key)));
}

absl::StatusOr<int> Arguments::SmallInteger(const std::string& key, int least, int most) const {
  QCLIFT_ASSIGN_OR_RETURN(const int64_t value, Integer(key, least, most));
  return static_cast<int>(value);
}

absl::StatusOr<double> Arguments::Real(const std::string& key, double least, double most) const {
  const std::optional<double> value = ParseReal(Text(key));
  if (value && *value >= least && *value <= most) return *value;
  return BadInput("{} takes a number from {} to {}, not {}", key, least, most, Quoted(Text(key)));
}

absl::StatusOr<int> Arguments::Choice(const std::string& key,
                                      const std::vector<std::string>& choices) const {
  const auto found = std::ranges::find(choices, Text(key));
  if (found != choices.end()) return static_cast<int>(found - choices.begin());
  return BadInput("{} takes one of {}, not {}", key, absl::StrJoin(choices, ", "),
                  Quoted(Text(key)));
}

}  // namespace qclift
