// Cells out of a store, and into one.
#pragma once

#include <functional>
#include <vector>

#include "qclift/v1/archive.pb.h"
#include "server/store/store.h"

namespace qclift {

using CellTaker = std::function<absl::Status(const v1::Cell&)>;

absl::StatusOr<v1::Cell> ReadCell(const Store& store, const Identity& identity, int lift,
                                  const v1::LiftRecord& record);

// In the order of their keys.
absl::Status ExportCells(const Store& store, const v1::ExportRequest& request,
                         const CellTaker& take);

struct Imported {
  struct Record {
    Identity identity;
    int lift = 0;
    v1::LiftRecord record;
  };

  v1::ImportResponse counts;
  Changes changes;
  std::vector<Record> changed;
  std::vector<Solved> solved;  // Newly.
};

// Works out what is new in cells that AdmitCell has passed. A closed ledger goes in as a
// claim, and only where the store has no ledger of its own. `identities` are the cells'.
absl::StatusOr<Imported> MergeCells(const Store& store, const v1::ImportRequest& request,
                                    const std::vector<Identity>& identities);

// Turns each refutation that one of these matrices contradicts into a claim, and returns whether
// there was one.
absl::StatusOr<bool> DoubtContradicted(Store& store, const std::vector<Solved>& solved);

// See Records::RecordAudit. Returns whether a verdict has changed.
absl::StatusOr<bool> RecordAudit(Store& store, const v1::AuditOutcome& outcome);

}  // namespace qclift
