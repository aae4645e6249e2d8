#include "common/problem/objective.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>

#include "common/problem/family.h"
#include "common/problem/parse.h"
#include "common/problem/stretch.h"
#include "common/structure/catalogue.h"
#include "common/support/text.h"

namespace qclift {

std::string Objective::Describe() const {
  std::string text;
  const auto add = [&](double weight, const std::string& term) {
    text +=
        (text.empty() ? "" : " + ") + (weight == 1 ? term : fmt::format("{} x {}", weight, term));
  };
  for (const auto& [set_class, weight] : classes) {
    add(weight, fmt::format("({},{})", set_class.a, set_class.b));
  }
  for (const auto& [length, weight] : cycles) add(weight, fmt::format("{}-cycles", length));
  return text;
}

absl::StatusOr<Objective> ParseObjective(const std::vector<std::string>& terms) {
  Objective objective;
  for (const std::string& term : terms) {
    const std::vector<std::string_view> sides = Split(term, "=");
    const std::optional<double> weight = sides.size() == 1 ? 1 : ParseReal(sides[1]);
    const std::vector<std::string_view> words = Split(sides[0], "-");
    const int64_t length =
        words.size() == 2 && words[1] == "cycles" ? ParseInteger(words[0]).value_or(0) : 0;
    if (!weight || sides.size() > 2 || (!std::in_range<int>(length)) ||
        (length == 0 && sides[0].find(',') == std::string_view::npos)) {
      return BadInput(
          "{} is not a class or a cycle length with a weight, such as 9,3=2 or 8-cycles=0.5",
          Quoted(term));
    }
    if (length != 0) {
      objective.cycles[static_cast<int>(length)] += *weight;
      continue;
    }
    QCLIFT_ASSIGN_OR_RETURN(const SetClass set_class, ParseSetClass(sides[0]));
    objective.classes[set_class] += *weight;
  }
  return objective;
}

absl::Status Validate(const Objective& objective, const Problem& problem, int lift) {
  if (!FamilyOf(problem).HasObjectives()) {
    if (objective.empty()) return absl::OkStatus();
    return BadInput("--minimize does not go with {}", FamilyOf(problem).Options(problem));
  }
  constexpr double kHeaviest = 1e12;
  const auto are_weights = [](const auto& terms) {
    return std::ranges::all_of(
        terms, [](const auto& term) { return term.second > 0 && term.second <= kHeaviest; });
  };
  if (!are_weights(objective.classes) || !are_weights(objective.cycles)) {
    return BadInput("a weight is above 0 and at most {}", kHeaviest);
  }
  // Longer closed walks need not be cycles, and the annealer counts closed walks.
  const int longest = std::min(2 * problem.girth, 16) - 2;
  for (const auto& [length, weight] : objective.cycles) {
    if (length % 2 != 0 || length < problem.girth || length > longest) {
      return BadInput(
          "at girth {} the cycles that can be weighed have even lengths from {} to {}, not {}",
          problem.girth, problem.girth, longest, length);
    }
  }
  for (const auto& [set_class, weight] : objective.classes) {
    QCLIFT_RETURN_IF_ERROR(ValidateSetClass(set_class.a, set_class.b));
  }
  const Target counted = CountedSets(problem, objective);
  if (!counted.empty() && lift > MostLiftWithSets(problem.base)) {
    return PastLimit("on this base LETSs are counted up to N = {}", MostLiftWithSets(problem.base));
  }
  return problem.base.is_full() ? CatalogueOf(problem.base.rows, problem.girth, counted).status()
                                : absl::OkStatus();
}

Target CountedSets(const Problem& problem, const Objective& objective) {
  Target counted = problem.target;
  for (const auto& [set_class, weight] : objective.classes) counted.classes.insert(set_class);
  return counted;
}

}  // namespace qclift
