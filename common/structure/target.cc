#include "common/structure/target.h"

#include <algorithm>

#include "common/support/text.h"

namespace qclift {
namespace {

SetClass ClassInId(const std::string& id) {
  const auto numbers = Split(Split(id, "-").front(), ".");
  return {static_cast<int>(ParseInteger(numbers.front()).value_or(0)),
          static_cast<int>(ParseInteger(numbers.back()).value_or(0))};
}

std::set<SetClass> SingleClasses(const Target& target) {
  std::set<SetClass> singles = target.classes;
  for (const std::string& id : target.structures) singles.insert(ClassInId(id));
  return singles;
}

}  // namespace

bool Target::CoversClass(SetClass set_class) const {
  return classes.contains(set_class) || std::ranges::any_of(ranges, [&](SetClass range) {
           return set_class.a <= range.a && set_class.b <= range.b;
         });
}

bool Target::NamesStructureOf(SetClass set_class) const {
  if (structures.empty()) return false;
  const std::string prefix = fmt::format("{}.{}-", set_class.a, set_class.b);
  const auto first = structures.lower_bound(prefix);
  return first != structures.end() && first->starts_with(prefix);
}

bool Target::Covers(const Structure& structure) const {
  const SetClass set_class = structure.Class();
  return CoversClass(set_class) || (NamesStructureOf(set_class) && CanBeNamed(structure) &&
                                    structures.contains(IdOf(structure)));
}

int Target::MostOddChecks(int a) const {
  int most = -1;
  for (const SetClass range : ranges) {
    if (a <= range.a) most = std::max(most, range.b);
  }
  for (const SetClass single : SingleClasses(*this)) {
    if (a == single.a) most = std::max(most, single.b);
  }
  return most;
}

std::vector<int> Target::MostOddChecksBySize() const {
  std::vector<int> most(MostNodes() + 1);
  for (int a = 0; a < std::ssize(most); ++a) most[a] = MostOddChecks(a);
  return most;
}

int Target::MostNodes() const {
  const std::set<SetClass> singles = SingleClasses(*this);
  return std::max(ranges.empty() ? 0 : ranges.rbegin()->a,
                  singles.empty() ? 0 : singles.rbegin()->a);
}

std::string Target::Describe() const {
  std::string text;
  const auto add = [&](const std::string& part) { text += (text.empty() ? "" : " + ") + part; };
  for (const auto [a, b] : ranges) add(fmt::format("({},{})", a, b));
  for (const auto [a, b] : classes) add(fmt::format("class ({},{})", a, b));
  for (const std::string& id : structures) add("structure " + id);
  return text.empty() ? "nothing" : text;
}

}  // namespace qclift
