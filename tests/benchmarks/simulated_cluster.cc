// `simulated_cluster CORES CORE_HOURS CALLS_A_SECOND` runs the real scheduler in simulated time,
// and prints the share of the cores' time that went into the proof.
//
// The proof is a real tree whose leaves are drawn out to that many hours. The coordinator answers
// one call at a time, at the rate that simulated_workers has measured. Replays, estimates and the
// descent to each unit count as lost time.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "common/support/text.h"
#include "proto/wire/convert.h"
#include "server/scheduler/scheduler.h"
#include "worker/families/methods.h"
#include "worker/prover/tree_walk.h"

namespace qclift {
namespace {

constexpr double kTick = 0.001;  // Seconds, for one node below a real leaf.

// The shape of a real tree. Each leaf gets ticks for children, in proportion to the time that the
// walk took from the leaf before it.
class DrawnOutTree final : public SearchTree {
 public:
  DrawnOutTree(SearchTree& real, double seconds) : nodes_(1) {
    const Clock::time_point start = Clock::now();
    Record(real, 0, 0, 0, start);
    const double scale = seconds / kTick / SecondsSince(start);
    for (Recorded& node : nodes_) {
      node.begin = std::llround(node.entered * scale);
      node.end = std::llround(node.left * scale);
    }
  }

  Node Enter(int depth, int child) override {
    const int parent = depth == 0 ? 0 : standing_[depth - 1];
    if (depth > 0 && nodes_[parent].children == 0) return {};
    standing_.resize(depth);
    standing_.push_back(depth == 0 ? 0 : nodes_[parent].first_child + child);
    const Recorded& node = nodes_[standing_.back()];
    return {node.children > 0 ? node.children : static_cast<int>(node.end - node.begin)};
  }
  ExponentMatrix Matrix() const override { return {}; }

  int64_t ticks() const { return nodes_[0].end; }

  int64_t TicksBefore(const Path& path) const {
    const Recorded* node = nodes_.data();
    for (const int child : path) {
      if (node->children == 0) return node->begin + child;
      node = &nodes_[node->first_child + child];
    }
    return node->begin;
  }

  Path PathTo(int64_t tick) const {
    Path path;
    const Recorded* node = nodes_.data();
    while (node->children > 0) {
      const Recorded* const first = &nodes_[node->first_child];
      node = std::ranges::upper_bound(first, first + node->children, tick, {}, &Recorded::end);
      path.push_back(static_cast<int>(node - first));
    }
    path.push_back(static_cast<int>(tick - node->begin));
    return path;
  }

 private:
  struct Recorded {
    int first_child = 0;
    int children = 0;
    double entered = 0;  // When the leaf before it ended,
    double left = 0;     // and its own last one.
    int64_t begin = 0;   // The same in ticks.
    int64_t end = 0;
  };

  void Record(SearchTree& real, int index, int depth, int child, Clock::time_point start) {
    const int children = real.Enter(depth, child).children;
    const auto first = static_cast<int>(nodes_.size());
    nodes_.resize(first + children);
    nodes_[index] = {first, children, last_leaf_};
    for (int next = 0; next < children; ++next) Record(real, first + next, depth + 1, next, start);
    if (children == 0) last_leaf_ = SecondsSince(start);
    nodes_[index].left = last_leaf_;
  }

  std::vector<Recorded> nodes_;
  double last_leaf_ = 0;
  std::vector<int> standing_;
};

// Down the costliest path of a proof that really takes thousands of core-hours.
double SecondsToDescend() {
  const auto tree = MakeTree({{3, 8}, 10}, 180, StopFlag::Never()).value();
  tree->Enter(0, 0);
  const Clock::time_point start = Clock::now();
  for (int depth = 1; tree->Enter(depth, 0).children > 0;) ++depth;
  return SecondsSince(start);
}

class Cluster {
 public:
  Cluster(const Problem& problem, int lift, int cores, double seconds, double calls_a_second)
      : service_(1 / calls_a_second), cores_(cores) {
    auto tree = std::make_unique<DrawnOutTree>(*MakeTree(problem, lift, StopFlag::Never()).value(),
                                               seconds);
    tree_ = tree.get();
    walk_ = std::make_unique<TreeWalk>(std::move(tree), StopFlag::Never());
    const Identity identity = IdentityOf(problem).value();
    v1::Job job;
    job.set_id(1);
    *job.mutable_spec()->mutable_problem() = ToWire(problem);
    job.mutable_spec()->set_least_lift(lift);
    job.mutable_spec()->set_most_lift(lift);
    job.mutable_spec()->set_method(v1::METHOD_EXHAUSTIVE);
    scheduler_.AddProblem({Verdicts(identity, {}), {}, {}});
    scheduler_.Start(job, identity.Key(), 0);
  }

  // Returns when the proof ended.
  double Run() {
    for (int first = 0; first < std::ssize(cores_); first += kCoresOfAWorker) {
      const int count = std::min(kCoresOfAWorker, static_cast<int>(cores_.size()) - first);
      const std::span<Core> own = std::span(cores_).subspan(first, count);
      v1::JoinRequest request;
      request.set_name(std::to_string(first));
      request.set_threads(count);
      const uint64_t worker = scheduler_.Join(request, 0);
      for (Core& core : own) core.worker = worker;
      for (Core& core : own) Call(0, [this, &core] { Exchange(core); });
      Call(0, [this, own] { Heartbeat(own); });
    }
    for (double ticked = 0; scheduler_.running_jobs() > 0; scheduler_.TakeChanges()) {
      const auto event = events_.extract(events_.begin());
      now_ = event.key();
      event.mapped()();
      if (now_ > ticked + 1) scheduler_.Tick(ticked = now_);
    }
    return now_;
  }

  const Scheduler::Counts& counts() const { return scheduler_.counts(); }

 private:
  static constexpr int kCoresOfAWorker = 32;
  static constexpr double kRoundTrip = 0.001;

  struct Core {
    uint64_t worker = 0;
    v1::Report report;  // Of the lease that it holds, if any.
    double waits_until = 0;
  };

  void Call(double sent, std::function<void()> answer) {
    events_.emplace(sent + kRoundTrip, [this, answer = std::move(answer)] {
      free_at_ = std::max(free_at_, now_) + service_;
      events_.emplace(free_at_, answer);
    });
  }

  void Heartbeat(std::span<Core> cores) {
    std::vector<uint64_t> leases;
    for (const Core& core : cores) leases.push_back(core.report.lease());
    scheduler_.Greet(cores[0].worker, now_).IgnoreError();
    scheduler_.Renew(cores[0].worker, leases, now_);
    Call(now_ + (Scheduler::Options().lease_seconds / 8), [this, cores] { Heartbeat(cores); });
  }

  // As Coordinator::Exchange does: a call that finds no unit waits for one, for a second at most.
  void Exchange(Core& core) {
    if (core.report.lease() != 0) {
      scheduler_.Settle(core.worker, std::exchange(core.report, {}), now_).IgnoreError();
    }
    if (Lend(core)) {
      while (!waiting_.empty() && Lend(*waiting_.front())) waiting_.pop_front();
      return;
    }
    waiting_.push_back(&core);
    events_.emplace(core.waits_until = now_ + 1, [this] {
      for (; !waiting_.empty() && waiting_.front()->waits_until <= now_; waiting_.pop_front()) {
        Call(now_, [this, late = waiting_.front()] { Exchange(*late); });
      }
    });
  }

  bool Lend(Core& core) {
    const std::optional<v1::Lease> lease = scheduler_.Lend(core.worker, now_);
    if (!lease) return false;
    core.report = Walk(lease->unit().exhaustive());
    core.report.set_lease(lease->id());
    Call(now_ + core.report.seconds(), [this, &core] { Exchange(core); });
    return true;
  }

  // As UnitRunner does.
  v1::Report Walk(const v1::ExhaustiveUnit& unit) {
    const Path to = FromWire(unit.to());
    const int64_t begin = tree_->TicksBefore(FromWire(unit.from()));
    const int64_t end = to.empty() ? tree_->ticks() : tree_->TicksBefore(to);
    const int64_t most =
        unit.nodes() > 0 ? static_cast<int64_t>(unit.nodes()) - 1
                         : std::max<int64_t>(1, std::llround((unit.seconds() - descent_) / kTick));
    const int64_t ticks = std::min(most, end - begin);
    v1::Report report;
    report.set_seconds(descent_ + (kTick * static_cast<double>(ticks)));
    report.mutable_exhaustive()->mutable_tally()->set_nodes(1 + ticks);
    if (begin + ticks == end) return report;

    report.set_seconds(report.seconds() * 1.01);
    const Path rest = tree_->PathTo(begin + ticks);
    std::vector<Path> starts = walk_->Cuts({rest, to}, unit.pieces());
    starts.insert(starts.begin(), rest);
    for (size_t i = 0; i < starts.size(); ++i) {
      v1::ExhaustiveOutcome::Piece& piece = *report.mutable_exhaustive()->add_rest();
      *piece.mutable_from() = ToWire(starts[i]);
      if (unit.nodes() > 0) continue;
      // Estimates are off by up to ten times, and more often too low.
      const int64_t next = i + 1 < starts.size() ? tree_->TicksBefore(starts[i + 1]) : end;
      piece.set_estimated_seconds(kTick *
                                  static_cast<double>(next - tree_->TicksBefore(starts[i])) *
                                  std::pow(10, (1.5 * random_.Fraction()) - 1));
    }
    return report;
  }

  const double service_;
  const double descent_ = SecondsToDescend();
  Scheduler scheduler_{{.replay_share = 0.02}};
  const DrawnOutTree* tree_ = nullptr;
  std::unique_ptr<TreeWalk> walk_;
  Random random_{1};
  std::vector<Core> cores_;
  std::deque<Core*> waiting_;
  std::multimap<double, std::function<void()>> events_;
  double now_ = 0;
  double free_at_ = 0;  // The coordinator.
};

void Measure(int cores, double hours, double calls_a_second) {
  const double seconds = 3600 * hours;
  for (const auto& [problem, lift] : std::initializer_list<std::pair<Problem, int>>{
           {{{3, 9}, 8}, 29}, {{{3, 5}, 8, {.ranges = {{10, 3}}}}, 32}}) {
    Cluster cluster(problem, lift, cores, seconds, calls_a_second);
    const double took = cluster.Run();
    std::fputs(fmt::format("| {} | {} | {:.0f} | {:.1f}% |\n", problem.Describe(),
                           cluster.counts().reports, took, 100 * seconds / cores / took)
                   .c_str(),
               stdout);
  }
}

}  // namespace
}  // namespace qclift

int main(int argc, char** argv) {
  if (argc != 4) return 2;
  const auto argument = [&](int index) {
    return static_cast<int>(qclift::ParseInteger(argv[index]).value_or(1));
  };
  qclift::Measure(argument(1), argument(2), argument(3));
}
