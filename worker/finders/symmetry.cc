#include "worker/finders/symmetry.h"

#include <algorithm>
#include <numeric>
#include <span>
#include <utility>

#include "common/support/modular.h"

namespace qclift {

Symmetry::Symmetry(int rows, int lift) : rows_(rows), lift_(lift), maps_{{.unit = 1 % lift}} {}

Symmetry Symmetry::Named(uint64_t name, int rows, int lift, int most_order) {
  Random random(name);
  Symmetry symmetry(rows, lift);
  if (rows > 2 && random.Below(3) == 0) symmetry.line_ = symmetry.RandomLine(random);
  const int generators = symmetry.line_ ? random.Below(2) : 1 + (random.Below(3) == 0 ? 1 : 0);
  constexpr int kTries = 8;
  for (int tries = 0; tries < kTries && std::ssize(symmetry.generators_) < generators; ++tries) {
    symmetry.Adjoin(symmetry.RandomMap(most_order, random), most_order);
  }
  return symmetry;
}

uint64_t Symmetry::Kind() const {
  uint64_t kind = 0;
  for (const int entry : line_.value_or(Column{})) kind = Mix(kind, entry);
  for (const Map& map : maps_) {
    int fixed = 0;
    int swapped = 0;
    for (int i = 0; i < rows_; ++i) {
      fixed += map.order[i] == i ? 1 : 0;
      swapped += map.order[map.order[i]] == i ? 1 : 0;
    }
    uint64_t of_map = Mix(Mix(map.unit, fixed), swapped);
    // Moving the origin changes the offset, and leaves about this much of it.
    const int scale = std::gcd(lift_, fixed == rows_ ? map.unit - 1 : order());
    for (const int entry : map.offset) of_map = Mix(of_map, entry % scale);
    kind += of_map;
  }
  return kind;
}

Column Symmetry::OnLine(int multiple) const {
  Column column{};
  for (int i = 1; i < rows_; ++i) column[i] = static_cast<int16_t>((*line_)[i] * multiple % lift_);
  return column;
}

Column Symmetry::Apply(const Map& map, const Column& x) const {
  Column image{};
  for (int i = 1; i < rows_; ++i) {
    const int moved = (map.unit * SubMod(x[map.order[i]], x[map.order[0]], lift_)) + map.offset[i];
    image[i] = static_cast<int16_t>(moved % lift_);
  }
  return image;
}

Symmetry::Map Symmetry::Compose(const Map& outer, const Map& inner) const {
  Map both{.unit = outer.unit * inner.unit % lift_, .offset = Apply(outer, inner.offset)};
  for (int i = 0; i < rows_; ++i) both.order[i] = inner.order[outer.order[i]];
  return both;
}

// A random map, raised to a power that leaves it a small order.
Symmetry::Map Symmetry::RandomMap(int most_order, Random& random) const {
  Map map;
  do {
    map.unit = random.Below(lift_);
  } while (std::gcd(map.unit, lift_) != 1);
  std::span<uint8_t> order(map.order.data(), rows_);
  if (!line_ && random.Below(4) != 0) random.Shuffle(order);
  if (random.Below(2) == 0) {
    for (int i = 1; i < rows_; ++i) map.offset[i] = static_cast<int16_t>(random.Below(lift_));
    if (line_) map.offset = OnLine(map.offset[1]);
  }
  std::vector<Map> powers = {maps_[0]};
  constexpr size_t kLongestCycle = 4096;
  while (powers.size() == 1 || powers.back() != maps_[0]) {
    if (powers.size() > kLongestCycle) return maps_[0];
    powers.push_back(Compose(map, powers.back()));
  }
  const int period = static_cast<int>(powers.size()) - 1;
  std::vector<int> orders;
  for (int divisor = 2; divisor <= most_order; ++divisor) {
    if (period % divisor == 0) orders.push_back(divisor);
  }
  return orders.empty() ? maps_[0]
                        : powers[period / orders[random.Below(static_cast<int>(orders.size()))]];
}

// (0, 1, a, a^2, ...) is fixed by turning all rows but the first if a^(m-1) = 1, and
// (0, 1, 1 + a, ...) by turning all rows if its next entry would be 0.
std::optional<Column> Symmetry::RandomLine(Random& random) const {
  std::vector<Column> lines;
  for (int a = 2; a < lift_; ++a) {
    Column powers{};
    Column sums{};
    int power = 1;
    for (int i = 1; i < rows_; ++i, power = power * a % lift_) {
      powers[i] = static_cast<int16_t>(power);
      sums[i] = static_cast<int16_t>(AddMod(sums[i - 1], power, lift_));
    }
    if (power == 1 || (rows_ > 3 && Mod(int64_t{a} * (1 - a), lift_) == 1)) lines.push_back(powers);
    if (AddMod(sums[rows_ - 1], power, lift_) == 0) lines.push_back(sums);
  }
  if (lines.empty()) return std::nullopt;
  return lines[random.Below(static_cast<int>(lines.size()))];
}

void Symmetry::Adjoin(const Map& map, int most_order) {
  if (std::ranges::count(maps_, map) > 0) return;
  generators_.push_back(map);
  std::vector<Map> group = {maps_[0]};
  for (size_t at = 0; at < group.size() && std::ssize(group) <= most_order; ++at) {
    for (const Map& generator : generators_) {
      const Map product = Compose(generator, group[at]);
      if (std::ranges::count(group, product) == 0) group.push_back(product);
    }
  }
  if (std::ssize(group) <= most_order) {
    maps_ = std::move(group);
  } else {
    generators_.pop_back();
  }
}

void Symmetry::OrbitOf(const Column& column, std::vector<Column>& orbit) const {
  orbit.assign(1, column);
  for (const Map& map : std::span(maps_).subspan(1)) {
    const Column image = Apply(map, column);
    if (std::ranges::find(orbit, image) == orbit.end()) orbit.push_back(image);
  }
}

bool Symmetry::IsLeastOfItsOrbit(const Column& column) const {
  return std::ranges::none_of(std::span(maps_).subspan(1),
                              [&](const Map& map) { return Apply(map, column) < column; });
}

}  // namespace qclift
