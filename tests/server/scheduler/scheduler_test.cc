// The scheduler in a simulated world that loses, delays and repeats messages, and restarts it.

#include <gtest/gtest.h>

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "proto/wire/convert.h"
#include "server/scheduler/scheduler.h"
#include "tests/support/oracles.h"

namespace qclift {
namespace {

constexpr int kLift = 12;

v1::Job JobFor(uint64_t id, const Problem& problem, int priority = 1) {
  v1::Job job;
  job.set_id(id);
  v1::JobSpec& spec = *job.mutable_spec();
  *spec.mutable_problem() = ToWire(problem);
  spec.set_least_lift(kLift);
  spec.set_most_lift(kLift);
  spec.set_method(v1::METHOD_EXHAUSTIVE);
  spec.set_priority(priority);
  return job;
}

uint64_t JoinAs(Scheduler& scheduler, int name, double now) {
  v1::JoinRequest request;
  request.set_name(std::to_string(name));
  request.set_threads(1);
  return scheduler.Join(request, now);
}

// The tree is a root, which is node 0, and its children.
v1::Report Walk(const v1::Lease& lease, int nodes, int most, Random& random) {
  const v1::ExhaustiveUnit& unit = lease.unit().exhaustive();
  const auto node_at = [](const v1::Path& path, int if_empty) {
    return path.children().empty() ? if_empty : path.children(0) + 1;
  };
  const int end = node_at(unit.to(), nodes);
  int node = node_at(unit.from(), 0);
  Tally tally;
  for (; node < end && most-- > 0 && (unit.nodes() == 0 || tally.nodes < unit.nodes()); ++node) {
    tally += {1, Mix(7, node), 0};
  }
  v1::Report report;
  report.set_lease(lease.id());
  report.set_seconds(unit.seconds());
  *report.mutable_exhaustive()->mutable_tally() = ToWire(tally);
  for (int piece = 0; piece < unit.pieces() && node < end;
       ++piece, node += 1 + random.Below(end - node)) {
    *report.mutable_exhaustive()->add_rest()->mutable_from() =
        ToWire(node == 0 ? Path() : Path{node - 1});
  }
  return report;
}

class World {
 public:
  explicit World(uint64_t seed)
      : random_(seed), nodes_(1 + random_.Below(20)), replay_share_(random_.Below(3) / 2.0) {
    Restart();
  }

  void Run() {
    for (int step = 0; !record_.closed(); ++step) {
      ASSERT_LT(step, 100'000);
      now_ += random_.Fraction();
      scheduler_->Tick(now_);
      const int event = random_.Below(100);
      if (event == 0 || !scheduler_->RunningJob(1, now_)) {
        Restart();
      } else if (event < 45) {
        Ask();
      } else if (!in_flight_.empty()) {
        Deliver();
      }
      ASSERT_TRUE(scheduler_->TakeFaulty().empty());
      Store();
      ASSERT_TRUE(entries_.empty() || Ledger::Restore(entries_).ok());
    }
    Tally whole;
    for (int node = 0; node < nodes_; ++node) whole += {1, Mix(7, node), 0};
    ASSERT_EQ(FromWire(record_.tally()), whole);
    ASSERT_EQ(Ledger::Restore(entries_).value().tally(), whole);
    ASSERT_TRUE(replay_share_ < 1 || record_.replayed_nodes() == whole.nodes);
  }

  int rejected = 0;

 private:
  void Restart() {
    static const Identity identity = IdentityOf(ProblemOf(3, 5, 8)).value();
    scheduler_.emplace(Scheduler::Options{.lease_seconds = 8,
                                          .replay_share = replay_share_,
                                          .seed = random_.Bits(),
                                          .first_id = ++epoch_ << 32});
    std::map<int, Ledger> ledgers;
    if (!entries_.empty()) ledgers.emplace(kLift, Ledger::Restore(entries_).value());
    scheduler_->AddProblem(
        {Verdicts(identity, {{kLift, record_}}), record_.tree(), std::move(ledgers)});
    scheduler_->Start(JobFor(1, identity.problem), identity.Key(), now_);
  }

  void Ask() {
    const uint64_t worker = JoinAs(*scheduler_, random_.Below(4), now_);
    const std::optional<v1::Lease> lease = scheduler_->Lend(worker, now_);
    if (!lease || random_.Below(8) == 0) return;
    const bool repeats = lease->unit().exhaustive().nodes() > 0 && random_.Below(4) != 0;
    in_flight_.emplace_back(worker,
                            Walk(*lease, nodes_, repeats ? nodes_ : random_.Below(9), random_));
  }

  void Deliver() {
    const auto message = in_flight_.begin() + random_.Below(static_cast<int>(in_flight_.size()));
    const auto& [worker, report] = *message;
    if (scheduler_->Greet(worker, now_).ok()) {
      if (random_.Below(5) == 0) scheduler_->Renew(worker, {report.lease()}, now_);
      rejected += scheduler_->Settle(worker, report, now_).ok() ? 0 : 1;
    }
    if (random_.Below(4) != 0) in_flight_.erase(message);
  }

  void Store() {
    for (const Change& change : scheduler_->TakeChanges()) {
      if (std::holds_alternative<LedgerDrop>(change)) entries_.clear();
      if (const auto* lift = std::get_if<LiftChange>(&change)) record_ = lift->record;
      if (const auto* entry = std::get_if<EntryChange>(&change)) {
        entries_.erase(entry->from);
        if (entry->entry) entries_[entry->from] = *entry->entry;
      }
    }
  }

  Random random_;
  const int nodes_;
  const double replay_share_;
  double now_ = 0;
  uint64_t epoch_ = 0;
  std::optional<Scheduler> scheduler_;
  std::vector<std::pair<uint64_t, v1::Report>> in_flight_;
  v1::LiftRecord record_;
  Ledger::Entries entries_;
};

TEST(Scheduler, LosesNoUnitAndCountsNoneTwice) {
  int rejected = 0;
  for (uint64_t seed = 0; seed < 10'000; ++seed) {
    World world(seed);
    ASSERT_NO_FATAL_FAILURE(world.Run()) << "seed " << seed;
    rejected += world.rejected;
  }
  EXPECT_GT(rejected, 10'000);
}

TEST(Scheduler, SharesWorkersByPriority) {
  Scheduler scheduler({});
  for (const int id : {1, 2}) {
    const Identity identity = IdentityOf(ProblemOf(3, 3 + id, 8)).value();
    scheduler.AddProblem({Verdicts(identity, {}), {}, {}});
    scheduler.Start(JobFor(id, identity.problem, id == 1 ? 1 : 3), identity.Key(), 0);
  }
  Random random(1);
  const uint64_t worker = JoinAs(scheduler, 0, 0);
  for (int unit = 0; unit < 3000; ++unit) {
    ASSERT_TRUE(
        scheduler.Settle(worker, Walk(*scheduler.Lend(worker, 0), 100'000, 1, random), 0).ok());
  }
  EXPECT_NEAR(
      scheduler.RunningJob(2, 0)->core_seconds() / scheduler.RunningJob(1, 0)->core_seconds(), 3,
      0.05);
}

}  // namespace
}  // namespace qclift
