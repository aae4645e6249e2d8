#include "server/service/repair.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <utility>

#include "common/support/text.h"
#include "proto/wire/convert.h"
#include "proto/wire/known.h"
#include "server/service/admission.h"
#include "server/store/archive.h"
#include "server/store/salvage.h"

namespace qclift {
namespace {

// The entries that lead from the root to the end, if they add up to what the record says.
std::optional<Ledger::Entries> WholeLedger(const Ledger::Entries& entries,
                                           const v1::LiftRecord& record) {
  Ledger::Entries chain;
  for (auto at = entries.find({}); at != entries.end() && chain.insert(*at).second;) {
    at = entries.find(at->second.to);
  }
  const absl::StatusOr<Ledger> ledger = Ledger::Restore(chain);
  if (!ledger.ok() || ledger->closed() != record.closed() ||
      ledger->tally() != FromWire(record.tally())) {
    return std::nullopt;
  }
  return chain;
}

class Repairer {
 public:
  // `salvaged` holds the records, and `repaired` is empty.
  Repairer(std::shared_ptr<Database> salvaged, Store& repaired, bool doubts_verdicts,
           RepairReport& report)
      : keys_(*salvaged),
        from_(std::move(salvaged)),
        to_(repaired),
        doubts_verdicts_(doubts_verdicts),
        report_(report) {}

  absl::Status Run() {
    QCLIFT_ASSIGN_OR_RETURN(faulty_, from_.FaultyWorkers());
    QCLIFT_RETURN_IF_ERROR(to_.Apply({faulty_.begin(), faulty_.end()}));
    QCLIFT_RETURN_IF_ERROR(SaveJobs());
    QCLIFT_ASSIGN_OR_RETURN(const std::vector<Identity> stored, from_.Problems());
    for (const Identity& identity : stored) problems_.insert_or_assign(identity.Key(), identity);
    for (const auto& [key, identity] : problems_) QCLIFT_RETURN_IF_ERROR(SaveProblem(identity));
    QCLIFT_RETURN_IF_ERROR(DoubtContradicted(to_, solved_).status());

    std::set<std::string> orphans;
    QCLIFT_RETURN_IF_ERROR(keys_.Scan("lift/", [&](std::string_view cell, auto /*value*/) {
      const std::string key(cell.substr(0, cell.rfind('/')));
      if (!problems_.contains(key) && orphans.insert(key).second) {
        report_.lost.push_back("the problem with the key " + key);
      }
      return absl::OkStatus();
    }));
    return keys_.Scan("errors/", [&](std::string_view key, std::string_view value) {
      ErrorsCounted counted{std::string(key)};
      return counted.count.ParseFromString(std::string(value)) ? to_.Apply({counted})
                                                               : absl::OkStatus();
    });
  }

 private:
  // A job names its problem too, in case that record is lost.
  absl::Status SaveJobs() {
    QCLIFT_ASSIGN_OR_RETURN(const uint64_t last, from_.LastJob());
    absl::Status status;
    QCLIFT_RETURN_IF_ERROR(from_.ForEachJob(1, last, [&](v1::JobRecord& record) {
      if (!RequireKnown(record.job().spec(), "release").ok()) return;
      ++report_.jobs;
      // Its file is not saved, since a part of it may be missing.
      v1::JobRecord whole = from_.Job(record.job().id()).value_or(record);
      if (whole.job().state() == v1::JOB_STATE_RUNNING && !whole.job().spec().has_problem()) {
        whole.set_resumes(false);
      }
      status.Update(to_.Apply({whole}));
      if (!record.job().spec().has_problem()) return;
      const absl::StatusOr<Identity> identity = IdentityOf(record.job().spec().problem());
      if (!identity.ok()) return;
      problems_.try_emplace(identity->Key(), *identity);
      status.Update(
          to_.Apply({LabelGiven{identity->Key(), record.job().id(), record.job().spec().label()}}));
    }));
    if (std::cmp_less(report_.jobs, last)) {
      report_.lost.push_back(fmt::format("{} of {} jobs", last - report_.jobs, last));
    }
    return status;
  }

  absl::Status SaveProblem(const Identity& identity) {
    ++report_.problems;
    QCLIFT_RETURN_IF_ERROR(to_.Apply({identity}));
    QCLIFT_ASSIGN_OR_RETURN(const LiftRecords records, from_.Lifts(identity.Key()));
    for (const auto& [lift, record] : records) {
      QCLIFT_RETURN_IF_ERROR(SaveCell(identity, lift, record));
    }
    return absl::OkStatus();
  }

  absl::Status SaveCell(const Identity& identity, int lift, const v1::LiftRecord& found) {
    const auto lose = [&](const char* what) {
      report_.lost.push_back(
          fmt::format("{} of {} at N = {}", what, identity.problem.Describe(), lift));
      return absl::OkStatus();
    };
    const Cell cell{identity.Key(), lift};
    QCLIFT_ASSIGN_OR_RETURN(v1::Cell checked, ReadCell(from_, identity, lift, found));
    if (!AdmitCell(identity.problem, checked, StopFlag::Never()).ok()) return lose("all");
    v1::LiftRecord record = checked.record();
    if (record.has_matrix()) solved_.push_back({identity, lift});
    report_.matrices += record.has_matrix() ? 1 : 0;

    QCLIFT_ASSIGN_OR_RETURN(const Ledger::Entries entries, from_.LedgerEntries(cell));
    const std::optional<Ledger::Entries> ledger = WholeLedger(entries, record);
    const bool doubted =
        doubts_verdicts_ || record.tally().solutions() > 0 || HasFaultyWork(entries);
    Changes changes;
    if (doubted) record.clear_auditors();
    if (ledger && (record.closed() || !doubted)) {
      record.set_claimed(record.claimed() || doubted);
      ++(!record.closed() ? report_.open_ledgers
                          : (record.claimed() ? report_.claims : report_.refutations));
      for (const auto& [from, entry] : *ledger) {
        changes.emplace_back(EntryChange{cell, from, entry});
      }
      QCLIFT_ASSIGN_OR_RETURN(const auto closers, from_.Closers(cell));
      for (const auto& [tag, machine] : closers) {
        changes.emplace_back(CloserMet{cell, tag, machine});
      }
      for (const v1::Matrix& matrix : checked.classes()) {
        changes.emplace_back(ClassFound{cell, FromWire(matrix)});
      }
    } else {
      if (record.closed() || record.tally().nodes() > 0) {
        lose(record.closed() ? "the ledger" : "the unfinished search").IgnoreError();
      }
      record.Clear();
      if (found.has_matrix()) *record.mutable_matrix() = checked.record().matrix();
      *record.mutable_optima() = checked.record().optima();
    }
    changes.emplace_back(LiftChange{cell, record});
    return to_.Apply(changes);
  }

  bool HasFaultyWork(const Ledger::Entries& entries) const {
    return std::ranges::any_of(faulty_, [&](const FaultyWorker& worker) {
      return std::ranges::any_of(
          entries, [&](const auto& entry) { return entry.second.MayBeFrom(worker.tag); });
    });
  }

  const Database& keys_;
  const Store from_;
  Store& to_;
  const bool doubts_verdicts_;
  RepairReport& report_;
  std::vector<FaultyWorker> faulty_;
  std::map<std::string, Identity> problems_;
  std::vector<Solved> solved_;
};

absl::Status RepairInto(const std::string& from, Database& repaired, RepairReport& report) {
  const std::string scratch = repaired.directory() + "/scratch";
  QCLIFT_ASSIGN_OR_RETURN(const std::shared_ptr<Database> salvaged,
                          Database::OpenToWrite(scratch + "/records"));
  QCLIFT_ASSIGN_OR_RETURN(report.lost, Salvage(from, scratch + "/tables", *salvaged));
  QCLIFT_ASSIGN_OR_RETURN(const auto version, salvaged->Get("meta/version"));
  if (version) QCLIFT_RETURN_IF_ERROR(Store::CheckVersion(*salvaged));
  // Workers of the old store must not be taken for the new one's.
  QCLIFT_ASSIGN_OR_RETURN(const auto epoch, salvaged->Get("meta/epoch"));
  QCLIFT_RETURN_IF_ERROR(repaired.Apply(
      {{"meta/version", std::to_string(Store::kVersion)}, {"meta/epoch", epoch.value_or("0")}}));

  const std::optional<Seal> seal = ReadSeal(from).value_or(std::nullopt);
  Store store({&repaired, [](Database* /*borrowed*/) {}});
  QCLIFT_ASSIGN_OR_RETURN(const bool unnoted, Store::MayHaveUnnotedWithdrawals(*salvaged));
  const bool doubts_verdicts = !seal || seal->has_withdrawals || unnoted;
  if (doubts_verdicts) report.lost.emplace_back("perhaps the bans of faulty workers");
  return Repairer(salvaged, store, doubts_verdicts, report).Run();
}

}  // namespace

absl::StatusOr<RepairReport> Repair(const std::string& from, const std::string& to) {
  std::error_code error;
  if (!std::filesystem::exists(from + "/LOCK", error) && !Database::Exists(from)) {
    return BadInput("there is no store in {}", Printable(from));
  }
  RepairReport report;
  if (Database::Exists(from)) {
    const absl::StatusOr<Store> whole = Store::OpenToRead(from);
    absl::Status copied = whole.ok() ? whole->CopyTo(to) : whole.status();
    if (copied.ok()) return RepairReport{.was_whole = true};
    if ((whole.ok() && !absl::IsDataLoss(copied)) || absl::IsUnimplemented(copied)) return copied;
  }
  QCLIFT_RETURN_IF_ERROR(Database::Create(to, [&](Database& repaired) {
    absl::Status status = RepairInto(from, repaired, report);
    std::filesystem::remove_all(repaired.directory() + "/scratch", error);
    if (!status.ok() || report.problems + report.jobs > 0) return status;
    return absl::DataLossError(fmt::format("nothing in {} can be saved: {}", Printable(from),
                                           fmt::join(report.lost, "; ")));
  }));
  return report;
}

}  // namespace qclift
