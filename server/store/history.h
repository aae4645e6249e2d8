// Jobs and error counts, out of a store and into one.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "qclift/v1/archive.pb.h"
#include "server/store/store.h"

namespace qclift {

using HistoryTaker = std::function<absl::Status(const v1::HistoryEntry&)>;

absl::Status ExportHistory(const Store& store, const HistoryTaker& take);

// An entry that AdmitHistory has passed.
struct AdmittedEntry {
  v1::HistoryEntry entry;
  std::optional<Identity> identity;  // Of a search's problem.
};

// The changes that add what the store lacks. New jobs are numbered from `last_job` + 1, which is
// moved on. Of two states of one job or one count, the later is kept.
absl::StatusOr<Changes> MergeHistory(const Store& store, const std::vector<AdmittedEntry>& entries,
                                     uint64_t& last_job, v1::ImportResponse& counts);

}  // namespace qclift
