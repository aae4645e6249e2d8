// Between the types of common/analysis and the messages of analysis_work.proto.
#pragma once

#include <string>
#include <vector>

#include "common/analysis/analysis.h"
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

v1::CodeFile ToWire(const Code& code, const std::string& file);
// Fails past the limits on codes in files.
absl::StatusOr<Code> FromWire(const v1::CodeFile& file);

// Without its threads, time and flag.
v1::AnalysisRequest ToWire(const AnalysisRequest& request);
absl::StatusOr<AnalysisRequest> FromWire(const v1::AnalysisRequest& request);

v1::Analysis ToWire(const Analysis& analysis, const std::string& file);
absl::StatusOr<NamedAnalysis> FromWire(const v1::Analysis& wire);

}  // namespace qclift
