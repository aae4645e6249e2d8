// The audit of one closed ledger: that it covers its tree, and that its units replay.
#pragma once

#include <cstdint>
#include <string>

#include "common/support/crew.h"
#include "common/support/status.h"
#include "qclift/v1/archive.pb.h"

namespace qclift {

struct AuditScope {
  double sample = 1;  // The share of the units to replay.
  uint64_t seed = 1;
  int part = 0;  // Of those, only each `parts`th, from this one.
  int parts = 1;
};

struct CellAudit {
  std::string failure;  // Empty if it has passed.
  int units = 0;
  int replayed_units = 0;
  uint64_t replayed_nodes = 0;
  bool afresh = false;  // Its ledger is of another tree, so this release's own was walked.

  bool is_complete() const { return failure.empty() && replayed_units == units; }
};

// Fails only if the audit cannot be run.
absl::StatusOr<CellAudit> AuditCell(const v1::Cell& cell, const AuditScope& scope, Crew& crew);

}  // namespace qclift
