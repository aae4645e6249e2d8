#include "common/channel/decoding/lp_decoder.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "common/channel/decoding/receiver.h"
#include "common/channel/lp/cycle_sums.h"
#include "common/channel/lp/row_sums.h"
#include "common/support/random.h"

namespace qclift {
namespace {

ParityChecks ParityChecksOf(const TannerGraph& graph) {
  ParityChecks checks;
  for (int check = 0; check < graph.checks(); ++check) {
    checks.emplace_back(graph.VariablesOf(check).begin(), graph.VariablesOf(check).end());
  }
  return checks;
}

// A nudge of random sign is the coin that decides ties, and keeps the simplex from cycling. Bits
// past the received ones cost only that.
std::vector<double> CostsOf(std::span<const float> llrs, size_t bits, uint64_t seed) {
  constexpr double kNudge = 1e-7;
  double largest = 1e-30;
  for (const float llr : llrs) largest = std::max<double>(largest, std::abs(llr));
  Random random(seed);
  std::vector<double> costs(bits);
  for (size_t v = 0; v < bits; ++v) {
    costs[v] = (v < llrs.size() ? llrs[v] / largest : 0) + (kNudge * (random.Fraction() - 0.5));
  }
  return costs;
}

class LpDecoder final : public Decoder {
 public:
  LpDecoder(const Experiment& experiment, const TannerGraph& graph)
      : experiment_(experiment),
        graph_(graph),
        receiver_(experiment),
        decoding_(graph, experiment.decoder.lp, experiment.decoder.rounds) {}

  std::span<float> NoiseOf(int64_t frame) override { return receiver_.NoiseOf(frame); }

  std::optional<std::vector<Failure>> Run(int64_t first, int64_t count, const StopFlag& stop,
                                          const Bias& bias) override {
    std::vector<Failure> failures;
    for (int64_t frame = first; frame < first + count; ++frame) {
      const std::span<const float> llrs = receiver_.Receive(frame, bias);
      const std::span<const double> x = decoding_.Decode(llrs, receiver_.CoinsOf(frame), stop);
      if (stop.raised()) return std::nullopt;
      std::vector<int> errors;
      double cost = 0;
      for (int v = 0; v < graph_.variables(); ++v) {
        if (std::abs(x[v]) < kLpTolerance) continue;
        errors.push_back(v);
        cost += llrs[v];
      }
      const int counted = experiment_.CountedAmong(errors);
      if (counted == 0) continue;
      Failure& failure = failures.emplace_back(Failure{frame, counted});
      Classify(graph_, errors, failure);
      // This needs no trust in the solver: the errors are a codeword, likelier than the one sent.
      failure.is_ml_error = failure.b == 0 && cost < 0;
    }
    return failures;
  }

 private:
  const Experiment& experiment_;
  const TannerGraph& graph_;
  Receiver receiver_;
  LpDecoding decoding_;
};

}  // namespace

LpDecoding::LpDecoding(const TannerGraph& graph, LpMethod method, int rounds)
    : method_(method),
      rounds_(method == LpMethod::kPlain ? 0 : rounds),
      plain_(ParityChecksOf(graph)),
      split_bits_(graph.variables()) {
  if (method == LpMethod::kHalp) split_.emplace(SplitIntoTriples(plain_.own_checks(), split_bits_));
}

std::span<const double> LpDecoding::Decode(std::span<const float> llrs, uint64_t seed,
                                           const StopFlag& stop) {
  const std::vector<double> costs = CostsOf(llrs, split_bits_, seed);
  plain_.Restart(std::span(costs).first(llrs.size()));
  if (!plain_.Solve(stop) || plain_.IsIntegral() || rounds_ == 0) return plain_.point();

  Relaxation& relaxation = split_ ? *split_ : plain_;
  if (split_) split_->Restart(costs);
  const auto find_cuts = method_ == LpMethod::kHalp   ? CuttingCycles
                         : method_ == LpMethod::kIalp ? DeepestSums
                                                      : CuttingRows;
  for (int round = 0; relaxation.Solve(stop) && !relaxation.IsIntegral() && round < rounds_;
       ++round) {
    ParityChecks cuts = find_cuts(relaxation.own_checks(), relaxation.point());
    if (cuts.empty()) break;
    relaxation.Add(std::move(cuts));
  }
  return relaxation.point().first(llrs.size());
}

std::unique_ptr<Decoder> MakeLpDecoder(const Experiment& experiment, const TannerGraph& graph) {
  return std::make_unique<LpDecoder>(experiment, graph);
}

}  // namespace qclift
