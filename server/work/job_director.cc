#include "server/work/job_director.h"

#include <algorithm>
#include <future>
#include <map>
#include <utility>
#include <vector>

#include "common/support/hash.h"
#include "common/support/machine.h"

namespace qclift {

// All but `halt` is guarded by the director's mutex, once the task is open.
struct JobDirector::OpenTask {
  Order order;
  Kind::Any request;
  std::string key;  // A hash of that.
  uint64_t serial = 0;
  std::unique_ptr<PieceLedger> ledger;
  std::map<int64_t, RequestingWorker> borrowers;  // By the first piece of their unit.
  std::set<std::string> machines;
  absl::Status status;
  Clock::time_point start = Clock::now();
  Clock::time_point saved = start;
  StopFlag halt;  // For the director's own threads.

  bool is_over() const { return !status.ok() || ledger->is_complete(); }
};

void JobDirector::Direct(const Kind& kind, Kind::Any request) {
  absl::StatusOr<Kind::Any> outcome = kind.run(std::move(request), *this);
  {
    const MutexLock lock(news_mutex_);
    outcome_ = std::move(outcome);
  }
  if (setup_.wake) setup_.wake();
}

absl::StatusOr<TaskEnd> JobDirector::RunTask(Order order) {
  OpenTask task{std::move(order)};
  const auto is_stopped = [&] { return stop().raised() || task.order.stop.raised(); };
  if (is_stopped()) return TaskEnd{};
  const absl::StatusOr<int64_t> pieces =
      task.order.task->Split(&task.order.stop == &StopFlag::Never() ? stop() : task.order.stop);
  if (is_stopped()) return TaskEnd{};
  QCLIFT_RETURN_IF_ERROR(pieces.status());
  const double overhead = SecondsSince(task.start);
  QCLIFT_ASSIGN_OR_RETURN(const int64_t done, setup_.has_workers ? Restore(task) : 0);
  task.ledger =
      std::make_unique<PieceLedger>(*task.order.task, task.order.total,
                                    PieceLedger::Start{*pieces, std::min(done, *pieces), overhead});
  {
    const MutexLock lock(mutex_);
    task.serial = ++tasks_;
    open_ = &task;
  }
  if (setup_.wake) setup_.wake();
  const bool works = !setup_.has_workers || (task.order.bars && !setup_.workers_are_own);
  std::vector<std::future<void>> threads(works ? std::min<int64_t>(setup_.own_threads, *pieces)
                                               : 0);
  for (std::future<void>& thread : threads) {
    thread = std::async(std::launch::async, [&] { Work(task); });
  }
  Await(task);
  threads.clear();
  QCLIFT_RETURN_IF_ERROR(task.status);
  return TaskEnd{task.ledger->is_complete(), std::move(task.machines)};
}

absl::StatusOr<int64_t> JobDirector::Restore(OpenTask& task) const {
  task.request = Packed(task.order.request);
  task.key = KeyOfBytes(task.request.type_url() + task.request.value());
  QCLIFT_ASSIGN_OR_RETURN(const v1::TaskRecord record,
                          setup_.store->SavedTask(setup_.job, task.key));
  if (record.done() == 0) return 0;
  if (!task.order.total.ParseFromString(record.partial())) {
    return absl::DataLossError("the stored state of the job cannot be read");
  }
  task.machines = {record.machines().begin(), record.machines().end()};
  return record.done();
}

void JobDirector::Await(OpenTask& task) {
  // A signal handler may raise a flag, and can wake nobody.
  constexpr double kSecondsBetweenLooks = 0.02;
  for (bool goes_on = true; goes_on;) {
    if (setup_.show) setup_.show(progress());
    const MutexLock lock(mutex_);
    if (!task.is_over()) changed_.WaitUntil(mutex_, After(kSecondsBetweenLooks));
    const double share = task.ledger->share_done();
    Publish([&](v1::Progress& progress) { progress.set_share_done(share); });
    goes_on =
        task.order.watch(share) && !task.is_over() && !stop().raised() && !task.order.stop.raised();
    if (goes_on) continue;
    // What is quick to do again is not worth a write.
    constexpr double kShortestSaved = 0.2;
    if (SecondsSince(task.start) > kShortestSaved) Save(task);
    open_ = nullptr;
    task.halt.Raise();
    changed_.NotifyAll();
  }
}

void JobDirector::Work(OpenTask& task) {
  const std::string machine = ThisMachine();
  while (!task.halt.raised()) {
    std::optional<PieceLedger::Loan> loan;
    {
      const MutexLock lock(mutex_);
      if (open_ != &task) return;
      if (!task.is_over()) {
        loan = task.ledger->Lend(AskerOn(task, machine, true), SecondsSince(task.start));
      }
      if (!loan) changed_.WaitUntil(mutex_, After(0.005));
    }
    if (!loan) continue;
    const Clock::time_point start = Clock::now();
    absl::StatusOr<AnyTask::Done> done =
        task.order.task->RunUnit(loan->pieces, loan->seconds, task.halt);
    const MutexLock lock(mutex_);
    if (open_ != &task) return;
    task.machines.insert(machine);
    Advance(task, done.ok()
                      ? task.ledger->Settle(loan->pieces, *std::move(done), SecondsSince(start))
                      : done.status());
  }
}

PieceLedger::Asker JobDirector::AskerOn(const OpenTask& task, const std::string& machine,
                                        bool is_own) const {
  if (!setup_.has_workers) return {.threads = setup_.own_threads};
  PieceLedger::Asker asker{.threads = std::max(1, cluster_.threads)};
  if (!task.order.bars) return asker;
  // The ledger calls it at once, under the same lock.
  const auto* machines = &cluster_.machines;
  asker.may_run = [&bars = task.order.bars, machines, machine, is_own,
                   takes_rest = is_own || setup_.workers_are_own](int64_t piece) {
    const auto is_barred = [&](const std::string& one) { return bars(piece, one); };
    return (!is_own && !is_barred(machine)) ||
           (takes_rest && !machines->empty() && std::ranges::all_of(*machines, is_barred));
  };
  return asker;
}

void JobDirector::Advance(OpenTask& task, const absl::Status& status) {
  task.status.Update(status);
  const auto output = task.ledger->TakeOutput();
  for (const auto& [piece, bytes] : output) {
    if (setup_.has_workers) {
      const MutexLock lock(news_mutex_);
      changes_.emplace_back(OutputMade{setup_.job, piece, bytes});
    } else if (setup_.write && task.status.ok()) {
      task.status = setup_.write(bytes);
    }
  }
  // A large result is saved less often, so that saving stays a small part of the work.
  constexpr double kBytesSavedInASecond = 1e6;
  const double since = SecondsSince(task.saved);
  if (!output.empty() ||
      (since > 1 && setup_.has_workers &&
       since * kBytesSavedInASecond > static_cast<double>(task.order.total.ByteSizeLong()))) {
    Save(task);
  }
  if (task.is_over()) changed_.NotifyAll();
}

void JobDirector::Save(OpenTask& task) {
  if (!setup_.has_workers || !task.status.ok()) return;
  TaskSaved saved{setup_.job, task.key};
  saved.record.set_done(task.ledger->done());
  saved.record.set_partial(task.order.total.SerializeAsString());
  saved.record.mutable_machines()->Add(task.machines.begin(), task.machines.end());
  task.saved = Clock::now();
  // The output that it counts as done goes into the same write, or an earlier one.
  const MutexLock lock(news_mutex_);
  changes_.emplace_back(std::move(saved));
}

void JobDirector::SetCluster(const Cluster& cluster) {
  const MutexLock lock(mutex_);
  cluster_ = cluster;
}

std::optional<v1::Unit> JobDirector::Lend(const RequestingWorker& worker) {
  const MutexLock lock(mutex_);
  if (open_ == nullptr || open_->is_over()) return std::nullopt;
  PieceLedger::Asker asker = AskerOn(*open_, worker.machine, false);
  asker.worker = worker.tag;
  const auto loan = open_->ledger->Lend(asker, SecondsSince(open_->start));
  if (!loan) return std::nullopt;
  open_->borrowers[loan->pieces.first] = worker;
  v1::Unit unit;
  v1::PiecesUnit& pieces = *unit.mutable_pieces();
  *pieces.mutable_task() = open_->request;
  pieces.set_serial(open_->serial);
  pieces.set_first(loan->pieces.first);
  pieces.set_count(loan->pieces.count);
  pieces.set_seconds(loan->seconds);
  pieces.set_seconds_to_pause(loan->seconds_to_pause);
  pieces.set_was_paused(loan->was_paused);
  return unit;
}

JobDirector::OpenTask* JobDirector::OpenTaskOf(const v1::PiecesUnit& unit) const {
  return open_ != nullptr && open_->serial == unit.serial() ? open_ : nullptr;
}

absl::Status JobDirector::Settle(const v1::PiecesUnit& unit, const v1::Report& report) {
  const MutexLock lock(mutex_);
  OpenTask* task = OpenTaskOf(unit);
  if (task == nullptr) return absl::OkStatus();
  const v1::PiecesOutcome& outcome = report.pieces();
  AnyTask::Done done{outcome.done(), task->order.task->NewPartial()};
  if (!report.has_pieces() || done.pieces < 0 || done.pieces > unit.count() ||
      !done.partial->ParseFromString(outcome.partial())) {
    return BadInput("the report is not of the unit's pieces");
  }
  const RequestingWorker worker = task->borrowers.extract(unit.first()).mapped();
  const Pieces lent{unit.first(), unit.count()};
  if (outcome.error_code() != 0) {
    Advance(*task, {static_cast<absl::StatusCode>(outcome.error_code()), outcome.error()});
  } else if (outcome.paused()) {
    task->ledger->Pause(lent, worker.tag, report.seconds());
  } else {
    if (done.pieces > 0) task->machines.insert(worker.machine);
    Advance(*task, task->ledger->Settle(lent, std::move(done), report.seconds()));
  }
  return absl::OkStatus();
}

void JobDirector::Lose(const v1::PiecesUnit& unit) {
  const MutexLock lock(mutex_);
  if (OpenTask* task = OpenTaskOf(unit)) {
    task->borrowers.erase(unit.first());
    Advance(*task, task->ledger->Lose({unit.first(), unit.count()}));
  }
}

bool JobDirector::Wants(const v1::PiecesUnit& unit) const {
  const MutexLock lock(mutex_);
  return OpenTaskOf(unit) != nullptr;
}

Changes JobDirector::TakeChanges() {
  // Under the first lock too, so that output is never taken without the record that counts it.
  const MutexLock whole(mutex_);
  const MutexLock lock(news_mutex_);
  return std::exchange(changes_, {});
}

std::optional<absl::StatusOr<Kind::Any>> JobDirector::outcome() const {
  const MutexLock lock(news_mutex_);
  return outcome_;
}

v1::Progress JobDirector::progress() const {
  const MutexLock lock(news_mutex_);
  return progress_;
}

int JobDirector::threads() const {
  const MutexLock lock(mutex_);
  return setup_.has_workers ? std::max(1, cluster_.threads) : setup_.own_threads;
}

absl::StatusOr<Records*> JobDirector::records() {
  if (setup_.records == nullptr) return BadInput("this job needs a store");
  return setup_.records;
}

void JobDirector::Publish(const std::function<void(v1::Progress&)>& change) {
  const MutexLock lock(news_mutex_);
  change(progress_);
}

absl::StatusOr<v1::ErrorCount> JobDirector::StoredCount(const std::string& key) {
  return setup_.store != nullptr ? setup_.store->Errors(key) : v1::ErrorCount();
}

void JobDirector::KeepCount(const std::string& key, const v1::ErrorCount& count) {
  const MutexLock lock(news_mutex_);
  if (setup_.store != nullptr) changes_.emplace_back(ErrorsCounted{key, count});
}

}  // namespace qclift
