#include "proto/wire/analysis_work.h"

#include <algorithm>

namespace qclift {

v1::SetClass ToWire(SetClass set_class) {
  v1::SetClass wire;
  wire.set_a(set_class.a);
  wire.set_b(set_class.b);
  return wire;
}

WireOrbits ToWire(const std::vector<SetOrbit>& orbits) {
  WireOrbits wire;
  for (const SetOrbit& orbit : orbits) {
    v1::SetOrbit& added = *wire.Add();
    added.set_a(orbit.set_class.a);
    added.set_b(orbit.set_class.b);
    added.mutable_variables()->Add(orbit.variables.begin(), orbit.variables.end());
    added.set_size(orbit.size);
    added.set_absorption(static_cast<int>(orbit.absorption));
  }
  return wire;
}

absl::StatusOr<std::vector<SetOrbit>> FromWire(const WireOrbits& orbits, const Code& code) {
  const auto is_bit = [length = code.length()](int bit) { return bit >= 0 && bit < length; };
  std::vector<SetOrbit> read;
  for (const v1::SetOrbit& orbit : orbits) {
    if (orbit.variables().empty() || !std::ranges::all_of(orbit.variables(), is_bit) ||
        orbit.size() < 1 || orbit.size() > code.lift || orbit.absorption() < 0 ||
        orbit.absorption() > static_cast<int>(Absorption::kFully)) {
      return BadInput("a set does not fit the code");
    }
    read.push_back({{orbit.a(), orbit.b()},
                    {orbit.variables().begin(), orbit.variables().end()},
                    orbit.size(),
                    static_cast<Absorption>(orbit.absorption())});
  }
  return read;
}

v1::Census ToWire(const Census& census) {
  v1::Census wire;
  const auto add = [&](SetClass set_class, const SetCount& count) {
    v1::Census::Count* added = wire.add_counts();
    *added->mutable_set_class() = ToWire(set_class);
    added->set_sets(count.sets);
    added->set_absorbing(count.absorbing);
    added->set_fully_absorbing(count.fully_absorbing);
    added->set_with_punctured(count.with_punctured);
    return added;
  };
  for (const auto& [set_class, count] : census.classes) add(set_class, count);
  for (const auto& [set_class, counts] : census.structures) {
    for (const auto& [id, count] : counts) add(set_class, count)->set_structure(id);
  }
  *wire.mutable_orbits() = ToWire(census.orbits);
  wire.set_with_leaves(census.with_leaves);
  return wire;
}

absl::StatusOr<Census> FromWire(const v1::Census& census, const Code& code) {
  Census read{.with_leaves = census.with_leaves()};
  for (const v1::Census::Count& count : census.counts()) {
    const SetClass set_class = FromWire(count.set_class());
    (count.has_structure() ? read.structures[set_class][count.structure()]
                           : read.classes[set_class]) +=
        {count.sets(), count.absorbing(), count.fully_absorbing(), count.with_punctured()};
  }
  QCLIFT_ASSIGN_OR_RETURN(read.orbits, FromWire(census.orbits(), code));
  return read;
}

}  // namespace qclift
