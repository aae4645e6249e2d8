// A closed store, damaged in many ways.

#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <map>
#include <string>

#include "common/support/file.h"
#include "proto/wire/convert.h"
#include "proto/wire/release.h"
#include "server/service/coordinator.h"
#include "server/service/repair.h"
#include "tests/support/oracles.h"
#include "tests/support/scratch.h"
#include "worker/runtime/unit_runner.h"

namespace qclift {
namespace {

namespace fs = std::filesystem;
using Contents = std::map<std::string, std::string>;

// In an opening of its own, which leaves a table behind. A liar says that the tree is empty.
void SearchOn(const std::string& store, const Problem& problem, int lift, bool lies = false) {
  const auto coordinator = Coordinator::Open(store, {}).value();
  v1::JobSpec spec;
  *spec.mutable_problem() = ToWire(problem);
  spec.set_least_lift(lift);
  spec.set_method(v1::METHOD_EXHAUSTIVE);
  spec.set_most_lift(lies ? lift : 0);
  spec.set_all(true);
  const uint64_t job = coordinator->Submit(spec).value().id();
  v1::JoinRequest join;
  join.set_threads(1);
  join.set_release(std::string(ThisRelease()));
  join.set_engine_version(kEngineVersion);
  join.set_engine_signature(kEngineSignature);
  v1::ExchangeRequest take;
  take.set_worker(coordinator->Join(join).value().worker());
  v1::ExchangeRequest give = take;
  take.set_wants_unit(true);
  for (UnitRunner runner(StopFlag::Never()); !coordinator->Await(job, 0)->has_result();) {
    v1::Lease lease = coordinator->Exchange(take)->lease();
    lease.mutable_unit()->mutable_exhaustive()->set_seconds(1000);
    v1::Report& report = *give.mutable_report() = runner.Run(lease);
    if (lies) {
      report.clear_matrices();
      report.mutable_exhaustive()->mutable_tally()->set_solutions(0);
    }
    ASSERT_EQ(coordinator->Exchange(give)->rejection(), "");
  }
}

Contents FilesOf(const std::string& directory) {
  Contents files;
  for (const auto& entry : fs::directory_iterator(directory)) {
    files[entry.path().filename()] = ReadFile(entry.path()).value();
  }
  return files;
}

absl::StatusOr<Contents> RecordsOf(const std::string& directory) {
  QCLIFT_RETURN_IF_ERROR(Store::OpenToRead(directory).status());
  QCLIFT_ASSIGN_OR_RETURN(const auto database, Database::OpenToRead(directory));
  Contents records;
  QCLIFT_RETURN_IF_ERROR(database->Scan("", [&](std::string_view key, std::string_view value) {
    if (!key.starts_with("meta/")) records.emplace(key, value);
    return absl::OkStatus();
  }));
  return records;
}

// Those that the command line turns into exit status 3.
bool IsStoreFailure(const absl::Status& status) {
  return absl::IsDataLoss(status) || absl::IsFailedPrecondition(status) || absl::IsInternal(status);
}

std::string Damage(Contents& files, Random& random) {
  // Half of the time it is a file that holds records.
  const bool aims = random.Below(2) == 0;
  auto file = files.end();
  while (file == files.end() ||
         (aims && !file->first.starts_with('0') && !file->first.starts_with('M'))) {
    file = std::next(files.begin(), random.Below(static_cast<int>(files.size())));
  }
  std::string& bytes = file->second;
  const int kind = bytes.empty() ? 3 : random.Below(4);
  const auto size = static_cast<int>(bytes.size());
  const int at =
      random.Below(3) == 0 ? std::max(0, size - 1 - random.Below(60)) : random.Below(size);
  std::string what = fmt::format("{} at {} of {}", kind, at, file->first);
  if (kind == 0) bytes.resize(at);
  if (kind == 1) bytes[at] = static_cast<char>(bytes[at] ^ (1 << random.Below(8)));
  if (kind == 2) {
    const int from = random.Below(3) == 0 ? 0 : at;
    std::fill_n(&bytes[from], std::min(size - from, 1 << random.Below(17)), '\0');
  }
  if (kind == 3) files.erase(file);
  return what;
}

std::map<std::string, v1::Result> ResultsOf(const std::string& directory) {
  std::map<std::string, v1::Result> results;
  const v1::QueryResponse all = RunQuery(Store::OpenToRead(directory).value(), {}).value();
  for (const v1::Result& result : all.results()) results[result.key()] = result;
  return results;
}

// Returns how many refutations the repaired store has kept.
int ExpectNoStronger(const std::string& repaired, const std::string& original) {
  const Store store = Store::OpenToRead(repaired).value();
  const Store before = Store::OpenToRead(original).value();
  int kept = 0;
  for (const auto& [key, result] : ResultsOf(repaired)) {
    for (const auto& [lift, record] : store.Lifts(key).value_or(LiftRecords())) {
      if (!record.closed() || record.claimed()) continue;
      ++kept;
      const v1::LiftRecord truth = before.Lifts(key).value().at(lift);
      EXPECT_TRUE(truth.closed() && !truth.claimed());
      const Ledger ledger = Ledger::Restore(store.LedgerEntries({key, lift}).value()).value();
      EXPECT_TRUE(ledger.closed() && ledger.tally() == FromWire(truth.tally()));
      EXPECT_EQ(store.CountClasses({key, lift}).value(), before.CountClasses({key, lift}).value());
    }
  }
  return kept;
}

struct Outcomes {
  int whole = 0;
  int refused = 0;
  int with_refutations = 0;
};

Outcomes DamageOverAndOver(const std::string& original, int times) {
  const Contents records = RecordsOf(original).value();
  Random random(times);
  Outcomes outcomes;
  for (int round = 0; round < times; ++round) {
    const Scratch scratch;
    const std::string store = scratch.path() + "/damaged";
    Contents files = FilesOf(original);
    SCOPED_TRACE(Damage(files, random));
    fs::create_directory(store);
    for (const auto& [name, bytes] : files) std::ofstream(fs::path(store) / name) << bytes;

    const absl::StatusOr<Contents> read = RecordsOf(store);
    EXPECT_TRUE(read.ok() ? *read == records : IsStoreFailure(read.status())) << read.status();
    if (const absl::Status written = Store::OpenToWrite(store).status(); written.ok()) {
      EXPECT_TRUE(RecordsOf(store).value() == records);
      ++outcomes.whole;
      continue;
    }
    ++outcomes.refused;
    const absl::StatusOr<RepairReport> report = Repair(store, scratch.path() + "/new");
    EXPECT_TRUE(report.ok() || MessageOf(report.status()).find("can be saved") != std::string::npos)
        << report.status();
    EXPECT_TRUE(FilesOf(store) == files);
    if (report.ok() && ExpectNoStronger(scratch.path() + "/new", original) > 0) {
      ++outcomes.with_refutations;
    }
  }
  return outcomes;
}

TEST(Damage, GivesAllRecordsOrARefusal) {
  const Scratch original;
  SearchOn(original.path(), ProblemOf(3, 4, 8), 1);
  SearchOn(original.path(), ProblemOf(3, 4, 6), 13);
  SearchOn(original.path(), ProblemOf(3, 5, 8), 1);
  SearchOn(original.path(), ProblemOf(3, 5, 8, {{6, 3}}), 1);
  const Outcomes outcomes = DamageOverAndOver(original.path(), 300);
  EXPECT_GT(outcomes.whole, 0);
  EXPECT_GT(outcomes.refused, 150);
  EXPECT_GT(outcomes.with_refutations, outcomes.refused / 2);
}

TEST(Damage, AResultIsSealedBeforeItIsGiven) {
  const Scratch scratch;
  const auto coordinator = Coordinator::Open(scratch.path() + "/open", {}).value();
  v1::JobSpec spec;
  *spec.mutable_problem() = ToWire(ProblemOf(3, 4, 8));
  spec.set_most_lift(3);
  ASSERT_TRUE(coordinator->Await(coordinator->Submit(spec)->id(), 0)->has_result());
  // As a killed process leaves it, but for its log.
  fs::copy(scratch.path() + "/open", scratch.path() + "/killed");
  for (const auto& [name, bytes] : FilesOf(scratch.path() + "/killed")) {
    if (name.ends_with(".log")) fs::resize_file(scratch.path() + "/killed/" + name, 0);
  }
  EXPECT_TRUE(absl::IsDataLoss(RecordsOf(scratch.path() + "/killed").status()));
}

TEST(Damage, AWriterWithoutASealMayHaveWithdrawnVerdicts) {
  const Scratch store;
  const auto doubted = [&] {
    return Store::OpenToWrite(store.path()).ok() && ReadSeal(store.path()).value()->has_withdrawals;
  };
  EXPECT_FALSE(doubted());
  EXPECT_FALSE(doubted());
  ASSERT_TRUE(Database::OpenToWrite(store.path()).value()->Apply({{"meta/epoch", "3"}}).ok());
  EXPECT_TRUE(doubted());
}

TEST(Damage, NeverBringsBackAWithdrawnVerdict) {
  const Scratch original;
  SearchOn(original.path(), ProblemOf(3, 4, 8), 9, true);
  {
    Store store = Store::OpenToWrite(original.path()).value();
    v1::Cell lie;
    ASSERT_TRUE(ExportCells(store, {}, [&](const v1::Cell& cell) {
                  lie = cell;
                  return absl::OkStatus();
                }).ok());
    ASSERT_TRUE(ClosesAsImpossible(lie.record()));
    v1::AuditOutcome failed;
    *failed.mutable_problem() = lie.problem();
    failed.set_lift(lie.lift());
    *failed.mutable_tally() = lie.record().tally();
    ASSERT_TRUE(RecordAudit(store, failed).value());
  }
  EXPECT_GT(DamageOverAndOver(original.path(), 40).refused, 20);
}

}  // namespace
}  // namespace qclift
