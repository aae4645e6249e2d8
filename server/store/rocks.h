// What the two files that know RocksDB share: database.cc and salvage.cc.
#pragma once

#include <rocksdb/db.h>
#include <rocksdb/table.h>

#include <cstdarg>
#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <string_view>

#include "common/support/text.h"

namespace qclift::rocks {

// RocksDB's own log is a file that grows at each opening. Its errors reach us as statuses.
class NoLog final : public rocksdb::Logger {
 public:
  using Logger::Logv;
  void Logv(const char* /*format*/, va_list /*arguments*/) override {}
};

inline rocksdb::Options Options() {
  rocksdb::Options options;
  options.info_log = std::make_shared<NoLog>();
  options.allow_fallocate = false;  // Or an empty store takes 75 MB.
  options.write_buffer_size = 4 << 20;
  options.arena_block_size = 64 << 10;
  options.max_open_files = -1;  // A reader keeps the files that a writer then deletes.
  options.max_file_opening_threads = 1;
  options.stats_dump_period_sec = 0;
  options.stats_persist_period_sec = 0;
  // A torn last record is a crash during a write. The seal tells that from damage.
  options.wal_recovery_mode = rocksdb::WALRecoveryMode::kTolerateCorruptedTailRecords;
  // The defaults move with RocksDB's releases, and an earlier one cannot read a later format. These
  // are the defaults of 7.8, which Debian 12 has.
  rocksdb::BlockBasedTableOptions tables;
  tables.format_version = 5;
  tables.checksum = rocksdb::kXXH3;
  options.table_factory.reset(rocksdb::NewBlockBasedTableFactory(tables));
  options.compression = rocksdb::kSnappyCompression;
  return options;
}

// The tables (".sst") or the logs (".log"), by their numbers, which grow with time.
inline std::map<int64_t, std::filesystem::path> NumberedFiles(const std::string& directory,
                                                              std::string_view extension) {
  std::map<int64_t, std::filesystem::path> files;
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(directory, error)) {
    const auto number = ParseInteger(entry.path().stem().string());
    if (number && entry.path().extension() == extension) files[*number] = entry.path();
  }
  return files;
}

}  // namespace qclift::rocks
