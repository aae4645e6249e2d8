// Units that outlast their slice: real ledgers and a real runner, with slices cut very short.

#include <gtest/gtest.h>

#include <list>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "proto/wire/convert_simulation.h"
#include "qclift/v1/simulation_work.pb.h"
#include "server/work/piece_ledger.h"
#include "tests/support/in_place.h"
#include "tests/support/oracles.h"
#include "worker/improve/reshift.h"
#include "worker/kinds/kinds.h"
#include "worker/runtime/unit_runner.h"

namespace qclift {
namespace {

// Most of its frames fail, and so take all their rounds or iterations.
Experiment SlowExperiment(const DecoderSettings& decoder, uint64_t seed = 1) {
  Experiment experiment{PublishedCode("tanner_3x5_31"), decoder};
  experiment.sigma = 1.3;
  experiment.seed = seed;
  for (int v = 0; v < experiment.code.length(); ++v) experiment.information.push_back(v % 7 > 2);
  return experiment;
}

template <class Partial>
struct OpenTask {
  explicit OpenTask(const google::protobuf::Message& message)
      : request(Packed(message)),
        task(KindOfTask(AllKinds(), request).value()->make(request).value()),
        ledger(*task, total, {.pieces = task->Split(StopFlag::Never()).value()}) {}

  Kind::Any request;
  std::unique_ptr<AnyTask> task;
  Partial total;
  PieceLedger ledger;
};

v1::FramesTask OneFrameOf(const Experiment& experiment) {
  v1::FramesTask task;
  *task.mutable_experiment() = ToWire(experiment);
  task.set_frames(1);
  task.set_errors(1);
  return task;
}

// Gives each task a turn until all have ended. Returns how often a unit was paused.
template <class Partial>
int RunInTurns(std::list<OpenTask<Partial>>& tasks) {
  UnitRunner runner(StopFlag::Never());
  int pauses = 0;
  for (bool any = true; std::exchange(any, false);) {
    for (OpenTask<Partial>& open : tasks) {
      const auto loan = open.ledger.Lend({}, 0);
      if (!loan) continue;
      any = true;
      v1::Lease lease;
      v1::PiecesUnit& unit = *lease.mutable_unit()->mutable_pieces();
      *unit.mutable_task() = open.request;
      unit.set_first(loan->pieces.first);
      unit.set_count(loan->pieces.count);
      unit.set_was_paused(loan->was_paused);
      const v1::PiecesOutcome outcome = runner.Run(lease).pieces();
      if (outcome.paused()) {
        ++pauses;
        open.ledger.Pause(loan->pieces, 0, 0);
        continue;
      }
      AnyTask::Done done{outcome.done(), open.task->NewPartial()};
      EXPECT_TRUE(done.partial->ParseFromString(outcome.partial()));
      EXPECT_TRUE(open.ledger.Settle(loan->pieces, std::move(done), 0).ok());
    }
  }
  return pauses;
}

// There are more jobs than a worker keeps paused units of.
TEST(Slices, PausedFramesAreFinishedAndCountTheSame) {
  for (const DecoderSettings& decoder :
       {DecoderSettings{.lp = LpMethod::kIalp, .rounds = 30}, {.iterations = 8000}}) {
    std::list<OpenTask<v1::DecodedFrames>> tasks;
    for (int seed = 0; seed < 12; ++seed) {
      tasks.emplace_back(OneFrameOf(SlowExperiment(decoder, seed)));
    }
    EXPECT_GT(RunInTurns(tasks), 0);
    for (int seed = 0; const auto& open : tasks) {
      EXPECT_EQ(FromWire(open.total.count()),
                Simulate(SlowExperiment(decoder, seed++), {.frames = 1}, 1));
    }
  }
}

TEST(Slices, APausedReshiftingGivesTheSameCode) {
  const Reshifting request{
      PublishedCode("tanner_3x5_31"), std::vector(5, true), {}, 0.05, 1, 30'000'000};
  v1::ReshiftingRound round;
  round.set_seconds(600);
  *round.add_runs() = ToWire(request);
  std::list<OpenTask<v1::ReshiftedCodes>> tasks;
  tasks.emplace_back(round);
  EXPECT_GT(RunInTurns(tasks), 0);
  EXPECT_EQ(FromWire(tasks.front().total.codes(0)).value().circulants,
            Reshift(request, StopFlag::Never()).value().circulants);
}

TEST(Slices, APausedUnitWaitsForItsWorkerButNotForEver) {
  OpenTask<v1::DecodedFrames> open(OneFrameOf(SlowExperiment({})));
  const Pieces frame = open.ledger.Lend({.worker = 1}, 0).value().pieces;
  int last_wait = 0;
  for (uint32_t worker = 1; worker < 4; ++worker) {
    open.ledger.Pause(frame, worker, 1);
    ASSERT_TRUE(open.ledger.Lend({.worker = worker}, 0));
    open.ledger.Pause(frame, worker, 1);
    int wait = 0;
    while (!open.ledger.Lend({.worker = worker + 1}, 0)) ASSERT_LT(++wait, 1000);
    EXPECT_GT(wait, last_wait);
    last_wait = wait;
  }
}

TEST(Slices, InformationBitsMustFitTheCode) {
  const Experiment experiment = SlowExperiment({});
  EXPECT_EQ(FromWire(ToWire(experiment))->information, experiment.information);
  for (const int run : {-1, 2, 4, INT32_MAX}) {
    v1::Experiment wire = ToWire(experiment);
    wire.mutable_code()->set_information(1, run);
    EXPECT_FALSE(FromWire(wire).ok()) << run;
  }
}

}  // namespace
}  // namespace qclift
