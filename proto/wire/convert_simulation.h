// Between the decoders' types and the messages of simulation.proto.
#pragma once

#include "common/channel/decoding/error_count.h"
#include "common/harm/reshifting.h"
#include "qclift/v1/simulation.pb.h"

namespace qclift {

v1::Code ToWire(const Code& code);
v1::Reshifting ToWire(const Reshifting& request);
v1::Experiment ToWire(const Experiment& experiment);
v1::ErrorCount ToWire(const ErrorCount& count);

// What these three give is valid.
absl::StatusOr<Code> FromWire(const v1::Code& code);
absl::StatusOr<Reshifting> FromWire(const v1::Reshifting& request);
absl::StatusOr<Experiment> FromWire(const v1::Experiment& experiment);
ErrorCount FromWire(const v1::ErrorCount& count);
// For a count that comes from outside.
absl::Status CheckCount(const v1::ErrorCount& count);

}  // namespace qclift
