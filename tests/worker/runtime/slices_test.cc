// Units that outlast their slice: a real policy and real runners, with slices cut very short.

#include <gtest/gtest.h>

#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "proto/wire/convert_simulation.h"
#include "server/scheduler/reshifting_policy.h"
#include "server/scheduler/simulation_policy.h"
#include "tests/support/oracles.h"
#include "worker/improve/reshift.h"
#include "worker/runtime/unit_runner.h"
#include "worker/simulation/counting.h"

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

std::unique_ptr<JobPolicy> PolicyFor(const Experiment& experiment, int frames) {
  v1::Simulation simulation;
  *simulation.mutable_experiment() = ToWire(experiment);
  simulation.set_frames(frames);
  return MakeSimulationPolicy(simulation, "", {});
}

// Gives each job a turn until all have ended. Returns how often a unit was paused.
int RunInTurns(const std::vector<std::unique_ptr<JobPolicy>>& jobs) {
  UnitRunner runner(StopFlag::Never());
  Changes changes;
  int pauses = 0;
  for (bool any = true; std::exchange(any, false);) {
    for (const auto& job : jobs) {
      const std::optional<v1::Unit> unit = job->Next({}, changes);
      if (!unit) continue;
      any = true;
      v1::Lease lease;
      v1::Unit& lent = *lease.mutable_unit() = *unit;
      v1::Slice& slice = lent.has_frames() ? *lent.mutable_frames()->mutable_slice()
                                           : *lent.mutable_reshifting()->mutable_slice();
      slice.set_seconds(0);
      pauses += slice.was_paused() ? 1 : 0;
      EXPECT_TRUE(job->Note(*unit, runner.Run(lease), changes).ok());
    }
  }
  return pauses;
}

// There are more jobs than a worker keeps paused units of.
TEST(Slices, PausedFramesAreFinishedAndCountTheSame) {
  for (const DecoderSettings& decoder :
       {DecoderSettings{.lp = LpMethod::kIalp, .rounds = 30}, {.iterations = 8000}}) {
    std::vector<std::unique_ptr<JobPolicy>> jobs;
    for (int seed = 0; seed < 12; ++seed) {
      jobs.push_back(PolicyFor(SlowExperiment(decoder, seed), 1));
    }
    EXPECT_GT(RunInTurns(jobs), 0);
    for (int seed = 0; seed < 12; ++seed) {
      EXPECT_EQ(FromWire(jobs[seed]->Progress(0).errors()),
                Simulate(SlowExperiment(decoder, seed), {.frames = 1}, 1));
    }
  }
}

TEST(Slices, APausedReshiftingGivesTheSameCode) {
  const Reshifting request{
      PublishedCode("tanner_3x5_31"), std::vector(5, true), {}, 0.05, 1, 30'000'000};
  v1::ReshiftingRound round;
  round.set_seconds(600);
  *round.add_runs() = ToWire(request);
  std::vector<std::unique_ptr<JobPolicy>> jobs;
  jobs.push_back(MakeReshiftingPolicy(round));
  EXPECT_GT(RunInTurns(jobs), 0);
  EXPECT_EQ(FromWire(jobs[0]->Progress(0).reshifted(0)).value().circulants,
            Reshift(request, StopFlag::Never()).value().circulants);
}

TEST(Slices, APausedUnitWaitsForItsWorkerButNotForEver) {
  const std::unique_ptr<JobPolicy> job = PolicyFor(SlowExperiment({}), 1);
  Changes changes;
  v1::Report paused;
  paused.mutable_frames()->set_paused(true);
  std::optional<v1::Unit> unit = job->Next({.tag = 1}, changes);
  int last_wait = 0;
  for (WorkerTag tag = 1; tag < 4; ++tag) {
    ASSERT_TRUE(job->Note(*unit, paused, changes).ok());
    ASSERT_TRUE(unit = job->Next({.tag = tag}, changes));
    ASSERT_TRUE(job->Note(*unit, paused, changes).ok());
    int wait = 0;
    while (!(unit = job->Next({.tag = tag + 1}, changes))) ASSERT_LT(++wait, 1000);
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
