// Time-invariant coupled codes: exponent matrices over the integers, with entries up to a memory.
// Each is a QC matrix at every large enough N, so much is as in the QC family of its base.

#include <algorithm>
#include <cmath>

#include "common/problem/checker.h"
#include "common/problem/families/convolutional.h"
#include "common/support/limits.h"

namespace qclift {
namespace {

class Coupled final : public ConvolutionalFamily {
 public:
  explicit Coupled(const Family& cyclic) : cyclic_(cyclic) {}

  absl::Status Validate(const Problem& problem) const override {
    if (problem.prelift != 1) return BadInput("--coupled does not go with --prelift");
    return cyclic_.Validate(problem);
  }
  std::string DescribeBase(const Problem& problem) const override {
    return problem.base.Describe() + " coupled";
  }
  std::vector<Setting> Settings(const Problem& /*problem*/) const override { return {{"coupled"}}; }
  std::string Key(const Problem& /*problem*/) const override { return "_c"; }

  // Sizes start at 1, which would be called least where 0 will do.
  absl::Status RefuseUnsolvable(const Problem& problem) const override {
    const Base& base = problem.base;
    QCLIFT_RETURN_IF_ERROR(cyclic_.RefuseUnsolvable(Uncoupled(problem)));
    if (base.is_full() || base.layers() > 1 || std::ranges::max(base.entries) > 0) {
      return absl::OkStatus();
    }
    ExponentMatrix zeros{1, base.rows, base.columns, base.entries};
    std::ranges::replace(zeros.shifts, Base::kFree, 0);
    if (FindViolation(problem, TannerGraph(zeros))) return absl::OkStatus();
    return BadInput("the base itself has all that is asked, so memory 0 will do");
  }
  int UnavoidableCycle(const Base& base) const override { return cyclic_.UnavoidableCycle(base); }

  Theorem BestTheorem(const Problem& problem) const override {
    Theorem best;
    for (int girth = kMinGirth; girth <= problem.girth; girth += 2) {
      const Theorem cyclic = cyclic_.BestTheorem({problem.base, girth});
      const int reach = (girth / 2) - 1;
      const int least = (cyclic.least_lift + reach - 2) / reach;
      if (least <= best.least_lift) continue;
      best = {least, fmt::format("memory M gives a QC code with N = {}M + 1, and {}", reach,
                                 cyclic.statement)};
    }
    const int fixed = problem.base.is_full() ? 0 : std::ranges::max(problem.base.entries);
    return fixed > best.least_lift ? Theorem{fixed, "the base has a longer delay"} : best;
  }

  int MostProvedSize(const Problem& problem) const override {
    if (!problem.base.is_full()) {
      return std::min(MostSize(problem),
                      MemoryWithin(problem, cyclic_.MostProvedSize(Uncoupled(problem))));
    }
    if (problem.base.columns > kMaxProverColumns) return 0;
    // The prover goes through the columns whose entries are within 2M of their first.
    int most = MostSize(problem);
    while (std::pow((4 * most) + 1, problem.base.rows - 1) >
           static_cast<double>(kMaxProverPoints)) {
      most -= 1 + (most / 256);
    }
    return most;
  }

  std::vector<FinderShare> Finders(const Problem& problem) const override {
    if (!problem.base.is_full()) return cyclic_.Finders(problem);
    return {{Finder::kSymmetric, 0.7}, {Finder::kBacktrack, 0.2}, {Finder::kAnneal, 0.1}};
  }

  absl::StatusOr<std::vector<std::string>> LeastTargets(const Problem& problem) const override {
    return cyclic_.LeastTargets(problem);
  }
  bool RulesOut(const Identity& identity, const std::string& member) const override {
    return cyclic_.RulesOut(identity, member);
  }
  std::string SeriesOf(const Base& base) const override { return cyclic_.SeriesOf(base); }
  bool HasCorner(const Base& large, const Base& small) const override {
    return cyclic_.HasCorner(large, small);
  }

 private:
  const Family& cyclic_;
};

}  // namespace

const Family& CoupledFamily(bool fully_connected) {
  static const Coupled full(FullyConnectedFamily());
  static const Coupled protograph(ProtographFamily());
  return fully_connected ? full : protograph;
}

}  // namespace qclift
