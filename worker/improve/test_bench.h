// Measures codes of one base and rate under one channel and decoder, each within a given time.
#pragma once

#include <vector>

#include "common/channel/results/measurement.h"
#include "worker/simulation/set_search.h"

namespace qclift {

struct Candidate {
  Code code;
  std::vector<bool> information;  // As an experiment has it.
  HarmfulSets sets;
};

struct TestPoint {
  double ebn0 = 0;
  bool sampled = false;  // Or else errors are counted.
  double weight = 1;     // Its share of the time, beside other points.
};

class TestBench {
 public:
  struct Setup {
    Experiment experiment;  // Its code, information bits and noise are not used.
    double rate = 0;
    std::vector<bool> fixed;  // For each block column.
  };

  TestBench(Setup setup, Director& director, const StopFlag& stop);

  // Finds the codes' harmful sets, and a light codeword of each.
  absl::StatusOr<std::vector<Candidate>> Prepare(std::vector<Candidate> candidates,
                                                 double seconds) const;

  // Each call has noise of its own. It ends early at this relative error.
  absl::StatusOr<Measurement> Measure(const Candidate& candidate, TestPoint point, double seconds,
                                      double enough = 0.01);

  // A point of the waterfall that is quick to count, one near 1e-5 unless that is still in the
  // waterfall, and one near 1e-9.
  absl::StatusOr<std::vector<TestPoint>> FindPoints(const Candidate& candidate, double seconds);
  // Errors are counted wherever `patience` seconds would give enough of them.
  absl::StatusOr<std::vector<TestPoint>> PointsAt(const std::vector<double>& ebn0s,
                                                  const Candidate& candidate, double seconds,
                                                  double patience);
  // Near a frame error rate of 1e-2.
  absl::StatusOr<double> FindWaterfall(const Candidate& candidate, double seconds);
  // The greatest Eb/N0, from `ebn0` on, at which `patience` seconds would still give fifty to a
  // hundred errors.
  absl::StatusOr<double> FindLastCountable(const Candidate& candidate, double ebn0, double seconds,
                                           double patience);

 private:
  Experiment At(const Candidate& candidate, double ebn0);
  absl::StatusOr<ErrorCount> Count(const Experiment& experiment, CountLimits limits,
                                   double seconds);

  const Setup setup_;
  Director& director_;
  const StopFlag& stop_;
  uint64_t calls_ = 0;
};

}  // namespace qclift
