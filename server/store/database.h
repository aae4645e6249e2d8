// An ordered map of bytes on disk, which opens whole or not at all. Thread-safe.
//
// RocksDB checks each block that it reads, but takes a log or a manifest that is cut short for a
// crash, and opens what is left. So the batches are numbered, and these hold:
//   1. The first batch writes the key meta/sealed, with the database's IDENTITY, and no other does.
//   2. Batch n writes meta/batch/n and deletes meta/batch/(n-1). If a run of batches is lost, the
//      key before it is never deleted, and two are found.
//   3. The seal (seal.h) names a batch only once that is on disk. If the last batches are lost, the
//      seal is ahead.
// A database that only release 0.1.0 has written has none of this, and is sealed by its next
// writer.
#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "common/support/mutex.h"
#include "common/support/status.h"
#include "server/store/seal.h"

namespace rocksdb {
class DB;
}  // namespace rocksdb

namespace qclift {

class Database {
 public:
  struct Write {
    std::string key;
    std::optional<std::string> value;  // Nothing to delete the key.
  };
  using Visitor = std::function<absl::Status(std::string_view key, std::string_view value)>;
  using Inspector = std::function<absl::Status(const Database&)>;

  // Makes the database if the directory is missing or empty. One process at a time may write: the
  // others get an Aborted error. No file changes unless the database is whole, which takes reading
  // all of it, and `accept` has passed it.
  static absl::StatusOr<std::unique_ptr<Database>> OpenToWrite(const std::string& directory,
                                                               const Inspector& accept = nullptr);
  // Sees the database as it is at this moment, even while another process writes. Where there is no
  // database yet, it reads as empty. Damage within a table shows when that part is read.
  static absl::StatusOr<std::unique_ptr<Database>> OpenToRead(const std::string& directory);
  // Makes a database in a new or empty directory. Unless `fill` succeeds, there is none.
  static absl::Status Create(const std::string& directory,
                             const std::function<absl::Status(Database&)>& fill);
  ~Database();

  static bool Exists(const std::string& directory);
  // Whether some process has it open to write.
  static bool HasWriter(const std::string& directory);
  // Whether the key is one of those above, which no copy takes along.
  static bool IsOwnKey(std::string_view key);

  absl::StatusOr<std::optional<std::string>> Get(const std::string& key) const;
  // Visits the keys that start with `prefix`, in order and with the prefix removed.
  // With `first` and `last`, only those whose rest lies between them.
  absl::Status Scan(const std::string& prefix, const Visitor& visit, const std::string& first = "",
                    const std::string& last = "") const;
  // Less the prefix. Empty if there is none.
  absl::StatusOr<std::string> LastKey(const std::string& prefix) const;

  // All or nothing. On return the writes outlast this process; after Sync, a power cut too.
  absl::Status Apply(const std::vector<Write>& writes);
  absl::Status Sync();
  // Call it before a write that takes back what a record said.
  absl::Status NoteWithdrawal();

  const std::string& directory() const { return directory_; }

 private:
  explicit Database(std::string directory);

  // Both open it, and check it.
  absl::Status OpenUnattended();
  absl::Status OpenBesideWriter();
  // Returns the last batch. Nothing if the database has no seal, and needs none.
  absl::StatusOr<std::optional<uint64_t>> CheckBatches(const std::optional<Seal>& seal) const;
  absl::Status CheckUnsealedFiles() const;
  absl::Status StartNumbering();
  absl::Status Damaged(const std::string& how) const;

  std::string directory_;
  std::atomic<bool> write_failed_ = false;
  int lock_ = -1;  // A file descriptor.
  std::unique_ptr<rocksdb::DB> db_;

  Mutex write_mutex_;
  uint64_t batch_ ABSL_GUARDED_BY(write_mutex_) = 0;
  Mutex seal_mutex_ ABSL_ACQUIRED_BEFORE(write_mutex_);
  std::optional<Seal> seal_ ABSL_GUARDED_BY(seal_mutex_);  // Only a writer has one.
};

}  // namespace qclift
