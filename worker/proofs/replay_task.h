#pragma once

#include "proto/work/director.h"
#include "qclift/v1/proofs_work.pb.h"

namespace qclift {

// Each stretch is a piece, and gets one walk.
absl::StatusOr<TaskResult<v1::ReplayedStretches>> ReplayAll(
    const v1::ReplayTask& task, TaskControls<v1::ReplayedStretches> controls, Director& director);

}  // namespace qclift
