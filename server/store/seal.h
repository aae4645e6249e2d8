// The file SEAL: what a database must hold at least, kept outside RocksDB, which cannot tell a log
// that was cut short from one that ended there.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "common/support/status.h"

namespace qclift {

struct Seal {
  uint64_t batch = 0;  // The last that is known to be on disk.
  // Some record has been replaced by a weaker one, so an older state of the database may say more
  // than is true.
  bool has_withdrawals = false;
};

// Nothing if there is no such file. Fails with DataLoss if it is damaged.
absl::StatusOr<std::optional<Seal>> ReadSeal(const std::string& directory);

// An existing seal is overwritten in place, which takes one sector and no new space. Unless it is
// `durable`, a power cut may bring back the last one.
absl::Status WriteSeal(const std::string& directory, const Seal& seal, bool durable);

}  // namespace qclift
