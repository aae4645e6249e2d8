#include "server/store/store.h"

#include <algorithm>
#include <climits>
#include <set>
#include <string_view>
#include <utility>

#include "common/support/machine.h"
#include "common/support/text.h"
#include "proto/wire/convert.h"

namespace qclift {
namespace {

std::string CellKey(std::string_view table, const Cell& cell) {
  return fmt::format("{}/{}/{:05}", table, cell.problem, cell.lift);
}

std::string JobKey(std::string_view table, uint64_t id) {
  return fmt::format("{}/{:012}", table, id);
}

std::string FaultyKey(WorkerTag tag) { return fmt::format("faulty/{:010}", tag); }

std::string Dotted(const std::vector<int>& numbers) {
  std::string text;
  for (const int number : numbers) text += fmt::format("{:04}.", number);
  return text;
}

// Turns changes into writes.
struct Encoder {
  const Database& database;
  std::vector<Database::Write> writes;
  std::set<std::string> labels;  // Those among the changes, each after its problem.

  absl::Status Put(std::string key, const google::protobuf::MessageLite& value) {
    writes.push_back({std::move(key), value.SerializeAsString()});
    return absl::OkStatus();
  }

  absl::Status operator()(const Identity& identity) {
    v1::ProblemRecord record;
    *record.mutable_problem() = ToWire(identity.problem);
    for (const std::string& id : identity.least_targets) record.add_least_targets(id);
    return Put("problem/" + identity.Key(), record);
  }

  absl::Status operator()(const LiftChange& change) {
    return Put(CellKey("lift", change.cell), change.record);
  }

  absl::Status operator()(const EntryChange& change) {
    std::string key = CellKey("ledger", change.cell) + "/" + Dotted(change.from);
    if (!change.entry) {
      writes.push_back({std::move(key), std::nullopt});
      return absl::OkStatus();
    }
    return Put(std::move(key), ToWire(*change.entry));
  }

  absl::Status operator()(const LedgerDrop& drop) {
    QCLIFT_RETURN_IF_ERROR(DeleteAll(CellKey("closer", drop.cell) + "/"));
    return DeleteAll(CellKey("ledger", drop.cell) + "/");
  }

  absl::Status DeleteAll(const std::string& prefix) {
    std::erase_if(writes,
                  [&](const Database::Write& write) { return write.key.starts_with(prefix); });
    return database.Scan(prefix, [&](std::string_view rest, std::string_view /*value*/) {
      writes.push_back({prefix + std::string(rest), std::nullopt});
      return absl::OkStatus();
    });
  }

  absl::Status operator()(const ClassFound& found) {
    return Put(CellKey("class", found.cell) + "/" + Dotted(found.matrix.shifts),
               ToWire(found.matrix));
  }

  absl::Status operator()(const LabelGiven& given) {
    if (given.label.ByteSizeLong() == 0) return absl::OkStatus();
    const std::string prefix = "labels/" + given.problem + "/";
    const std::string bytes = given.label.SerializeAsString();
    bool is_new = labels.insert(prefix + bytes).second;
    QCLIFT_RETURN_IF_ERROR(database.Scan(prefix, [&](auto /*job*/, std::string_view value) {
      is_new = is_new && value != bytes;
      return absl::OkStatus();
    }));
    if (is_new) writes.push_back({fmt::format("{}{:012}", prefix, given.job), bytes});
    return absl::OkStatus();
  }

  absl::Status operator()(const FaultyWorker& worker) {
    writes.push_back({FaultyKey(worker.tag), worker.name + ": " + worker.reason});
    return absl::OkStatus();
  }

  absl::Status operator()(const ErrorsCounted& counted) {
    return Put("errors/" + counted.key, counted.count);
  }

  absl::Status operator()(const v1::JobRecord& record) {
    const v1::Job& job = record.job();
    if (job.state() != v1::JOB_STATE_RUNNING && !job.spec().has_problem()) {
      QCLIFT_RETURN_IF_ERROR(DeleteAll(JobKey("work", job.id()) + "/"));
      if (!record.has_answer()) QCLIFT_RETURN_IF_ERROR(DeleteAll(JobKey("output", job.id()) + "/"));
    }
    if (!record.has_answer()) return Put(JobKey("job", job.id()), record);
    // Lists of jobs would have to read the answers, which can be large.
    v1::JobRecord listed = record;
    listed.clear_answer();
    QCLIFT_RETURN_IF_ERROR(Put(JobKey("answer", job.id()), record.answer()));
    return Put(JobKey("job", job.id()), listed);
  }

  absl::Status operator()(const CloserMet& closer) {
    writes.push_back(
        {fmt::format("{}/{:010}", CellKey("closer", closer.cell), closer.tag), closer.machine});
    return absl::OkStatus();
  }

  absl::Status operator()(const WorkSubmitted& work) {
    return Put(JobKey("work", work.job) + "/spec", work.spec);
  }

  absl::Status operator()(const TaskSaved& task) {
    return Put(JobKey("work", task.job) + "/task/" + task.key, task.record);
  }

  absl::Status operator()(const OutputMade& output) {
    writes.push_back(
        {fmt::format("{}/{:019}", JobKey("output", output.job), output.piece), output.bytes});
    return absl::OkStatus();
  }
};

}  // namespace

v1::LedgerEntry ToWire(const Ledger::Entry& entry) {
  v1::LedgerEntry wire;
  *wire.mutable_to() = ToWire(entry.to);
  wire.set_closed(entry.closed);
  *wire.mutable_tally() = ToWire(entry.tally);
  wire.set_seconds(entry.seconds);
  if (entry.estimate) wire.set_estimated_seconds(*entry.estimate);
  wire.mutable_workers()->Add(entry.workers.begin(), entry.workers.end());
  wire.set_replayed_nodes(entry.replayed_nodes);
  wire.set_disputed(entry.disputed);
  return wire;
}

Ledger::Entry FromWire(const v1::LedgerEntry& entry) {
  return {FromWire(entry.to()),
          entry.closed(),
          FromWire(entry.tally()),
          entry.seconds(),
          entry.has_estimated_seconds() ? std::optional(entry.estimated_seconds()) : std::nullopt,
          {entry.workers().begin(), entry.workers().end()},
          entry.replayed_nodes(),
          entry.disputed()};
}

absl::StatusOr<Store> Store::OpenToRead(const std::string& directory) {
  QCLIFT_ASSIGN_OR_RETURN(auto database, Database::OpenToRead(directory));
  QCLIFT_RETURN_IF_ERROR(CheckVersion(*database));
  Store store(std::move(database));
  QCLIFT_RETURN_IF_ERROR(store.RecoverLabels());
  return store;
}

absl::StatusOr<Store> Store::OpenExisting(const std::string& directory) {
  QCLIFT_ASSIGN_OR_RETURN(Store store, OpenToRead(directory));
  if (!Database::Exists(directory)) {
    return BadInput("there is no store in {}", Printable(directory));
  }
  return store;
}

absl::StatusOr<Store> Store::OpenToWrite(const std::string& directory) {
  QCLIFT_ASSIGN_OR_RETURN(auto database, Database::OpenToWrite(directory, CheckVersion));
  QCLIFT_ASSIGN_OR_RETURN(const auto epoch, database->Get("meta/epoch"));
  QCLIFT_ASSIGN_OR_RETURN(const bool unnoted, MayHaveUnnotedWithdrawals(*database));
  if (unnoted) QCLIFT_RETURN_IF_ERROR(database->NoteWithdrawal());
  Store store(std::move(database));
  store.epoch_ = ParseInteger(epoch.value_or("0")).value_or(0) + 1;
  QCLIFT_RETURN_IF_ERROR(store.RecoverLabels());
  const std::vector<LabelGiven> labels = std::exchange(store.recovered_labels_, {});
  if (!labels.empty()) QCLIFT_RETURN_IF_ERROR(store.Apply({labels.begin(), labels.end()}));
  QCLIFT_RETURN_IF_ERROR(
      store.database_->Apply({{"meta/version", std::to_string(kVersion)},
                              {"meta/epoch", std::to_string(store.epoch_)},
                              {"meta/sealing-epoch", std::to_string(store.epoch_)}}));
  return store;
}

absl::Status Store::RecoverLabels() {
  QCLIFT_ASSIGN_OR_RETURN(const auto version, database_->Get("meta/version"));
  if (version != "1" && version != "2") return absl::OkStatus();
  return ForEach<v1::JobRecord>("job/", [&](auto, const v1::JobRecord& record) {
    const v1::JobSpec& spec = record.job().spec();
    if (spec.label().ByteSizeLong() == 0) return true;
    if (const absl::StatusOr<Identity> identity = IdentityOf(spec.problem()); identity.ok()) {
      recovered_labels_.push_back({identity->Key(), record.job().id(), spec.label()});
    }
    return true;
  });
}

absl::StatusOr<bool> Store::MayHaveUnnotedWithdrawals(const Database& database) {
  QCLIFT_ASSIGN_OR_RETURN(const auto epoch, database.Get("meta/epoch"));
  QCLIFT_ASSIGN_OR_RETURN(const auto sealing, database.Get("meta/sealing-epoch"));
  return sealing && sealing != epoch;
}

absl::Status Store::CheckVersion(const Database& database) {
  const std::string directory = Printable(database.directory());
  QCLIFT_ASSIGN_OR_RETURN(const auto version, database.Get("meta/version"));
  if (!version) {
    return database.Scan("", [&](std::string_view key, std::string_view /*value*/) {
      if (Database::IsOwnKey(key)) return absl::OkStatus();
      return absl::FailedPreconditionError(
          directory + " holds another program's database, or a store that was cut short");
    });
  }
  if (ParseInteger(*version).value_or(INT_MAX) <= kVersion) return absl::OkStatus();
  return absl::FailedPreconditionError(fmt::format(
      "the store in {} has format version {}, and this qclift reads up to {}; use a newer qclift",
      directory, Printable(*version), kVersion));
}

absl::Status Store::Damaged(std::string_view key) const {
  return absl::DataLossError(fmt::format("the store in {} is corrupt: record {} cannot be read",
                                         Printable(database_->directory()), Printable(key)));
}

// `take` returns whether the record makes sense.
template <class Message>
absl::Status Store::ForEach(const std::string& prefix,
                            const std::function<bool(std::string_view, Message&)>& take,
                            const std::string& first, const std::string& last) const {
  return database_->Scan(
      prefix,
      [&](std::string_view rest, std::string_view value) {
        Message message;
        const bool sound = message.ParseFromArray(value.data(), static_cast<int>(value.size())) &&
                           take(rest, message);
        return sound ? absl::OkStatus() : Damaged(prefix + std::string(rest));
      },
      first, last);
}

absl::StatusOr<std::vector<Identity>> Store::Problems(const std::string& prefix) const {
  std::vector<Identity> problems;
  QCLIFT_RETURN_IF_ERROR(ForEach<v1::ProblemRecord>("problem/" + prefix, [&](auto, auto& record) {
    absl::StatusOr<Problem> problem = FromWire(record.problem());
    if (!problem.ok()) return false;
    problems.push_back(
        {*std::move(problem), {record.least_targets().begin(), record.least_targets().end()}});
    return true;
  }));
  return problems;
}

absl::StatusOr<std::optional<Identity>> Store::StoredProblem(const std::string& key) const {
  QCLIFT_ASSIGN_OR_RETURN(std::vector<Identity> problems, Problems(key));
  if (problems.empty() || problems[0].Key() != key) return std::nullopt;
  return std::move(problems[0]);
}

absl::StatusOr<LiftRecords> Store::Lifts(const std::string& problem, LiftRange range) const {
  LiftRecords records;
  QCLIFT_RETURN_IF_ERROR(ForEach<v1::LiftRecord>(
      "lift/" + problem + "/",
      [&](auto lift, auto& record) {
        const v1::Matrix& matrix = record.matrix();
        const bool whole = matrix.shifts_size() == int64_t{matrix.rows()} * matrix.columns() &&
                           matrix.more_shifts_size() % std::max(1, matrix.shifts_size()) == 0;
        const int64_t parsed = ParseInteger(lift).value_or(0);
        records[static_cast<int>(parsed)] = std::move(record);
        return whole && ValidateLift(parsed).ok();
      },
      fmt::format("{:05}", range.least), fmt::format("{:05}", range.most)));
  return records;
}

absl::StatusOr<Ledger::Entries> Store::LedgerEntries(const Cell& cell) const {
  Ledger::Entries entries;
  const auto take = [&](std::string_view dotted, v1::LedgerEntry& entry) {
    Path from;
    for (const std::string_view child : Split(dotted, ".")) {
      if (!child.empty()) from.push_back(static_cast<int>(ParseInteger(child).value_or(-1)));
    }
    entries[from] = FromWire(entry);
    return Dotted(from) == dotted;
  };
  QCLIFT_RETURN_IF_ERROR(ForEach<v1::LedgerEntry>(CellKey("ledger", cell) + "/", take));
  return entries;
}

template <class Message>
absl::StatusOr<std::vector<Message>> Store::All(const std::string& prefix) const {
  std::vector<Message> all;
  QCLIFT_RETURN_IF_ERROR(ForEach<Message>(prefix, [&](auto, Message& message) {
    all.push_back(std::move(message));
    return true;
  }));
  return all;
}

absl::Status Store::ForEachClass(const Cell& cell,
                                 const std::function<void(v1::Matrix&)>& take) const {
  return ForEach<v1::Matrix>(CellKey("class", cell) + "/", [&](auto, v1::Matrix& matrix) {
    take(matrix);
    return true;
  });
}

absl::StatusOr<int> Store::CountClasses(const Cell& cell) const {
  int count = 0;
  QCLIFT_RETURN_IF_ERROR(database_->Scan(CellKey("class", cell) + "/", [&](auto, auto) {
    ++count;
    return absl::OkStatus();
  }));
  return count;
}

absl::StatusOr<std::vector<v1::Label>> Store::Labels(const std::string& problem) const {
  QCLIFT_ASSIGN_OR_RETURN(auto labels, All<v1::Label>("labels/" + problem + "/"));
  for (const LabelGiven& given : recovered_labels_) {
    if (given.problem == problem && std::ranges::count(labels, given.label.SerializeAsString(),
                                                       &v1::Label::SerializeAsString) == 0) {
      labels.push_back(given.label);
    }
  }
  return labels;
}

absl::StatusOr<uint64_t> Store::LastJob() const {
  QCLIFT_ASSIGN_OR_RETURN(const std::string id, database_->LastKey("job/"));
  return ParseInteger(id).value_or(0);
}

absl::Status Store::ForEachJob(uint64_t first, uint64_t last,
                               const std::function<void(v1::JobRecord&)>& take) const {
  const auto take_one = [&](auto, v1::JobRecord& record) {
    take(record);
    return true;
  };
  return ForEach<v1::JobRecord>("job/", take_one, fmt::format("{:012}", first),
                                fmt::format("{:012}", last));
}

absl::StatusOr<v1::JobRecord> Store::Job(uint64_t id) const {
  QCLIFT_ASSIGN_OR_RETURN(auto records, All<v1::JobRecord>(JobKey("job", id)));
  if (records.empty()) {
    return absl::NotFoundError(fmt::format("there is no job {}; `qclift jobs` lists them", id));
  }
  QCLIFT_ASSIGN_OR_RETURN(auto answers, All<google::protobuf::Any>(JobKey("answer", id)));
  if (!answers.empty()) records[0].mutable_answer()->Swap(answers.data());
  return std::move(records[0]);
}

absl::StatusOr<std::optional<v1::JobSpec>> Store::WholeSpec(uint64_t job) const {
  QCLIFT_ASSIGN_OR_RETURN(auto specs, All<v1::JobSpec>(JobKey("work", job) + "/spec"));
  return specs.empty() ? std::nullopt : std::optional(std::move(specs[0]));
}

absl::StatusOr<v1::TaskRecord> Store::SavedTask(uint64_t job, const std::string& key) const {
  QCLIFT_ASSIGN_OR_RETURN(auto tasks, All<v1::TaskRecord>(JobKey("work", job) + "/task/" + key));
  return tasks.empty() ? v1::TaskRecord() : std::move(tasks[0]);
}

absl::Status Store::ReadOutput(
    uint64_t job, const std::function<absl::Status(const v1::OutputChunk&)>& take) const {
  QCLIFT_ASSIGN_OR_RETURN(const v1::JobRecord record, Job(job));
  v1::OutputChunk chunk;
  const auto send = [&](auto /*piece*/, std::string_view bytes) {
    chunk.set_bytes(std::string(bytes));
    return take(chunk);
  };
  // A job that has not answered has made only a part of it.
  if (record.has_answer()) {
    QCLIFT_RETURN_IF_ERROR(database_->Scan(JobKey("output", job) + "/", send));
  }
  if (!chunk.bytes().empty()) return absl::OkStatus();
  return absl::NotFoundError(fmt::format("this store holds no file that job {} has made", job));
}

absl::StatusOr<std::map<WorkerTag, std::string>> Store::Closers(const Cell& cell) const {
  std::map<WorkerTag, std::string> machines;
  QCLIFT_RETURN_IF_ERROR(
      database_->Scan(CellKey("closer", cell) + "/", [&](auto tag, auto machine) {
        machines[static_cast<WorkerTag>(ParseInteger(tag).value_or(0))] = machine;
        return absl::OkStatus();
      }));
  return machines;
}

absl::Status Store::Apply(const Changes& changes) {
  Encoder encoder{*database_};
  for (const Change& change : changes) QCLIFT_RETURN_IF_ERROR(std::visit(encoder, change));
  return database_->Apply(encoder.writes);
}

absl::Status Store::Withdraw(const Changes& changes) {
  QCLIFT_RETURN_IF_ERROR(database_->NoteWithdrawal());
  QCLIFT_RETURN_IF_ERROR(Apply(changes));
  return Sync();
}

absl::StatusOr<std::vector<FaultyWorker>> Store::FaultyWorkers() const {
  std::vector<FaultyWorker> workers;
  QCLIFT_RETURN_IF_ERROR(database_->Scan("faulty/", [&](auto tag, std::string_view why) {
    const std::string_view name = why.substr(0, why.find(": "));
    workers.push_back({static_cast<WorkerTag>(ParseInteger(tag).value_or(0)), std::string(name),
                       std::string(why.substr(std::min(why.size(), name.size() + 2)))});
    return absl::OkStatus();
  }));
  return workers;
}

absl::Status Store::Readmit(const FaultyWorker& worker) {
  return database_->Apply({{FaultyKey(worker.tag), std::nullopt}});
}

absl::StatusOr<int> Store::Revoke(const FaultyWorker& worker) {
  Changes changes = {worker};
  int reopened = 0;
  QCLIFT_ASSIGN_OR_RETURN(const std::vector<Identity> problems, Problems());
  for (const Identity& identity : problems) {
    QCLIFT_ASSIGN_OR_RETURN(LiftRecords records, Lifts(identity.Key()));
    for (auto& [lift, record] : records) {
      const Cell cell{identity.Key(), lift};
      QCLIFT_ASSIGN_OR_RETURN(const Ledger::Entries entries, LedgerEntries(cell));
      const size_t before = changes.size();
      Ledger::Entry kept;
      for (const auto& [from, entry] : entries) {
        if (entry.MayBeFrom(worker.tag)) {
          changes.emplace_back(EntryChange{cell, from, Ledger::Entry{entry.to}});
        } else {
          kept.tally += entry.tally;
          kept.replayed_nodes += entry.replayed_nodes;
        }
      }
      const bool has_audited = std::ranges::count(record.auditors(), MachineOf(worker.name)) > 0;
      if (changes.size() == before && !has_audited) continue;
      ++reopened;
      record.clear_auditors();
      if (changes.size() == before) {
        record.set_claimed(record.claimed() || record.promoted());
        record.set_replayed_nodes(kept.replayed_nodes);
        changes.emplace_back(LiftChange{cell, record});
        continue;
      }
      record.set_closed(false);
      *record.mutable_tally() = ToWire(kept.tally);
      record.set_replayed_nodes(kept.replayed_nodes);
      changes.emplace_back(LiftChange{cell, record});
    }
  }
  QCLIFT_RETURN_IF_ERROR(Withdraw(changes));
  return reopened;
}

absl::Status Store::CopyTo(const std::string& directory) const {
  return Database::Create(directory, [&](Database& copy) {
    constexpr size_t kBytesInABatch = 1 << 20;
    std::vector<Database::Write> writes;
    size_t bytes = 0;
    QCLIFT_RETURN_IF_ERROR(database_->Scan("", [&](std::string_view key, std::string_view value) {
      if (!Database::IsOwnKey(key)) writes.push_back({std::string(key), std::string(value)});
      if ((bytes += key.size() + value.size()) < kBytesInABatch) return absl::OkStatus();
      bytes = 0;
      return copy.Apply(std::exchange(writes, {}));
    }));
    return copy.Apply(writes);
  });
}

absl::StatusOr<v1::ErrorCount> Store::Errors(const std::string& key) const {
  QCLIFT_ASSIGN_OR_RETURN(const auto counts, All<v1::ErrorCount>("errors/" + key));
  return counts.empty() ? v1::ErrorCount() : counts.front();
}

absl::Status Store::ForEachErrorCount(const std::function<void(ErrorsCounted&)>& take) const {
  return ForEach<v1::ErrorCount>("errors/", [&](std::string_view key, v1::ErrorCount& count) {
    ErrorsCounted counted{std::string(key), std::move(count)};
    take(counted);
    return true;
  });
}

}  // namespace qclift
