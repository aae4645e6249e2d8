// The records, in a Database. Thread-safe.
//
// KEY is Identity::Key; numbers within keys are
// zero-padded decimals.
//   meta/version           the format version
//   meta/epoch             how often the store has been opened to write
//   meta/sealing-epoch     the last of those openings that kept the seal
//   problem/KEY            ProblemRecord
//   lift/KEY/N             LiftRecord
//   ledger/KEY/N/PATH      LedgerEntry; PATH is a list of numbers, each followed by a dot
//   class/KEY/N/SHIFTS     Matrix, the representative of a class; SHIFTS is such a list too
//   labels/KEY/JOB         Label, which that job was the first to give the problem
//   closer/KEY/N/TAG       the machine of the worker with that tag, which walked a part of the tree
//   job/ID                 JobRecord, without its answer
//   answer/ID              that answer
//   output/ID/PIECE        a part of the file that the job makes
//   work/ID/spec           JobSpec, whole, of a running job that is no search
//   work/ID/task/HASH      TaskRecord, of its task whose request has that hash
//   errors/HASH            ErrorCount, of the experiment whose message has that hash
//   faulty/TAG             why the worker with that tag is refused, after its name and ": "
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "server/records/changes.h"
#include "server/records/verdicts.h"
#include "server/store/database.h"

namespace qclift {

v1::LedgerEntry ToWire(const Ledger::Entry& entry);
Ledger::Entry FromWire(const v1::LedgerEntry& entry);

class Store {
 public:
  // Of the format. A store of an earlier one takes this when it is first opened to write.
  static constexpr int kVersion = 3;

  // As Database opens. A store of a later version is refused, and left untouched.
  static absl::StatusOr<Store> OpenToWrite(const std::string& directory);
  static absl::StatusOr<Store> OpenToRead(const std::string& directory);
  // The same, but a store that is not there is an error, where OpenToRead takes it for empty.
  static absl::StatusOr<Store> OpenExisting(const std::string& directory);

  // Whatever it holds.
  explicit Store(std::shared_ptr<Database> database) : database_(std::move(database)) {}

  // Differs each time the store is opened to write.
  uint64_t epoch() const { return epoch_; }
  const std::string& directory() const { return database_->directory(); }

  // Those whose key starts with the prefix, in the order of their keys.
  absl::StatusOr<std::vector<Identity>> Problems(const std::string& prefix = "") const;
  // As it was first stored, if it is.
  absl::StatusOr<std::optional<Identity>> StoredProblem(const std::string& key) const;
  absl::StatusOr<LiftRecords> Lifts(const std::string& problem, LiftRange range = {0, 99999}) const;
  absl::StatusOr<Ledger::Entries> LedgerEntries(const Cell& cell) const;
  absl::Status ForEachClass(const Cell& cell, const std::function<void(v1::Matrix&)>& take) const;
  absl::StatusOr<std::map<WorkerTag, std::string>> Closers(const Cell& cell) const;
  absl::StatusOr<int> CountClasses(const Cell& cell) const;
  // Those that jobs have given the problem, each once, and the earliest first.
  absl::StatusOr<std::vector<v1::Label>> Labels(const std::string& problem) const;

  // 0 if there is none.
  absl::StatusOr<uint64_t> LastJob() const;
  // Those from `first` to `last`, without their answers.
  absl::Status ForEachJob(uint64_t first, uint64_t last,
                          const std::function<void(v1::JobRecord&)>& take) const;
  // Fails with NotFound if there is none.
  absl::StatusOr<v1::JobRecord> Job(uint64_t id) const;
  // Of a running job that is no search: all that it asks. Nothing if an earlier release stored it,
  // whose JobRecord has that.
  absl::StatusOr<std::optional<v1::JobSpec>> WholeSpec(uint64_t job) const;
  // Empty if there is none.
  absl::StatusOr<v1::TaskRecord> SavedTask(uint64_t job, const std::string& key) const;
  absl::Status ReadOutput(uint64_t job,
                          const std::function<absl::Status(const v1::OutputChunk&)>& take) const;

  // Empty if there is none.
  absl::StatusOr<v1::ErrorCount> Errors(const std::string& key) const;
  absl::Status ForEachErrorCount(const std::function<void(ErrorsCounted&)>& take) const;
  absl::StatusOr<std::vector<FaultyWorker>> FaultyWorkers() const;

  absl::Status Apply(const Changes& changes);
  // The same for changes that take back a verdict.
  absl::Status Withdraw(const Changes& changes);
  // Notes the worker as faulty, and opens again all that it closed, in one write. Returns at how
  // many N.
  absl::StatusOr<int> Revoke(const FaultyWorker& worker);
  // What Revoke opened stays open.
  absl::Status Readmit(const FaultyWorker& worker);
  // Copies all records into a new store, which is whole or is not there.
  absl::Status CopyTo(const std::string& directory) const;
  absl::Status Sync() { return database_->Sync(); }

  // Refuses another program's database, and a store of a later version.
  static absl::Status CheckVersion(const Database& database);
  // Whether release 0.1.0, which tells the seal nothing, has written to it since it was sealed.
  static absl::StatusOr<bool> MayHaveUnnotedWithdrawals(const Database& database);

 private:
  // Before version 3 the store kept only the latest label of a problem, but the jobs have them all.
  absl::Status RecoverLabels();
  absl::Status Damaged(std::string_view key) const;
  template <class Message>
  absl::Status ForEach(const std::string& prefix,
                       const std::function<bool(std::string_view, Message&)>& take,
                       const std::string& first = "", const std::string& last = "") const;
  template <class Message>
  absl::StatusOr<std::vector<Message>> All(const std::string& prefix) const;

  std::shared_ptr<Database> database_;
  uint64_t epoch_ = 0;
  std::vector<LabelGiven> recovered_labels_;  // Not yet written.
};

}  // namespace qclift
