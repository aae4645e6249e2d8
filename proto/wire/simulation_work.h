// Between the types of common/channel/results and the messages of simulation_work.proto.
#pragma once

#include "common/channel/results/improvement.h"
#include "proto/wire/analysis_work.h"
#include "proto/wire/convert_simulation.h"
#include "qclift/v1/simulation_work.pb.h"

namespace qclift {

v1::FloorEstimate ToWire(const FloorEstimate& floor);
FloorEstimate FromWire(const v1::FloorEstimate& floor);

// All but its job.
v1::ImprovementAnswer ToWire(const Improvement& improvement);
absl::StatusOr<Improvement> FromWire(const v1::ImprovementAnswer& answer);

}  // namespace qclift
