#include "server/store/salvage.h"

#include <rocksdb/sst_file_reader.h>
#include <rocksdb/write_batch.h>
#include <boost/crc.hpp>

#include <bit>
#include <cstring>
#include <fstream>
#include <iterator>
#include <utility>

#include "server/store/rocks.h"

namespace qclift {
namespace {

// Takes keys one at a time, and writes them in batches. Later ones replace earlier ones.
class KeyCopier final : public rocksdb::WriteBatch::Handler {
 public:
  explicit KeyCopier(Database& copy) : copy_(copy) {}

  void Put(const rocksdb::Slice& key, const rocksdb::Slice& value) override {
    Add({key.ToString(), value.ToString()});
  }
  void Delete(const rocksdb::Slice& key) override { Add({key.ToString(), std::nullopt}); }

  // From both ends, since an iterator cannot pass a damaged block.
  void PutAll(const std::function<rocksdb::Iterator*()>& make) {
    std::unique_ptr<rocksdb::Iterator> at(make());
    for (at->SeekToFirst(); at->Valid(); at->Next()) Put(at->key(), at->value());
    if (at->status().ok()) return;
    at.reset(make());
    for (at->SeekToLast(); at->Valid(); at->Prev()) Put(at->key(), at->value());
  }

  absl::Status Flush() {
    status_.Update(copy_.Apply(std::exchange(writes_, {})));
    return status_;
  }

 private:
  void Add(Database::Write write) {
    constexpr size_t kWritesInABatch = 1000;
    if (!Database::IsOwnKey(write.key)) writes_.push_back(std::move(write));
    if (writes_.size() == kWritesInABatch) Flush().IgnoreError();  // It stays in status_.
  }

  Database& copy_;
  std::vector<Database::Write> writes_;
  absl::Status status_;
};

// RocksDB's own reader drops the 32 KB around any damage, which in a small store is everything. A
// log is a list of fragments, none of which crosses such a block: a masked CRC-32C, a length, a
// type and the bytes. This looks for the next sound one byte by byte. Returns whether all were.
bool CopyLog(const std::filesystem::path& path, KeyCopier& copier) {
  constexpr size_t kBlock = 32768;
  constexpr size_t kHeader = 7;
  constexpr uint32_t kMask = 0xa282ead8;
  enum Type : char { kWhole = 1, kFirst, kMiddle, kLast };
  std::ifstream file(path, std::ios::binary);
  const std::string log(std::istreambuf_iterator<char>(file), {});
  bool sound = true;
  std::optional<std::string> batch;
  for (size_t at = 0; at < log.size();) {
    const size_t room = std::min(kBlock - (at % kBlock), log.size() - at);
    if (room < kHeader) {
      at += room;
      continue;
    }
    uint32_t stated = 0;
    uint16_t length = 0;
    std::memcpy(&stated, &log[at], sizeof stated);
    std::memcpy(&length, &log[at + sizeof stated], sizeof length);
    const char type = log[at + kHeader - 1];
    boost::crc_optimal<32, 0x1edc6f41, ~0U, ~0U, true, true> crc;
    const bool fits = type >= kWhole && type <= kLast && kHeader + length <= room;
    if (fits) crc.process_bytes(&log[at + kHeader - 1], length + 1);
    if (!fits || std::rotr(static_cast<uint32_t>(crc.checksum()), 15) + kMask != stated) {
      sound = false;
      batch.reset();
      ++at;
      continue;
    }
    if (type == kWhole || type == kFirst) batch.emplace();
    if (batch) batch->append(log, at + kHeader, length);
    if (batch && (type == kWhole || type == kLast)) {
      sound = rocksdb::WriteBatch(*std::exchange(batch, {})).Iterate(&copier).ok() && sound;
    }
    at += kHeader + length;
  }
  return sound;
}

void CopyTable(const std::filesystem::path& path, KeyCopier& copier) {
  rocksdb::SstFileReader table(rocks::Options());
  if (table.Open(path).ok()) copier.PutAll([&] { return table.NewIterator({}); });
}

// Only RocksDB can tell which of two tables has the later value of a key.
absl::Status CopySoundTables(const std::string& scratch, KeyCopier& copier) {
  rocksdb::DB* opened = nullptr;
  rocksdb::Status status = rocksdb::RepairDB(scratch, rocks::Options());
  if (status.ok()) status = rocksdb::DB::OpenForReadOnly(rocks::Options(), scratch, &opened);
  if (!status.ok()) return absl::InternalError("cannot read its tables: " + status.ToString());
  const std::unique_ptr<rocksdb::DB> db(opened);
  copier.PutAll([&] { return db->NewIterator({}); });
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<std::vector<std::string>> Salvage(const std::string& directory,
                                                 const std::string& scratch, Database& copy) {
  std::vector<std::string> damage;
  std::map<int64_t, std::filesystem::path> broken;
  int64_t last_sound = -1;
  std::error_code error;
  std::filesystem::create_directories(scratch, error);
  for (const auto& [number, path] : rocks::NumberedFiles(directory, ".sst")) {
    rocksdb::SstFileReader table(rocks::Options());
    // RocksDB opens a table that has lost its properties, and its repair then crashes.
    if (!table.Open(path).ok() || table.GetTableProperties() == nullptr ||
        !table.VerifyChecksum().ok()) {
      broken[number] = path;
      damage.push_back(fmt::format("part or all of the table {}", path.filename().string()));
      continue;
    }
    last_sound = number;
    std::filesystem::copy_file(path, scratch / path.filename(), error);
    if (error) return absl::InternalError("cannot copy a table: " + error.message());
  }

  KeyCopier copier(copy);
  for (const bool later : {false, true}) {
    if (later && last_sound >= 0) QCLIFT_RETURN_IF_ERROR(CopySoundTables(scratch, copier));
    for (const auto& [number, path] : broken) {
      if ((number > last_sound) == later) CopyTable(path, copier);
    }
  }
  for (const auto& [number, path] : rocks::NumberedFiles(directory, ".log")) {
    if (!CopyLog(path, copier)) damage.push_back("part of the log " + path.filename().string());
  }
  QCLIFT_RETURN_IF_ERROR(copier.Flush());
  return damage;
}

}  // namespace qclift
