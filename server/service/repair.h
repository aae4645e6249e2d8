// Saves what is intact of a damaged store.
//
// What is salvaged may mix records of different ages, so none is taken at its word:
//   - each matrix goes through the checker again;
//   - a ledger counts only if its entries tile the tree and add up to its record's digest;
//   - a list of classes cannot be told from a part of it, so an enumeration becomes a claim;
//   - if a verdict may ever have been withdrawn, that may be what is lost, so all become claims.
#pragma once

#include <string>
#include <vector>

#include "common/support/status.h"

namespace qclift {

struct RepairReport {
  bool was_whole = false;
  int problems = 0;
  int matrices = 0;
  int refutations = 0;
  int claims = 0;
  int open_ledgers = 0;
  int jobs = 0;
  std::vector<std::string> lost;  // In words.
};

// Leaves `from` as it is. `to` is a new or empty directory.
absl::StatusOr<RepairReport> Repair(const std::string& from, const std::string& to);

}  // namespace qclift
