#include "worker/construction/blueprint.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "common/support/limits.h"
#include "common/support/text.h"

namespace qclift {
namespace {

absl::Status ValidateTerms(const Blueprint& blueprint) {
  constexpr double kHeaviest = 1e9;
  const auto is_weight = [](const auto& term) {
    return term.second > 0 && term.second <= kHeaviest;
  };
  if (!std::ranges::all_of(blueprint.objective.classes, is_weight) ||
      !std::ranges::all_of(blueprint.objective.cycles, is_weight)) {
    return BadInput("a weight is above 0 and at most {}", kHeaviest);
  }
  for (const auto& [length, weight] : blueprint.objective.cycles) {
    if (length % 2 != 0 || length < blueprint.girth || length > kMaxCycleLength) {
      return BadInput("cycles to minimise have an even length from the girth to {}, not {}",
                      kMaxCycleLength, length);
    }
  }
  return absl::OkStatus();
}

}  // namespace

int Blueprint::edges() const { return std::accumulate(degrees.begin(), degrees.end(), 0); }

int Blueprint::LeastCheckDegree() const {
  const bool slack = !even_checks && edges() % checks == 0;
  // A check of one bit would pin it to 0.
  return std::max(2, (edges() / checks) - (slack ? 1 : 0));
}

int Blueprint::MostCheckDegree() const {
  return (edges() / checks) + (even_checks && edges() % checks == 0 ? 0 : 1);
}

Target Blueprint::CountedSets() const {
  Target sets = target;
  for (const auto& [set_class, weight] : objective.classes) sets.classes.insert(set_class);
  return sets;
}

absl::StatusOr<std::vector<int>> ParseDegrees(std::string_view text, int length) {
  std::map<int, double> fractions;
  double total = 0;
  const std::vector<std::string_view> parts = Split(text, ",");
  for (const std::string_view part : parts) {
    const std::vector<std::string_view> halves = Split(part, ":");
    const int64_t degree = ParseInteger(halves[0]).value_or(0);
    const double fraction = halves.size() == 2 ? ParseReal(halves[1]).value_or(-1) : 1;
    if (halves.size() > 2 || (halves.size() == 1 && parts.size() > 1) || degree < 1 ||
        degree > kMaxBuiltDegree || !(fraction >= 0) ||
        !fractions.emplace(static_cast<int>(degree), fraction).second) {
      return BadInput(
          "--degree takes a number from 1 to {}, or such numbers, once each, with their fractions "
          "of the bits, as 2:0.45,3:0.35,8:0.2; not {}",
          kMaxBuiltDegree, Quoted(text));
    }
    total += fraction;
  }
  // Published distributions are rounded.
  if (!(std::abs(total - 1) <= 0.0101)) {
    return BadInput("the fractions of --degree add up to {:.4g}, not to 1", total);
  }
  std::vector<int> degrees;
  std::vector<std::pair<double, int>> remainders;
  for (const auto& [degree, fraction] : fractions) {
    const double share = fraction / total * length;
    degrees.insert(degrees.end(), static_cast<size_t>(share), degree);
    remainders.emplace_back(std::floor(share) - share, degree);
  }
  std::ranges::sort(remainders);
  for (size_t i = 0; std::ssize(degrees) < length; ++i) degrees.push_back(remainders[i].second);
  std::ranges::sort(degrees);
  return degrees;
}

absl::Status Validate(const Blueprint& blueprint) {
  if (blueprint.checks < 1 || blueprint.checks >= blueprint.length()) {
    return BadInput("a code of {} bits needs fewer checks than that, and at least one; not {}",
                    blueprint.length(), blueprint.checks);
  }
  if (blueprint.length() > kMaxBuiltEdges || blueprint.edges() > kMaxBuiltEdges) {
    return PastLimit("built codes are limited to {} ones", kMaxBuiltEdges);
  }
  if (blueprint.degrees.back() > blueprint.checks) {
    return BadInput("a bit of degree {} does not fit: there are only {} checks",
                    blueprint.degrees.back(), blueprint.checks);
  }
  if (blueprint.edges() < 2 * blueprint.checks) {
    return BadInput("these degrees do not fit: {} edges cannot give each of {} checks two bits",
                    blueprint.edges(), blueprint.checks);
  }
  QCLIFT_RETURN_IF_ERROR(ValidateTerms(blueprint));
  if (!blueprint.CountedSets().empty() && blueprint.girth < 6) {
    return BadInput("trapping sets are avoided or minimised only at girth 6 or more");
  }
  if (!blueprint.CountedSets().empty() && blueprint.length() > kMaxBuiltLengthWithSets) {
    return PastLimit("trapping sets are avoided or minimised only up to length {}",
                     kMaxBuiltLengthWithSets);
  }
  return absl::OkStatus();
}

// Two bounds. Without 4-cycles, no two bits share a pair of checks. And the nodes within
// girth / 2 - 1 edges of an edge are distinct; the mean degrees give a lower bound on those (Hoory,
// 2002) if no node has fewer than two edges.
std::optional<std::string> WhyGirthIsImpossible(const Blueprint& blueprint, int girth) {
  int64_t pairs = 0;
  for (const int degree : blueprint.degrees) pairs += degree * (degree - 1) / 2;
  const int64_t room = int64_t{blueprint.checks} * (blueprint.checks - 1) / 2;
  if (girth >= 6 && pairs > room) {
    return fmt::format("the bits need {} different pairs of checks, and there are {}", pairs, room);
  }
  if (blueprint.degrees.front() < 2) return std::nullopt;
  const double edges = blueprint.edges();
  const double onward[] = {(edges / blueprint.length()) - 1, (edges / blueprint.checks) - 1};
  for (const int side : {0, 1}) {
    double needed = 0;
    double level = 1;
    for (int depth = 0; depth < girth / 2; ++depth) {
      needed += level;
      level *= onward[(1 + side + depth) % 2];
    }
    const int nodes = side == 0 ? blueprint.length() : blueprint.checks;
    if (needed > nodes * (1 + 1e-9)) {
      return fmt::format("these degrees need at least {:.0f} {} for it", std::ceil(needed - 1e-6),
                         side == 0 ? "bits" : "checks");
    }
  }
  return std::nullopt;
}

}  // namespace qclift
