// The policy of a decoding simulation.
#pragma once

#include <memory>
#include <string>

#include "common/channel/decoding/error_count.h"
#include "server/scheduler/job_policy.h"

namespace qclift {

inline constexpr size_t kLongestJobLabel = 300;

// A hash, for the key of a job that has no problem. Stores hold it, so it must not change.
std::string KeyOfBytes(const std::string& bytes);

// Equal for equal experiments. Fails if the job is not a valid simulation.
absl::StatusOr<std::string> SimulationKey(const v1::JobSpec& spec);

// It goes on from what is stored under that key.
std::unique_ptr<JobPolicy> MakeSimulationPolicy(const v1::Simulation& simulation, std::string key,
                                                const v1::ErrorCount& stored);

// One copy for all who hold an equal code, as the points of a curve do. Thread-safe.
std::shared_ptr<const v1::Code> SharedCode(const v1::Code& code);

}  // namespace qclift
