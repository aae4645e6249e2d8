// The audit of all that one problem's result rests on, also in other problems' records.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "common/problem/parse.h"
#include "proto/wire/service.h"
#include "worker/proofs/cell_audit.h"

namespace qclift {

struct LiftAudit {
  int lift = 0;
  std::optional<Problem> implied_by;
  bool is_matrix = false;
  CellAudit audit;  // For a matrix, only its failure.
};

struct ProblemAudit {
  v1::Result result;  // As it stands afterwards.
  std::vector<LiftAudit> lifts;
  bool leaves_out_lifts = false;

  bool passed() const;
};

// It records what it finds where it can: see RecordAudit. `show` is told each N and its share done.
absl::StatusOr<ProblemAudit> AuditProblem(Service& service, const Problem& problem, LiftRange range,
                                          const AuditScope& scope, int threads,
                                          const std::function<void(int, double)>& show);

}  // namespace qclift
