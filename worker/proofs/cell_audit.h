// The audit of one closed ledger: that it covers its tree, and that its units replay.
//
// An audit guards against a worker that lies, so no unit goes to a machine that closed it.
#pragma once

#include "proto/work/director.h"
#include "qclift/v1/proofs_work.pb.h"

namespace qclift {

// The cell has its closers. It fails only if the audit cannot be run, or as cancelled.
absl::StatusOr<v1::AuditAnswer::Lift> AuditCell(const v1::Cell& cell, const v1::AuditJob& job,
                                                Director& director);

}  // namespace qclift
