#include "server/store/database.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <system_error>
#include <utility>

#include <absl/time/clock.h>
#include <rocksdb/write_batch.h>

#include "common/support/file.h"
#include "common/support/text.h"
#include "server/store/rocks.h"

namespace qclift {
namespace {

namespace fs = std::filesystem;

constexpr const char* kSealedKey = "meta/sealed";
constexpr const char* kBatchPrefix = "meta/batch/";

std::string BatchKey(uint64_t batch) { return fmt::format("{}{:019}", kBatchPrefix, batch); }

absl::Status DamagedStore(const std::string& directory, const std::string& how) {
  return absl::DataLossError(
      fmt::format("the store in {0} is corrupt, and has been left as it is ({1}). `qclift repair "
                  "NEW --store {0}` saves what is intact",
                  Printable(directory), Printable(how)));
}

// From format 6 on, a table's footer has a second magic number. Before that, its version has no
// checksum, so damage may make it look like a later one.
bool HasLaterTables(const std::string& directory) {
  constexpr int kFromTheEnd = 52;
  constexpr std::string_view kMagic("\x3e\x00\x7a\x00", 4);
  return std::ranges::any_of(rocks::NumberedFiles(directory, ".sst"), [&](const auto& table) {
    std::string bytes(kMagic.size(), ' ');
    std::ifstream(table.second)
        .seekg(-kFromTheEnd, std::ios::end)
        .read(bytes.data(), std::ssize(bytes));
    return bytes == kMagic;
  });
}

absl::Status Translate(const std::string& directory, const rocksdb::Status& status) {
  if (status.ok()) return absl::OkStatus();
  const std::string detail = Printable(status.ToString());
  const std::string store = "the store in " + Printable(directory);
  if (status.IsNoSpace()) {
    return absl::ResourceExhaustedError(fmt::format(
        "the disk under {} is full; free some space and run again ({})", store, detail));
  }
  // RocksDB calls this corruption.
  if (detail.find("unsupported format_version") != std::string::npos && HasLaterTables(directory)) {
    return absl::UnimplementedError(fmt::format(
        "{} has tables that only a later RocksDB than this build's can read, and has been left as "
        "it is. On the system that wrote it, run `qclift backup` of release 0.3.0 or later: every "
        "build reads that copy ({})",
        store, detail));
  }
  if (status.IsCorruption() || status.IsPathNotFound() || status.IsInvalidArgument()) {
    return DamagedStore(directory, detail);
  }
  return absl::InternalError(fmt::format("{} failed: {}", store, detail));
}

std::string SmallFile(const std::string& directory, const char* name) {
  return std::string(Trim(ReadFile(directory + "/" + name).value_or("")));
}

// Whether there is a database. Fails if the directory holds something else, which is not ours to
// touch.
absl::StatusOr<bool> HoldsDatabase(const std::string& directory) {
  if (Database::Exists(directory)) return true;
  std::error_code error;
  for (const fs::directory_entry& entry : fs::directory_iterator(directory, error)) {
    const std::string name = entry.path().filename();
    // These are all that the making of a database leaves before CURRENT.
    if (name == "LOCK" || name == "IDENTITY" || name == "MANIFEST-000001" || name == "lost+found" ||
        name.ends_with(".dbtmp") || name == "CURRENT") {
      continue;
    }
    return absl::FailedPreconditionError(fmt::format(
        "{} holds {} and is not a store, or has lost its file CURRENT; give --store a "
        "store, or a new or empty directory. `qclift repair` saves what a damaged store "
        "still holds",
        Printable(directory), Quoted(name)));
  }
  if (!error || error == std::errc::no_such_file_or_directory) return false;
  return absl::FailedPreconditionError(
      fmt::format("cannot use {} as a store: {}", Printable(directory), error.message()));
}

int OpenDirectory(const std::string& directory) {
  return open(directory.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
}

bool IsLockedByAnother(int descriptor, int kind) {
  return flock(descriptor, kind | LOCK_NB) != 0 && errno == EWOULDBLOCK;
}

// RocksDB has a lock of its own, but reports it as it does any other I/O error. That lock still
// holds on a file system that has no flock.
absl::Status LockToWrite(const std::string& directory, int descriptor) {
  constexpr int kTriesBesideReaders = 1500;  // They hold it only while they open the database.
  for (int tries = 0; IsLockedByAnother(descriptor, LOCK_EX); ++tries) {
    if (tries == kTriesBesideReaders || Database::HasWriter(directory)) {
      return absl::AbortedError(fmt::format(
          "the store in {} is in use: another process is writing to it. Wait for that one, use "
          "another --store, or reach a coordinator on it with --server",
          Printable(directory)));
    }
    absl::SleepFor(absl::Milliseconds(20));
  }
  return absl::OkStatus();
}

// CURRENT comes last, since it makes the directory a database.
void MoveFilesUp(const fs::path& from, std::error_code& error) {
  const std::vector<fs::path> files(fs::directory_iterator(from, error), {});
  for (const bool last : {false, true}) {
    for (const fs::path& file : files) {
      if (error || (file.filename() == "CURRENT") != last) continue;
      fs::rename(file, from.parent_path() / file.filename(), error);
    }
    const int descriptor = OpenDirectory(from.parent_path());
    fsync(descriptor);
    close(descriptor);
  }
}

}  // namespace

bool Database::Exists(const std::string& directory) {
  std::error_code error;
  return fs::exists(fs::path(directory) / "CURRENT", error);
}

bool Database::HasWriter(const std::string& directory) {
  const int descriptor = OpenDirectory(directory);
  const bool locked = IsLockedByAnother(descriptor, LOCK_SH);
  close(descriptor);
  return locked;
}

bool Database::IsOwnKey(std::string_view key) {
  return key == kSealedKey || key.starts_with(kBatchPrefix);
}

Database::Database(std::string directory) : directory_(std::move(directory)) {}

Database::~Database() {
  // Every reader would have to replay a long log. If this fails, the log is still there.
  constexpr uint64_t kLongLog = 256 << 10;
  uint64_t bytes = 0;
  if (seal_ && Sync().ok() && db_->GetIntProperty("rocksdb.cur-size-all-mem-tables", &bytes) &&
      bytes > kLongLog) {
    db_->Flush({}).PermitUncheckedError();
  }
  db_.reset();
  if (lock_ >= 0) close(lock_);
}

absl::Status Database::Damaged(const std::string& how) const {
  return DamagedStore(directory_, how);
}

absl::StatusOr<std::optional<uint64_t>> Database::CheckBatches(
    const std::optional<Seal>& seal) const {
  QCLIFT_ASSIGN_OR_RETURN(const std::optional<std::string> identity, Get(kSealedKey));
  std::vector<uint64_t> batches;
  QCLIFT_RETURN_IF_ERROR(Scan(kBatchPrefix, [&](std::string_view number, auto /*value*/) {
    batches.push_back(ParseInteger(number).value_or(0));
    return absl::OkStatus();
  }));
  const uint64_t due = seal.value_or(Seal{}).batch;
  if (!identity && batches.empty() && due == 0) return std::nullopt;
  if (!identity || batches.size() != 1 || batches[0] < due) {
    return Damaged("some writes are missing");
  }
  if (seal) return batches[0];
  // A backup by release 0.1.0 has these keys, in a database of another identity.
  const std::string own = SmallFile(directory_, "IDENTITY");
  if (own.empty() || own == *identity) return Damaged("its file SEAL is missing");
  return std::nullopt;
}

// The signs of damage that a crash does not leave. A log that is only cut short has none.
absl::Status Database::CheckUnsealedFiles() const {
  int64_t oldest_log = INT64_MAX;
  for (const auto& [number, path] : rocks::NumberedFiles(directory_, ".log")) {
    std::array<char, 8> head{};
    if (!std::ifstream(path).read(head.data(), head.size())) continue;
    if (head == std::array<char, 8>{}) return Damaged("its log is overwritten");
    oldest_log = std::min(oldest_log, number);
  }
  std::vector<rocksdb::LiveFileMetaData> live;
  db_->GetLiveFilesMetaData(&live);
  const auto tables = rocks::NumberedFiles(directory_, ".sst");
  // A table that a crash has left unlisted still has the log that it was made from.
  if (!tables.empty() && tables.rbegin()->first < oldest_log &&
      std::ranges::count(live, tables.rbegin()->first, &rocksdb::LiveFileMetaData::file_number) ==
          0) {
    return Damaged("its manifest does not list the latest table");
  }
  return absl::OkStatus();
}

// RocksDB allows OpenForReadOnly only while there is no writer, so the caller holds the lock.
absl::Status Database::OpenUnattended() {
  const absl::StatusOr<std::optional<Seal>> seal = ReadSeal(directory_);
  if (absl::IsDataLoss(seal.status())) return Damaged(MessageOf(seal.status()));
  QCLIFT_RETURN_IF_ERROR(seal.status());
  if (rocks::NumberedFiles(directory_, ".log").empty() &&
      SmallFile(directory_, "CURRENT") != "MANIFEST-000001") {
    return Damaged("its file *.log, which holds the latest writes, is missing");
  }
  rocksdb::DB* db = nullptr;
  QCLIFT_RETURN_IF_ERROR(
      Translate(directory_, rocksdb::DB::OpenForReadOnly(rocks::Options(), directory_, &db)));
  db_.reset(db);
  QCLIFT_ASSIGN_OR_RETURN(const std::optional<uint64_t> batch, CheckBatches(*seal));
  return batch ? absl::OkStatus() : CheckUnsealedFiles();
}

// A secondary instance passes over files that are missing, and a writer replaces them at any time.
// So an opening counts only if the batches add up, and, since not every writer numbers them, if the
// directory lists the same files after it.
absl::Status Database::OpenBesideWriter() {
  const auto files = [&] {
    std::error_code error;
    return std::vector<fs::path>(fs::directory_iterator(directory_, error), {});
  };
  const auto open = [&]() -> absl::Status {
    QCLIFT_ASSIGN_OR_RETURN(const std::optional<Seal> seal, ReadSeal(directory_));
    rocksdb::DB* db = nullptr;
    // The second path is for RocksDB's own log, of which there is none.
    QCLIFT_RETURN_IF_ERROR(Translate(
        directory_, rocksdb::DB::OpenAsSecondary(rocks::Options(), directory_, directory_, &db)));
    db_.reset(db);
    return CheckBatches(seal).status();
  };
  constexpr int kTries = 50;
  for (int tries = 1;; ++tries) {
    const std::vector<fs::path> before = files();
    absl::Status status = open();
    if ((status.ok() && files() == before) || tries == kTries) return status;
    absl::SleepFor(absl::Milliseconds(10));
  }
}

absl::StatusOr<std::unique_ptr<Database>> Database::OpenToRead(const std::string& directory) {
  std::unique_ptr<Database> database(new Database(directory));
  QCLIFT_ASSIGN_OR_RETURN(const bool exists, HoldsDatabase(directory));
  if (!exists) return database;
  // A writer has checked the database itself. The lock is not kept, so that one can start.
  const int descriptor = OpenDirectory(directory);
  const absl::Status checked =
      IsLockedByAnother(descriptor, LOCK_SH) ? absl::OkStatus() : database->OpenUnattended();
  database->db_.reset();
  close(descriptor);
  QCLIFT_RETURN_IF_ERROR(checked);
  QCLIFT_RETURN_IF_ERROR(database->OpenBesideWriter());
  return database;
}

absl::StatusOr<std::unique_ptr<Database>> Database::OpenToWrite(const std::string& directory,
                                                                const Inspector& accept) {
  // A writer that is making the database has files there that no finished one lacks.
  if (!HasWriter(directory)) QCLIFT_RETURN_IF_ERROR(HoldsDatabase(directory).status());
  std::error_code error;
  fs::create_directories(directory, error);
  if (error) {
    return absl::FailedPreconditionError(
        fmt::format("cannot make a store in {}: {}", Printable(directory), error.message()));
  }
  std::unique_ptr<Database> database(new Database(directory));
  database->lock_ = OpenDirectory(directory);
  QCLIFT_RETURN_IF_ERROR(LockToWrite(directory, database->lock_));
  QCLIFT_ASSIGN_OR_RETURN(const bool exists, HoldsDatabase(directory));
  if (exists) {
    QCLIFT_RETURN_IF_ERROR(database->OpenUnattended());
    QCLIFT_RETURN_IF_ERROR(Translate(directory, database->db_->VerifyChecksum()));
    if (accept) QCLIFT_RETURN_IF_ERROR(accept(*database));
    database->db_.reset();
  }
  rocksdb::Options options = rocks::Options();
  options.create_if_missing = true;
  rocksdb::DB* db = nullptr;
  QCLIFT_RETURN_IF_ERROR(Translate(directory, rocksdb::DB::Open(options, directory, &db)));
  database->db_.reset(db);
  QCLIFT_RETURN_IF_ERROR(database->StartNumbering());
  return database;
}

absl::Status Database::StartNumbering() {
  const MutexLock sealing(seal_mutex_);
  QCLIFT_ASSIGN_OR_RETURN(const std::optional<Seal> seal, ReadSeal(directory_));
  QCLIFT_ASSIGN_OR_RETURN(const std::string last, LastKey(kBatchPrefix));
  {
    const MutexLock writing(write_mutex_);
    batch_ = ParseInteger(last).value_or(0);
  }
  if (!seal || last.empty()) {
    const bool has_records = db_->GetLatestSequenceNumber() > 0;
    QCLIFT_RETURN_IF_ERROR(WriteSeal(directory_, {}, true));
    QCLIFT_RETURN_IF_ERROR(Apply({{kSealedKey, SmallFile(directory_, "IDENTITY")}}));
    // It leaves no earlier state of any record, and so no withdrawal to be undone.
    if (has_records) {
      QCLIFT_RETURN_IF_ERROR(Translate(directory_, db_->CompactRange({}, nullptr, nullptr)));
    }
  }
  seal_ = seal.value_or(Seal{});
  return absl::OkStatus();
}

absl::Status Database::Create(const std::string& directory,
                              const std::function<absl::Status(Database&)>& fill) {
  std::error_code error;
  const bool existed = fs::exists(directory, error);
  if (existed && !(fs::is_directory(directory, error) && fs::is_empty(directory, error))) {
    return BadInput("{} is not empty; name a new directory", Printable(directory));
  }
  // While this is there, and CURRENT is not, every release refuses the directory.
  const fs::path draft = fs::path(directory) / "unfinished";
  absl::Status status = [&]() -> absl::Status {
    QCLIFT_ASSIGN_OR_RETURN(const auto database, OpenToWrite(draft));
    QCLIFT_RETURN_IF_ERROR(fill(*database));
    return database->Sync();
  }();
  error.clear();
  if (status.ok()) MoveFilesUp(draft, error);
  if (error) status = absl::InternalError(error.message());
  fs::remove_all(draft, error);
  if (!status.ok() && !existed) fs::remove(directory, error);
  return Within("no store is made in " + Printable(directory), status);
}

absl::StatusOr<std::optional<std::string>> Database::Get(const std::string& key) const {
  if (!db_) return std::nullopt;
  std::string value;
  const rocksdb::Status status = db_->Get({}, key, &value);
  if (status.IsNotFound()) return std::nullopt;
  QCLIFT_RETURN_IF_ERROR(Translate(directory_, status));
  return value;
}

absl::Status Database::Scan(const std::string& prefix, const Visitor& visit,
                            const std::string& first, const std::string& last) const {
  if (!db_) return absl::OkStatus();
  // Without a bound, RocksDB would walk through all the deleted keys that follow.
  const std::string end = prefix + last + (last.empty() ? '\xff' : '\0');
  const rocksdb::Slice bound(end);
  rocksdb::ReadOptions options;
  options.iterate_upper_bound = &bound;
  const std::unique_ptr<rocksdb::Iterator> at(db_->NewIterator(options));
  for (at->Seek(prefix + first); at->Valid(); at->Next()) {
    QCLIFT_RETURN_IF_ERROR(
        visit(at->key().ToStringView().substr(prefix.size()), at->value().ToStringView()));
  }
  return Translate(directory_, at->status());
}

absl::StatusOr<std::string> Database::LastKey(const std::string& prefix) const {
  if (!db_) return "";
  const std::unique_ptr<rocksdb::Iterator> at(db_->NewIterator({}));
  at->SeekForPrev(prefix + '\xff');
  QCLIFT_RETURN_IF_ERROR(Translate(directory_, at->status()));
  return at->Valid() && at->key().starts_with(prefix) ? at->key().ToString().substr(prefix.size())
                                                      : "";
}

absl::Status Database::Apply(const std::vector<Write>& writes) {
  rocksdb::WriteBatch batch;
  for (const auto& [key, value] : writes) {
    QCLIFT_RETURN_IF_ERROR(
        Translate(directory_, value ? batch.Put(key, *value) : batch.Delete(key)));
  }
  const MutexLock writing(write_mutex_);
  rocksdb::Status status = batch.Put(BatchKey(batch_ + 1), "");
  // The key was put once, so the two leave nothing behind when they meet.
  if (status.ok() && batch_ > 0) status = batch.SingleDelete(BatchKey(batch_));
  if (status.ok()) status = db_->Write({}, &batch);
  if (status.ok()) ++batch_;
  if (!status.ok()) write_failed_ = true;
  return Translate(directory_, status);
}

absl::Status Database::Sync() {
  // RocksDB would abort the process.
  if (write_failed_) return Translate(directory_, rocksdb::Status::IOError("a write has failed"));
  const MutexLock sealing(seal_mutex_);
  Seal seal = *seal_;
  {
    const MutexLock writing(write_mutex_);
    if (seal.batch == batch_) return absl::OkStatus();
    seal.batch = batch_;
  }
  QCLIFT_RETURN_IF_ERROR(Translate(directory_, db_->SyncWAL()));
  seal_ = seal;
  return WriteSeal(directory_, seal, false);
}

absl::Status Database::NoteWithdrawal() {
  const MutexLock sealing(seal_mutex_);
  seal_->has_withdrawals = true;
  return WriteSeal(directory_, *seal_, true);
}

}  // namespace qclift
