// Between the types of common/analysis and the messages of analysis_work.proto.
#pragma once

#include <vector>

#include "common/analysis/census.h"
#include "qclift/v1/analysis_work.pb.h"

namespace qclift {

using WireOrbits = google::protobuf::RepeatedPtrField<v1::SetOrbit>;

v1::SetClass ToWire(SetClass set_class);
inline SetClass FromWire(const v1::SetClass& wire) { return {wire.a(), wire.b()}; }

WireOrbits ToWire(const std::vector<SetOrbit>& orbits);
v1::Census ToWire(const Census& census);

// These fail unless each set is of bits of that code.
absl::StatusOr<std::vector<SetOrbit>> FromWire(const WireOrbits& orbits, const Code& code);
absl::StatusOr<Census> FromWire(const v1::Census& census, const Code& code);

}  // namespace qclift
